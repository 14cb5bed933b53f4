// Out of SPIFF, without recoding.
import { concat } from '../concat.js';
import { probe } from '../decode/index.js';
import { encoderModule, rewrite } from '../encode/binding.js';
import { UNITS } from '../enums.js';
import { StillcodecError } from '../error.js';
import type { Resolution } from '../info.js';
import * as check from '../options/checks.js';
import { checkLimitsOption, type LimitsOption } from '../options/limits.js';
import {
  adobeSegment,
  ascii,
  isSpiff,
  opensWith,
  segment,
  u16,
  u32,
  withoutHeader,
} from '../spiff/syntax.js';

const OTHER_COLOR_SPACE = 2;

// The unit and densities of JFIF, which are whole numbers up to 65535.
function jfifDensity({ x, y, unit }: Resolution = { x: 1, y: 1, unit: 'aspect' }): number[] {
  const excess = Math.max(1, x / 0xffff, y / 0xffff);
  const densities = [x, y].flatMap((density) => u16(Math.max(1, Math.round(density / excess))));
  return [UNITS.indexOf(unit), ...densities];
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
export async function toJfif(
  file: Uint8Array | ArrayBuffer,
  options: LimitsOption = {},
): Promise<Uint8Array> {
  const bytes = check.bytes(file, 'bytes');
  const { limits } = checkLimitsOption(options, 'options');
  await encoderModule.load();
  if (!isSpiff(bytes))
    throw new StillcodecError('unrecognized', 'the input is not a SPIFF file', 0);
  const { format, colorSpace, resolution, orientation, spiff } = await probe(bytes, { limits });
  // A file whose header is irregular is a plain JPEG already.
  const stream = spiff ? rewrite('unwrapSpiff', bytes, { limits }) : withoutHeader(bytes);
  const jfif = colorSpace === 'gray' || colorSpace === 'ycbcr';
  if (
    format !== 'jpeg' ||
    !(jfif || colorSpace === 'rgb' || spiff?.colorSpace === OTHER_COLOR_SPACE)
  ) {
    const what = format === 'jpeg' ? `the colour space '${colorSpace}'` : `${format} data`;
    throw new StillcodecError('unsupported', `JFIF cannot hold ${what}`);
  }

  const hasJfif = opensWith(stream, 0xe0, 'JFIF\0');
  const rest = stream.subarray(hasJfif ? 4 + ((stream[4] << 8) | stream[5]) : 2);
  const fresh = segment(0xe0, [...ascii('JFIF\0'), 1, 2, ...jfifDensity(), 0, 0]);
  // A JFIF segment that has all its fields stays, with its thumbnail, and takes the new density.
  const app0 = hasJfif && rest.byteOffset >= 20 ? stream.slice(2, rest.byteOffset) : fresh;
  if (jfif) app0.set(jfifDensity(resolution), 11);
  const opening: Uint8Array[] = [stream.subarray(0, 2)];
  if (jfif || (hasJfif && colorSpace !== 'rgb')) opening.push(app0);

  // Further segments come only where the stream alone would be read otherwise.
  const plain = await probe(concat([...opening, rest]), { limits });
  if (plain.orientation !== orientation) opening.push(exifOrientation(orientation));
  if (plain.colorSpace !== colorSpace) opening.push(adobeSegment());
  return concat([...opening, rest]);
}
