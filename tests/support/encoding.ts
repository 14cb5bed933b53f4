// Looking at what the encoder has written.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import type { Rect } from 'stillcodec';
import { CORPUS, readCorpusFile } from './corpus.js';
import { makePicture, type Picture } from './pictures.js';
import { readPnm } from './pnm.js';
import { attempt, inTemporaryFolder } from './programs.js';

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
  if (actual.data.length !== length)
    throw new Error(`${actual.data.length} samples, not ${length}`);
  let sum = 0;
  for (let index = 0; index < length; index++)
    sum += (actual.data[index] - expected.data[index]) ** 2;
  return 10 * Math.log10(((2 ** expected.bitDepth - 1) ** 2 * length) / sum);
}

const NAMES: Partial<Record<number, string>> = {
  0xc4: 'DHT',
  0xcc: 'DAC',
  ...Object.fromEntries(
    ['SOI', 'EOI', 'SOS', 'DQT', 'DNL', 'DRI', 'DHP', 'EXP'].map((name, index) => [
      0xd8 + index,
      name,
    ]),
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
  for (let offset = 0; offset >= 0;) {
    const code = bytes[offset + 1];
    const alone = code === 0 || (code >= 0xd0 && code <= 0xd9);
    const end = offset + 2 + (alone ? 0 : bytes.readUInt16BE(offset + 2));
    if (code !== 0)
      segments.push({ name: nameOf(code), offset, data: bytes.subarray(offset + 4, end) });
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

/** What djpeg makes of a file, which must give it no cause for a warning. */
export function readByDjpeg(file: Uint8Array, ...args: string[]): Picture {
  const { status, stdout, stderr } = attempt('djpeg', ['-pnm', ...args], file);
  if (status !== 0 || stderr) throw new Error(`djpeg: ${stderr}`);
  return readPnm(stdout);
}

/** Likewise for the `jpeg` program, which reads every process. */
export function readByJpeg(file: Uint8Array, ...args: string[]): Picture {
  return inTemporaryFolder((folder) => {
    const [input, output] = ['in.jpg', 'out.pnm'].map((name) => path.join(folder, name));
    writeFileSync(input, file);
    const { status, stderr } = attempt('jpeg', [...args, input, output]);
    if (status !== 0 || stderr.trim()) throw new Error(`jpeg: ${stderr}`);
    return readPnm(readFileSync(output));
  });
}

/** The photos of the corpus, if there is one, or else a generated picture. */
export function testPhotos(): Picture[] {
  if (!CORPUS) return [makePicture(640, 480)];
  return readdirSync(path.join(CORPUS, 'photos')).map((name) => {
    const { width, height, data: rgba } = PNG.sync.read(readCorpusFile(`photos/${name}`));
    const data = new Uint8Array(width * height * 3);
    for (let index = 0; index < data.length; index++) data[index] = rgba[index + ((index / 3) | 0)];
    return { width, height, channels: 3, bitDepth: 8, data };
  });
}
