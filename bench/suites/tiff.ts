// Whole TIFF files that libtiff has written, to packed bits or RGB.
import { decodeSync } from 'stillcodec';
import type { Picture } from '../../tests/support/pictures.js';
import { byLibtiff } from '../../tests/support/tiff.js';
import { time } from '../harness/measure.js';
import type { Row, Settings, SpeedRow, Work } from '../harness/rows.js';
import { PAGE_SOURCE, pages } from '../pages.js';
import { require } from '../peers/load.js';
import { nativeLibrary } from '../peers/native.js';
import { countPixels, photos } from '../photos.js';

function byUtif(file: Uint8Array): void {
  const utif = require('utif2') as typeof import('utif2');
  utif.decodeImage(file as Buffer, utif.decode(file as Buffer)[0]);
}

/** As libtiff is timed: each file is decoded twice, and the second time counts. */
function secondRuns(files: Uint8Array[], decode: (file: Uint8Array) => unknown): Work {
  async function milliseconds() {
    let total = 0;
    for (const file of files) {
      decode(file);
      total += await time(() => decode(file));
    }
    return total;
  }
  return { milliseconds };
}

function row(
  name: string,
  target: number | undefined,
  choose: (settings: Settings) => Picture[],
  flags: string,
): SpeedRow {
  return {
    name: `Decode TIFF, ${name}`,
    against: 'native',
    target,
    prepare(settings) {
      const pictures = choose(settings);
      const files = pictures.map((picture) => byLibtiff(picture, flags));
      const libtiff = nativeLibrary('libtiff', ['read-tiff'], files);
      const utif = { name: 'utif2', kind: 'js', ...secondRuns(files, byUtif) } as const;
      return {
        pixels: countPixels(pictures),
        ours: secondRuns(files, (file) => decodeSync(file, { output: 'native' })),
        peers: settings.quick ? [libtiff] : [libtiff, utif],
      };
    },
  };
}

export default [
  row(`G4, ${PAGE_SOURCE} pages`, 1, pages, '-c g4 -r 9999'),
  row(`G3, ${PAGE_SOURCE} pages`, undefined, pages, '-c g3 -r 9999'),
  row('JPEG q85 in strips of 16 rows', 1, photos, '-c jpeg:85 -r 16'),
  row('JPEG q85 in one strip', 1, photos, '-c jpeg:85 -r 9984'),
  row('LZW with predictor', 0.8, photos, '-c lzw:2 -r 16'),
  row(`LZW, ${PAGE_SOURCE} pages`, 0.8, pages, '-c lzw -r 64'),
  row('Deflate with predictor', undefined, photos, '-c zip:2 -r 16'),
] satisfies Row[];
