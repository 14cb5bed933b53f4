// Small TIFF files of many kinds, as seeds for the fuzzer.
import { readdirSync, readFileSync } from 'node:fs';
import { cjpeg } from './libjpeg.js';
import { makePicture } from './pictures.js';
import { DISPLAY_P3 } from './profiles.js';
import { ROOT } from './programs.js';
import { buildTiff, byLibtiff, plainFields } from './tiff.js';

export function tiffFiles(): Uint8Array[] {
  const [rgb, bits] = [makePicture(21, 18), makePicture(37, 18, { bitDepth: 1 })];
  const deep = makePicture(9, 9, { bitDepth: 16, channels: 4 });
  const plain = plainFields(rgb, 4);
  const samples = `${ROOT}/tests/samples/tiff/`;
  return [
    ...readdirSync(samples).map((name) => readFileSync(samples + name)),
    ...['lzw:2 -B', 'packbits -p separate', 'jpeg -r 16', 'lzw -8 -t -w 16 -l 16'].map((flags) =>
      byLibtiff(rgb, `-c ${flags}`),
    ),
    ...['g3:2d -r 5', 'g4 -t -w 16 -l 16', 'jbig -r 18', 'lzw -f lsb2msb'].map((flags) =>
      byLibtiff(bits, `-c ${flags}`),
    ),
    buildTiff({ ...plainFields(deep), extra: 1, orientation: 6, icc: DISPLAY_P3 }),
    buildTiff({ ...plainFields(deep), bits: 8, samples: 5, photometric: 5, extra: 2 }),
    buildTiff({
      ...plain,
      photometric: 6,
      subsampling: [2, 2],
      reference: [16, 235, 128, 240, 128, 240],
    }),
    buildTiff({
      ...plain,
      bits: 2,
      samples: 2,
      photometric: 3,
      palette: Array<number>(12).fill(999),
    }),
    buildTiff({ ...plain, subIfds: 8 }, { ...plainFields(makePicture(10, 9)), subfile: 1 }),
    buildTiff({
      ...plain,
      compression: 6,
      chunks: undefined,
      jpegStream: [cjpeg(rgb)],
      qTables: [8, 8],
      dcTables: 9,
    }),
  ];
}
