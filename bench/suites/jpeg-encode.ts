// Whole calls through the public API, from RGBA as in an ImageData to a fresh array of bytes.
import { encode, encodeSync, type EncodeOptions } from 'stillcodec';
import { cjpeg, djpeg } from '../../tests/support/libjpeg.js';
import { psnr, withAlpha } from '../../tests/support/pictures.js';
import type { Picture } from '../../tests/support/pictures.js';
import type { Row, Settings, SpeedRow } from '../harness/rows.js';
import { jpegEncoders, type Coding } from '../peers/jpeg-encoders.js';
import { countPixels, photos, toGray12 } from '../photos.js';

const encodeAll = (pictures: Picture[], options: EncodeOptions) => async () => {
  for (const picture of pictures) await encode(picture, options);
};

function againstWasm(name: string, coding: Coding, target?: number): SpeedRow {
  const { quality, subsampled, progressive } = coding;
  const options: EncodeOptions = {
    quality,
    progressive,
    subsampling: subsampled ? '4:2:0' : '4:4:4',
  };
  const prepare = (settings: Settings) => {
    const both = photos(settings).map((rgb) => ({ rgb, rgba: withAlpha(rgb) }));
    const pictures = both.map(({ rgba }) => rgba);
    return {
      pixels: countPixels(pictures),
      ours: encodeAll(pictures, options),
      peers: jpegEncoders(both, coding),
    };
  };
  return { name, against: 'wasm', target, prepare };
}

function againstBaseline(name: string, options: EncodeOptions, convert = withAlpha): SpeedRow {
  const prepare = (settings: Settings) => {
    const pictures = photos(settings);
    const run = encodeAll(pictures.map(withAlpha), { quality: 85 });
    return {
      pixels: countPixels(pictures),
      ours: encodeAll(pictures.map(convert), options),
      peers: [{ name: 'baseline encode', kind: 'self' as const, run }],
    };
  };
  return { name, against: 'self', prepare };
}

/** The mean over the photos of a comparison of our file with cjpeg's, both at q85 4:2:0. */
function besideCjpeg(compare: (ours: Uint8Array, theirs: Uint8Array, photo: Picture) => number) {
  return (settings: Settings) => {
    const values = photos(settings).map((photo) =>
      compare(encodeSync(photo, { quality: 85 }), cjpeg(photo, '-quality', 85), photo),
    );
    return values.reduce((sum, value) => sum + value) / values.length;
  };
}

export default [
  againstWasm(
    'Encode baseline q85 4:2:0',
    { quality: 85, subsampled: true, progressive: false },
    3,
  ),
  againstWasm('Encode baseline q95 4:4:4', { quality: 95, subsampled: false, progressive: false }),
  againstWasm('Encode progressive q85', { quality: 85, subsampled: true, progressive: true }),
  againstBaseline('Encode with optimized tables', { quality: 85, optimize: true }),
  againstBaseline('Encode arithmetic q85', { quality: 85, arithmetic: true }),
  againstBaseline('Encode lossless 12-bit grey', { lossless: true }, toGray12),
  againstBaseline('Encode hierarchical q85', { quality: 85, hierarchical: true }),
  againstBaseline('Encode a pyramid q85', { quality: 85, tiling: { type: 'pyramidal' } }),
  {
    name: "Encoded size, of cjpeg's",
    unit: '%',
    atMost: 101,
    measure: besideCjpeg((ours, theirs) => (100 * ours.length) / theirs.length),
  },
  {
    name: "Encoded PSNR, above cjpeg's",
    unit: 'dB',
    atLeast: -0.1,
    measure: besideCjpeg(
      (ours, theirs, photo) => psnr(djpeg(ours), photo) - psnr(djpeg(theirs), photo),
    ),
  },
] satisfies Row[];
