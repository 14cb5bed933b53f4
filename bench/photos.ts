// The pictures that the benchmark works on.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { CORPUS } from '../tests/support/corpus.js';
import { makePicture, type Picture } from '../tests/support/pictures.js';
import { ROOT } from '../tests/support/programs.js';
import type { Settings } from './harness/rows.js';

/** A folder of the corpus, if there is one. */
export function corpusFolder(name: string): string | undefined {
  const folder = path.join(CORPUS ?? path.join(ROOT, '..', 'shared', 'corpus'), name);
  return existsSync(folder) ? folder : undefined;
}

const folder = corpusFolder('photos');
const names = folder ? readdirSync(folder).filter((name) => name.endsWith('.png')) : [];

export const PHOTO_SOURCE = folder
  ? `${names.join(', ')} from the corpus`
  : 'generated, as STILLCODEC_CORPUS names no corpus';

export function readPhoto(file: string): Picture {
  const { width, height, data: rgba } = PNG.sync.read(readFileSync(file));
  const data = new Uint8Array(width * height * 3);
  for (let from = 0, to = 0; to < data.length; from++) {
    if (from % 4 !== 3) data[to++] = rgba[from];
  }
  return { width, height, channels: 3, bitDepth: 8, data };
}

const loaded: Picture[] = [];

/** 8-bit RGB, about 2.8 megapixels each. */
export function photos({ quick }: Settings): Picture[] {
  return Array.from({ length: quick ? 1 : names.length || 4 }, (_, index) => {
    // From the end, as the first photo of the corpus is its least typical.
    const name = names[names.length - 1 - index];
    return (loaded[index] ??= folder
      ? readPhoto(path.join(folder, name))
      : makePicture(2048, 1360, { seed: index }));
  });
}

export function countPixels(pictures: { width: number; height: number }[]): number {
  return pictures.reduce((sum, { width, height }) => sum + width * height, 0);
}

/** A part of an 8-bit picture that repeats without end. */
export function cut(photo: Picture, width: number, height: number, left = 0, top = 0): Picture {
  const { channels } = photo;
  const data = new Uint8Array(width * height * channels);
  for (let y = 0; y < height; y++) {
    const row = ((top + y) % photo.height) * photo.width;
    for (let x = 0; x < width;) {
      const column = (left + x) % photo.width;
      const count = Math.min(width - x, photo.width - column);
      const start = (row + column) * channels;
      data.set(photo.data.subarray(start, start + count * channels), (y * width + x) * channels);
      x += count;
    }
  }
  return { ...photo, width, height, data };
}

/** Luma at 12 bits. Its low bits come from the mix of the three channels. */
export function toGray12({ width, height, data: rgb }: Picture): Picture {
  const data = new Uint16Array(width * height);
  for (let index = 0; index < data.length; index++) {
    const luma = 0.299 * rgb[3 * index] + 0.587 * rgb[3 * index + 1] + 0.114 * rgb[3 * index + 2];
    data[index] = Math.round((luma * 4095) / 255);
  }
  return { width, height, channels: 1, bitDepth: 12, data };
}

/** The arguments of cjpeg for an ordinary photo: quality 85, 4:2:0. */
export const Q85 = ['-quality', '85', '-sample', '2x2'];
