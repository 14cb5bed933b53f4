// Whole jobs on a phone's photo: 12 megapixels, lying on its side, in Display P3.
import sharp from 'sharp';
import { decode, decodeSync, encode, encodeSync, transcode } from 'stillcodec';
import { exifOf } from '../../tests/support/exif.js';
import { cjpeg, djpeg } from '../../tests/support/libjpeg.js';
import { segment, withSegments } from '../../tests/support/phone-photo.js';
import { psnr } from '../../tests/support/pictures.js';
import { DISPLAY_P3, systemProfile } from '../../tests/support/profiles.js';
import { run } from '../../tests/support/programs.js';
import type { FigureRow, Row, Settings, SpeedRow } from '../harness/rows.js';
import { countPixels, cut, photos } from '../photos.js';

sharp.concurrency(1);
sharp.cache(false);

const [WIDTH, HEIGHT] = [4032, 3024];
const pixels = WIDTH * HEIGHT;

const tagged = (file: Uint8Array, icc: Uint8Array) =>
  withSegments(
    file,
    segment(0xe1, 'Exif\0\0', exifOf(6)),
    segment(0xe2, 'ICC_PROFILE\0\x01\x01', icc),
  );

let made: Buffer | undefined;
const phonePhoto = (settings: Settings) =>
  (made ??= tagged(cjpeg(cut(photos(settings)[0], WIDTH, HEIGHT), '-quality', 92), DISPLAY_P3));

const ourPixels = (file: Uint8Array, side: number) =>
  decode(file, { orient: true, convertTo: 'srgb', fit: { width: side, height: side } });

// It converts to sRGB unasked.
const bySharp = (file: Uint8Array, side: number) =>
  sharp(file).autoOrient().resize(side, side, { fit: 'inside' });

const reducing = (side: number, target: number): SpeedRow => ({
  name: `Phone photo to a ${side}-pixel JPEG`,
  against: 'add-on',
  target,
  prepare(settings) {
    const file = phonePhoto(settings);
    const theirs = () => bySharp(file, side).jpeg({ quality: 80 }).toBuffer();
    return {
      pixels,
      // sharp optimizes its Huffman tables unasked.
      ours: async () => encode(await ourPixels(file, side), { quality: 80, optimize: true }),
      peers: [{ name: 'sharp', kind: 'add-on', run: theirs }],
    };
  },
});

// The yardstick is sharp's filter over every pixel, with no smaller IDCT before it. Colours are left
// alone, as sharp converts them before it reduces, and so clips more of them.
const closeness = (side: number, who: 'stillcodec' | 'sharp'): FigureRow => ({
  name: `Phone photo at ${side} pixels: PSNR of ${who}`,
  unit: 'dB',
  async measure(settings) {
    const file = phonePhoto(settings);
    const ours = decodeSync(file, { output: 'native', fit: { width: side } });
    const reduced = async (job: ReturnType<typeof sharp>) => ({
      ...ours,
      data: await job.resize(side).raw().toBuffer(),
    });
    const { data, ...raw } = djpeg(file);
    const best = await reduced(sharp(data, { raw: { ...raw, channels: 3 } }));
    return psnr(who === 'sharp' ? await reduced(sharp(file, { ignoreIcc: true })) : ours, best);
  },
});

const rotating = (optimize: boolean): SpeedRow => ({
  name: `Lossless rotation of a phone photo, ${optimize ? 'optimized' : 'typical'} tables`,
  against: 'native',
  target: 1.5,
  prepare(settings) {
    const file = phonePhoto(settings);
    const args = ['-copy', 'all', '-rotate', 90, ...(optimize ? ['-optimize'] : [])];
    return {
      pixels,
      ours: () => transcode(file, { orient: true, optimize }),
      peers: [{ name: 'jpegtran', kind: 'native', run: () => run('jpegtran', args, file) }],
    };
  },
});

const converting = (
  name: string,
  filesOf: (settings: Settings) => Uint8Array[],
  target?: number,
): SpeedRow => ({
  name: `Decode q85 and convert ${name} to sRGB`,
  against: 'self',
  target,
  prepare(settings) {
    const files = filesOf(settings);
    const decodeAll = (convertTo?: 'srgb') => () => {
      for (const file of files) decodeSync(file, { convertTo });
    };
    return {
      pixels: countPixels(photos(settings)),
      ours: decodeAll('srgb'),
      peers: [{ name: 'plain decode', kind: 'self', run: decodeAll() }],
    };
  },
});

const inProfile = (icc: Uint8Array) => (settings: Settings) =>
  photos(settings).map((photo) => tagged(cjpeg(photo, '-quality', 85), icc));

function inInks(settings: Settings): Uint8Array[] {
  const icc = systemProfile('ghostscript/default_cmyk');
  return photos(settings).map(({ width, height, data: rgb }) => {
    // The fourth ink follows the green.
    const data = new Uint8Array(width * height * 4).map(
      (_, i) => rgb[3 * (i >> 2) + (i % 4 === 3 ? 1 : i % 4)],
    );
    return encodeSync({ width, height, data }, { colorSpace: 'ycck', quality: 85, icc });
  });
}

export default [
  reducing(400, 1.5),
  reducing(1600, 1.2),
  closeness(400, 'stillcodec'),
  closeness(400, 'sharp'),
  closeness(1600, 'stillcodec'),
  rotating(true),
  rotating(false),
  converting('Display P3', inProfile(DISPLAY_P3), 1 / 1.4),
  converting('an sRGB profile', inProfile(systemProfile('sRGB'))),
  converting('CMYK', inInks),
] satisfies Row[];
