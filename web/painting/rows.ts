// The rows of a decoded picture as 8-bit RGBA, whatever its layout.
import type { Image } from '../../npm/image.js';
import type { Rect } from '../../npm/options/rect.js';
import type { Tone } from '../messages.js';

/** Columns `left` up to `right` of a row. The next call may overwrite them. */
type RowReader = (y: number, left: number, right: number) => Uint8ClampedArray;

/** By default the window is the whole range, which gives what 'rgba' output does. */
function toneTable(bitDepth: number, tone: Tone): Uint8ClampedArray {
  const highest = 2 ** bitDepth - 1;
  const { window = highest, level = highest / 2 } = tone;
  // A damaged file can hold any value that its array can.
  return new Uint8ClampedArray(bitDepth > 8 ? 65536 : 256).map((_, sample) =>
    Math.round(((sample - level) / window + 0.5) * 255),
  );
}

function bitRows({ width, data }: Image): RowReader {
  const stride = Math.ceil(width / 8);
  const row = new Uint8ClampedArray(4 * width);
  const pixels = new Int32Array(row.buffer);
  const [black] = new Int32Array(Uint8Array.of(0, 0, 0, 255).buffer);
  return (y, left, right) => {
    for (let x = left; x < right; x++) {
      pixels[x - left] = black | (((data[y * stride + (x >> 3)] >> (~x & 7)) & 1) - 1);
    }
    return row.subarray(0, 4 * (right - left));
  };
}

function tonedRows({ width, channels, bitDepth, data }: Image, tone: Tone): RowReader {
  const table = toneTable(bitDepth, tone);
  const row = new Uint8ClampedArray(4 * width);
  const next = channels === 1 ? 0 : 1;
  return (y, left, right) => {
    let from = (y * width + left) * channels;
    for (let to = 0; to < 4 * (right - left); to += 4, from += channels) {
      row[to] = table[data[from]];
      row[to + 1] = table[data[from + next]];
      row[to + 2] = table[data[from + 2 * next]];
      row[to + 3] = channels === 4 ? data[from + 3] : 255;
    }
    return row.subarray(0, 4 * (right - left));
  };
}

/** The picture is RGBA, packed bits, or grey or RGB of any depth. */
function rowsOf(image: Image, tone: Tone): RowReader {
  const { width, channels, bitDepth, data } = image;
  if (bitDepth === 1) return bitRows(image);
  if (channels !== 4 || (tone.window ?? tone.level) !== undefined) return tonedRows(image, tone);
  return (y, left, right) =>
    (data as Uint8ClampedArray).subarray(4 * (y * width + left), 4 * (y * width + right));
}

export function pixelsOf(image: Image, tone: Tone, { x, y, width, height }: Rect) {
  const rows = rowsOf(image, tone);
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let row = 0; row < height && width > 0; row++) {
    pixels.set(rows(y + row, x, x + width), 4 * width * row);
  }
  return pixels;
}
