// Pictures for the tests that are about compression.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { CORPUS, readCorpusFile } from './corpus.js';
import { makePicture, type Picture } from './pictures.js';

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
