// JPEG beside native libjpeg-turbo with AVX2.
import { decodeSync, encodeSync } from 'stillcodec';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { withAlpha } from '../../tests/support/pictures.js';
import type { Row, SpeedRow } from '../harness/rows.js';
import { tjbench } from '../peers/jpeg-decoders.js';
import { turboDecoder, turboEncoder } from '../peers/jpeg-turbo.js';
import { countPixels, cut, photos, Q85 } from '../photos.js';

const decodeEach = (files: Buffer[], options?: object) => () => {
  for (const file of files) decodeSync(file, options);
};

function intoReused(name: string, args: string[], target?: number): SpeedRow {
  return {
    name: `Native: decode ${name}, into`,
    against: 'native',
    target,
    prepare(settings) {
      const pictures = photos(settings);
      const files = pictures.map((each) => cjpeg(each, ...args));
      const into = Buffer.alloc(4 * Math.max(...pictures.map((each) => countPixels([each]))));
      return {
        pixels: countPixels(pictures),
        ours: decodeEach(files, { into }),
        peers: [turboDecoder(files, into)],
      };
    },
  };
}

function small(side: number, target: number): SpeedRow {
  return {
    name: `Native: decode ${side} × ${side}`,
    against: 'native',
    target,
    prepare(settings) {
      const tiles = photos(settings).flatMap((photo) =>
        Array.from({ length: 35 }, (_, index) =>
          cut(photo, side, side, (index % 7) * 256, Math.floor(index / 7) * 256),
        ),
      );
      const files = tiles.map((each) => cjpeg(each, ...Q85));
      return { pixels: countPixels(tiles), ours: decodeEach(files), peers: [turboDecoder(files)] };
    },
  };
}

function scaled(divisor: number, target?: number): SpeedRow {
  return {
    name: `Native: decode at scale 1/${divisor}, into`,
    against: 'native',
    target,
    prepare(settings) {
      const pictures = photos(settings);
      const files = pictures.map((each) => cjpeg(each, ...Q85));
      const pixels = countPixels(pictures);
      const ours = decodeEach(files, { scale: 1 / divisor, into: new Uint8Array(pixels * 4) });
      return { pixels, ours, peers: [tjbench(files, '-scale', `1/${divisor}`)] };
    },
  };
}

export default [
  intoReused('q85 4:2:0', Q85, 1.25),
  intoReused('q95 4:4:4', ['-quality', '95', '-sample', '1x1'], 1.4),
  intoReused('progressive', [...Q85, '-progressive'], 1.9),
  intoReused('arithmetic', [...Q85, '-arithmetic']),
  small(256, 1),
  small(64, 0.8),
  scaled(2, 1.25),
  scaled(4, 1.25),
  {
    name: 'Native: encode baseline q85',
    against: 'native',
    target: 1.15,
    prepare(settings) {
      const pictures = photos(settings).map(withAlpha);
      const ours = () => pictures.map((picture) => encodeSync(picture, { quality: 85 }));
      return { pixels: countPixels(pictures), ours, peers: [turboEncoder(pictures, 85)] };
    },
  },
] satisfies Row[];
