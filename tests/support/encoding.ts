// Looking at what the encoder has written.
import type { Rect } from 'stillcodec';
import type { Picture } from './pictures.js';

/** The same picture with an opaque fourth channel. */
export function withAlpha(picture: Picture): Picture {
  const { width, height, bitDepth, data: rgb } = picture;
  const data = new (bitDepth > 8 ? Uint16Array : Uint8Array)(width * height * 4);
  for (let from = 0, to = 0; to < data.length; to++) {
    data[to] = to % 4 === 3 ? 2 ** bitDepth - 1 : rgb[from++];
  }
  return { ...picture, channels: 4, data };
}

export function crop(picture: Picture, { x, y, width, height }: Rect): Picture {
  const { channels, bitDepth } = picture;
  const data = new (bitDepth > 8 ? Uint16Array : Uint8Array)(width * height * channels);
  for (let row = 0; row < height; row++) {
    const start = ((y + row) * picture.width + x) * channels;
    data.set(picture.data.subarray(start, start + width * channels), row * width * channels);
  }
  return { width, height, channels, bitDepth, data };
}

/** In decibels. */
export function psnr(actual: Picture, expected: Picture): number {
  const { length } = expected.data;
  if (actual.data.length !== length) throw new Error(`${actual.data.length} samples, not ${length}`);
  let sum = 0;
  for (let index = 0; index < length; index++) sum += (actual.data[index] - expected.data[index]) ** 2;
  return 10 * Math.log10(((2 ** expected.bitDepth - 1) ** 2 * length) / sum);
}

const NAMES: Partial<Record<number, string>> = {
  0xc4: 'DHT',
  0xcc: 'DAC',
  ...Object.fromEntries(
    ['SOI', 'EOI', 'SOS', 'DQT', 'DNL', 'DRI', 'DHP', 'EXP'].map((name, index) => [0xd8 + index, name]),
  ),
  ...Object.fromEntries(
    ['VER', 'DTI', 'DTT', 'SRF', 'SRS', 'DCR', 'DQS'].map((name, index) => [0xf0 + index, name]),
  ),
  0xfe: 'COM',
};

function nameOf(code: number): string {
  return NAMES[code] ?? `${code >= 0xe0 ? 'APP' : code >= 0xd0 ? 'RST' : 'SOF'}${code & 15}`;
}

export interface Segment {
  name: string;
  offset: number;
  /** After the length. */
  data: Buffer;
}

/** The markers of a well-formed JPEG stream, found without the code under test. */
export function segmentsOf(file: Uint8Array): Segment[] {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const segments: Segment[] = [];
  for (let offset = 0; offset >= 0; ) {
    const code = bytes[offset + 1];
    const alone = code === 0 || (code >= 0xd0 && code <= 0xd9);
    const end = offset + 2 + (alone ? 0 : bytes.readUInt16BE(offset + 2));
    if (code !== 0) segments.push({ name: nameOf(code), offset, data: bytes.subarray(offset + 4, end) });
    offset = bytes.indexOf(0xff, end);
  }
  return segments;
}

/** The parameters of each segment called `name`. */
export function parametersOf(file: Uint8Array, name: string): Buffer[] {
  return segmentsOf(file).flatMap((segment) => (segment.name === name ? [segment.data] : []));
}

/** The names of the markers, with spaces between and a run of one name given once. */
export function outlineOf(file: Uint8Array): string {
  const names = segmentsOf(file).map(({ name }) => name.replace(/^RST\d/, 'RST'));
  return names.filter((name, index) => name !== names[index - 1]).join(' ');
}
