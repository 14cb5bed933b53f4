// Into SPIFF and out of it, without recoding.
import { concat } from '../concat.js';
import { probe } from '../decode/index.js';
import { encoderModule } from '../encode/binding.js';
import { metadataFields, type MetadataOptions } from '../encode/metadata.js';
import { StillcodecError } from '../error.js';
import { COLOR_SPACES, type Info, type Resolution } from '../info.js';
import * as check from '../options/checks.js';
import { performIn } from '../wasm/operation.js';
import type { SpiffEntry, SpiffThumbnail } from './entry.js';
import { spiffFields, toRawSpiff, type SpiffOptions } from './options.js';
import { thumbnailFields, u16, u32 } from './write.js';

export type ToSpiffOptions = SpiffOptions & Pick<MetadataOptions, 'resolution'>;

const OTHER_COLOR_SPACE = 2;
// The EXIF orientation for each quarter turn, and then for each with a flip.
const ORIENTATIONS = [1, 6, 3, 8, 2, 5, 4, 7];

const ascii = (text: string) => Array.from(new TextEncoder().encode(text));
const segment = (marker: number, parameters: number[]) =>
  Uint8Array.of(0xff, marker, ...u16(parameters.length + 2), ...parameters);

async function convert(name: 'wrapInSpiff' | 'unwrapSpiff', file: Uint8Array, request?: object) {
  await encoderModule.load();
  return (performIn(encoderModule, name, file, request) as { bytes: Uint8Array }).bytes;
}

function withOrientation(entries: readonly SpiffEntry[], { orientation }: Info, profile = 0) {
  const index = ORIENTATIONS.indexOf(orientation);
  const stated = entries.some((entry: SpiffEntry | null) => entry?.type === 'orientation');
  if (index === 0 || stated || profile === 1 || profile === 2) return entries;
  const rotation = ((index % 4) * 90) as 0;
  return [{ type: 'orientation', rotation, flip: index >= 4 } as const, ...entries];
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
  const fields = { ...spiffFields, resolution: metadataFields.resolution };
  const given = check.object<ToSpiffOptions>(fields)(options, 'options');
  const info = await probe(bytes);
  const { resolution = info.resolution, profile = info.spiff?.profile } = given;
  const entries = info.spiff
    ? (given.entries ?? info.spiff.entries)
    : withOrientation(given.entries ?? [], info, profile);
  return convert('wrapInSpiff', bytes, {
    width: info.width,
    height: info.height,
    bitDepth: info.bitDepth,
    // Adobe's CMYK is stored inverted, which no colour space of SPIFF is.
    colorSpace: COLOR_SPACES.indexOf(info.invertedInk ? 'unknown' : info.colorSpace),
    jbig: info.format === 'jbig',
    spiff: toRawSpiff({ ...given, profile, entries }, resolution),
  });
}

// The unit and densities of JFIF, which are whole numbers up to 65535.
function jfifDensity({ x, y, unit }: Resolution = { x: 1, y: 1, unit: 'aspect' }): number[] {
  const excess = Math.max(1, x / 0xffff, y / 0xffff);
  const densities = [x, y].flatMap((density) => u16(Math.max(1, Math.round(density / excess))));
  return [['aspect', 'inch', 'centimeter'].indexOf(unit), ...densities];
}

// A TIFF header, and one directory with one entry.
function exifOrientation(orientation: number): Uint8Array {
  const entry = [...u16(0x0112), ...u16(3), ...u32(1), ...u16(orientation), 0, 0];
  return segment(0xe1, [...ascii('Exif\0\0MM\0*'), ...u32(8), ...u16(1), ...entry, ...u32(0)]);
}

/**
 * Takes the JPEG out of a SPIFF file, as JFIF with its resolution and with its orientation in EXIF.
 * JFIF has no RGB, so that gets an Adobe segment instead. Other directory entries are lost.
 */
export async function toJfif(file: Uint8Array | ArrayBuffer): Promise<Uint8Array> {
  const bytes = check.bytes(file, 'bytes');
  const stream = await convert('unwrapSpiff', bytes);
  const { format, colorSpace, resolution, orientation, spiff } = await probe(bytes);
  const jfif = colorSpace === 'gray' || colorSpace === 'ycbcr';
  if (
    format !== 'jpeg' ||
    !(jfif || colorSpace === 'rgb' || spiff?.colorSpace === OTHER_COLOR_SPACE)
  ) {
    const what = format === 'jpeg' ? `the colour space '${colorSpace}'` : `${format} data`;
    throw new StillcodecError('unsupported', `JFIF cannot hold ${what}`);
  }

  const hasJfif = stream[3] === 0xe0 && String.fromCharCode(...stream.subarray(6, 11)) === 'JFIF\0';
  const rest = stream.subarray(hasJfif ? 4 + ((stream[4] << 8) | stream[5]) : 2);
  const fresh = segment(0xe0, [...ascii('JFIF\0'), 1, 2, ...jfifDensity(), 0, 0]);
  const app0 = hasJfif && rest.byteOffset >= 20 ? stream.slice(2, rest.byteOffset) : fresh;
  if (jfif) app0.set(jfifDensity(resolution), 11);
  const opening: Uint8Array[] = [stream.subarray(0, 2)];
  if (jfif || (hasJfif && colorSpace !== 'rgb')) opening.push(app0);

  const plain = await probe(concat([...opening, rest]));
  if (plain.orientation !== orientation) opening.push(exifOrientation(orientation));
  if (plain.colorSpace !== colorSpace) {
    opening.push(segment(0xee, [...ascii('Adobe'), ...u16(100), ...u32(0), 0]));
  }
  return concat([...opening, rest]);
}

/** A SPIFF file whose image is the thumbnail, for decode(). */
export function thumbnailFile(thumbnail: SpiffThumbnail): Uint8Array {
  const { width, height, colorSpace, bitDepth, compression, data } = check.object<SpiffThumbnail>(
    { type: check.oneOf(['thumbnail']), ...thumbnailFields() },
    ['width', 'height', 'colorSpace', 'bitDepth', 'compression', 'data'],
  )(thumbnail, 'thumbnail');
  const components = [0, 2, 8, 15].includes(colorSpace) ? 1 : [12, 13].includes(colorSpace) ? 4 : 3;
  const image = [components, ...u32(height), ...u32(width), colorSpace, bitDepth, compression];
  const header = segment(0xe8, [...ascii('SPIFF\0'), 1, 0, 0, ...image, 0, ...u32(1), ...u32(1)]);
  return concat([Uint8Array.of(0xff, 0xd8, ...header, 0xff, 0xe8, ...u16(8), ...u32(1)), data]);
}
