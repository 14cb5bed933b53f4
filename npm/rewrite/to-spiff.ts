// Into SPIFF, without recoding.
import { COLOR_SPACES } from '../enums.js';
import { probe } from '../decode/index.js';
import { encoderModule, rewrite, type Encoded } from '../encode/binding.js';
import { metadataFields, type MetadataOptions } from '../options/metadata.js';
import * as check from '../options/checks.js';
import { limitsFields, type LimitsOption } from '../options/limits.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import type { Source } from '../source.js';
import { prepare } from '../whole-source.js';
import { spiffFields, toRawSpiff, type SpiffOptions } from '../spiff/options.js';

/** The options of `toSpiff`. */
export type ToSpiffOptions = SpiffOptions & Pick<MetadataOptions, 'resolution'> & LimitsOption;

/**
 * Puts a JPEG or JBIG into SPIFF, with its colour space, resolution and orientation. Given a SPIFF
 * file, it replaces what the options name and keeps the rest.
 */
export async function toSpiff(file: Source, ...rest: Trailing<ToSpiffOptions>): Promise<Encoded> {
  const fields = { ...spiffFields, resolution: metadataFields.resolution, ...limitsFields };
  const { bytes, options } = await prepare(file, encoderModule, () =>
    check.object<ToSpiffOptions>(fields)(optionsIn(rest) ?? {}, 'options'),
  );
  const { limits, signal, ...given } = options;
  const info = await probe(bytes, { limits, signal });
  const { resolution = info.resolution, profile = info.spiff?.profile } = given;
  const entries = given.entries ?? info.spiff?.entries;
  return rewrite('wrapInSpiff', bytes, {
    limits,
    width: info.width,
    height: info.height,
    bitDepth: info.bitDepth,
    colorSpace: COLOR_SPACES.indexOf(info.colorSpace),
    invertedInk: info.invertedInk,
    orientation: info.spiff ? 1 : info.orientation,
    isSpiff: info.container === 'spiff',
    jbig: info.format === 'jbig',
    spiff: toRawSpiff({ ...given, profile, entries }, resolution),
  });
}
