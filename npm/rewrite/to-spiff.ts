// Into SPIFF, without recoding.
import { COLOR_SPACES } from '../enums.js';
import { concat } from '../concat.js';
import { probe } from '../decode/index.js';
import { encoderModule, rewrite } from '../encode/binding.js';
import { metadataFields, type MetadataOptions } from '../options/metadata.js';
import type { Info } from '../info.js';
import * as check from '../options/checks.js';
import { checkLimits, type Limits, type LimitsOption } from '../options/limits.js';
import type { SpiffEntry } from '../spiff/entry.js';
import { spiffFields, toRawSpiff, type SpiffOptions } from '../spiff/options.js';
import { adobeSegment } from '../spiff/syntax.js';

export type ToSpiffOptions = SpiffOptions & Pick<MetadataOptions, 'resolution'> & LimitsOption;

// The EXIF orientation for each quarter turn, and then for each with a flip.
const ORIENTATIONS = [1, 6, 3, 8, 2, 5, 4, 7];

// Profiles 1 and 2 allow no orientation entry (T.84 F.1.2).
function withOrientation(entries: readonly SpiffEntry[], { orientation }: Info, profile = 0) {
  const index = ORIENTATIONS.indexOf(orientation);
  const stated = entries.some((entry: SpiffEntry | null) => entry?.type === 'orientation');
  if (index === 0 || stated || profile === 1 || profile === 2) return entries;
  const rotation = ((index % 4) * 90) as 0;
  return [{ type: 'orientation', rotation, flip: index >= 4 } as const, ...entries];
}

// CMYK with no Adobe segment is inverted on its own, but would not be inside SPIFF.
async function withInkStated(file: Uint8Array, { invertedInk }: Info, limits?: Limits) {
  if (!invertedInk || (await probe(file, { limits, colorSpace: 'cmyk' })).invertedInk) return file;
  return concat([file.subarray(0, 2), adobeSegment(), file.subarray(2)]);
}

/**
 * Puts a JPEG or JBIG into SPIFF, with its colour space, resolution and orientation. Given a SPIFF
 * file, it replaces what the options name and keeps the rest.
 */
export async function toSpiff(
  file: Uint8Array | ArrayBuffer,
  options: ToSpiffOptions = {},
): Promise<Uint8Array> {
  const bytes = check.bytes(file, 'bytes');
  const fields = { ...spiffFields, resolution: metadataFields.resolution, limits: checkLimits };
  const { limits, ...given } = check.object<ToSpiffOptions>(fields)(options, 'options');
  const info = await probe(bytes, { limits });
  const { resolution = info.resolution, profile = info.spiff?.profile } = given;
  const entries = info.spiff
    ? (given.entries ?? info.spiff.entries)
    : withOrientation(given.entries ?? [], info, profile);
  await encoderModule.load();
  return rewrite('wrapInSpiff', await withInkStated(bytes, info, limits), {
    limits,
    width: info.width,
    height: info.height,
    bitDepth: info.bitDepth,
    // Adobe's CMYK is stored inverted, which no colour space of SPIFF is.
    colorSpace: COLOR_SPACES.indexOf(info.invertedInk ? 'unknown' : info.colorSpace),
    isSpiff: info.container === 'spiff',
    jbig: info.format === 'jbig',
    spiff: toRawSpiff({ ...given, profile, entries }, resolution),
  });
}
