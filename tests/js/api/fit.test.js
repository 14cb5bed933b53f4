// `fit` against sharp's Lanczos filter, applied to the whole decoded picture.
import sharp from 'sharp';
import { createDecoder, decodeSync, encodeSync } from 'stillcodec';
import { exifOf } from '../../support/exif.js';
import { internal } from '../../support/internal.js';
import { drawPicture, makePicture, psnr } from '../../support/pictures.js';
import { DISPLAY_P3 } from '../../support/profiles.js';
import { expectSame } from '../jpeg/checks.js';
import * as s from '../jpeg/streams.js';

async function resizedBySharp({ data, width, height, channels }, size) {
  const resized = sharp(Buffer.from(data), { raw: { width, height, channels } }).resize({
    width: size.width,
    height: size.height,
    fit: 'fill',
  });
  const gray = channels === 1 ? resized.toColourspace('b-w') : resized;
  return { bitDepth: 8, data: await gray.raw().toBuffer() };
}

async function expectLikeSharp(file, options, decibels) {
  const image = decodeSync(file, options);
  const whole = decodeSync(file, { ...options, fit: undefined });
  expect(psnr(image, await resizedBySharp(whole, image))).toBeGreaterThan(decibels);
  return image;
}

function inChunks(file, options, size) {
  return createDecoder(options).then((decoder) => {
    const updates = [];
    for (let at = 0; at < file.length; at += size) {
      decoder.push(file.subarray(at, at + size));
      updates.push(decoder.render());
    }
    return { image: decoder.end(), updates: updates.filter(Boolean) };
  });
}

const photo = makePicture(1003, 757);
const baseline = encodeSync(photo, { quality: 92 });

test.each([
  [{ width: 400 }, 400, 302],
  [{ height: 100 }, 132, 100],
  [{ width: 500, height: 50 }, 66, 50],
  [{ width: 1002, height: 5000 }, 1002, 756],
  [{ width: 1 }, 1, 1],
])('%j gives %i x %i', async (fit, width, height) => {
  expect(await expectLikeSharp(baseline, { fit }, 40)).toMatchObject({ width, height });
});

test.each([{}, { width: 1003 }, { width: 5000, height: 5000 }])('%j changes nothing', (fit) => {
  expectSame(decodeSync(baseline, { fit }).data, decodeSync(baseline).data);
});

describe.each([
  ['baseline', {}],
  ['grey', { colorSpace: 'gray' }],
  ['progressive', { progressive: true }],
  ['lossless', { lossless: true }],
  ['hierarchical', { hierarchical: 3 }],
  ['tiled', { tiling: { type: 'simple', tileSize: 128 } }],
  ['pyramid', { tiling: { type: 'pyramidal', tileSize: 128 } }],
])('%s', (name, coding) => {
  const file = encodeSync(photo, coding);
  // A lower stage or level has been compressed by itself, and differs from the full picture.
  const decibels = ['hierarchical', 'pyramid'].includes(name) ? 32 : 39;

  test.each([700, 230, 57])('to a width of %i, whole and in chunks', async (width) => {
    for (const output of ['rgba', 'native']) {
      const options = { output, fit: { width } };
      const image = await expectLikeSharp(file, options, decibels);
      const chunked = await inChunks(file, options, Math.ceil(file.length / 23));
      expect(chunked.updates.length).toBeGreaterThan(1);
      expectSame(chunked.image.data, image.data);
    }
  });
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])('comes after orientation %i and a region', async (number) => {
  const file = encodeSync(photo, { exif: exifOf(number) });
  const region = { x: 37, y: 101, width: 601, height: 333 };
  for (const scale of [1, 1 / 2]) {
    const image = await expectLikeSharp(
      file,
      { orient: true, scale, region, fit: { width: 60 } },
      37,
    );
    expect(image.width).toBe(60);
  }
  const image = decodeSync(file, { orient: true, fit: { width: 100 } });
  expect([image.width, image.height]).toEqual([100, number > 4 ? 132 : 75]);
});

test('goes with convertTo', async () => {
  const file = encodeSync(photo, { icc: DISPLAY_P3 });
  await expectLikeSharp(file, { convertTo: 'srgb', fit: { width: 300 } }, 38);
});

test.each([2.3, 3, 4.7, 6.1])(
  'stripes of %f pixels give no more moire than in sharp',
  async (period) => {
    const shade = (x) => 0.5 * (1 + Math.sin((2 * Math.PI * x) / period));
    const file = encodeSync(drawPicture(1600, 64, { channels: 1 }, shade), { quality: 100 });
    const ripple = (row) => Math.max(...row.subarray(4, 186)) - Math.min(...row.subarray(4, 186));
    const theirs = await sharp(file).resize(190).toColourspace('b-w').raw().toBuffer();
    const { data } = decodeSync(file, { output: 'native', fit: { width: 190 } });
    expect(ripple(data)).toBeLessThanOrEqual(ripple(theirs) + 3);
  },
);

test.each([5, 12, 16])('%i-bit samples keep their depth and their range', async (bitDepth) => {
  const deep = makePicture(300, 200, { bitDepth });
  const options = { output: 'native', fit: { width: 120 } };
  const image = decodeSync(encodeSync(deep, { lossless: true }), options);
  expect(image.bitDepth).toBe(bitDepth);
  const toBytes = (each) => ({
    ...each,
    data: Uint8Array.from(each.data, (sample) => Math.round((sample * 255) / (2 ** bitDepth - 1))),
  });
  const expected = await resizedBySharp(toBytes(deep), image);
  expect(psnr(toBytes(image), expected)).toBeGreaterThan(bitDepth < 8 ? 38 : 44);
});

describe('a bi-level page', () => {
  // A black line in every ten, both ways: 19% ink.
  const page = drawPicture(1003, 700, { bitDepth: 1 }, (x, y) => +(x % 10 === 3 || y % 10 === 3));
  const fax = { scheme: 'mmr', width: page.width };

  test.each([
    ['JBIG', { format: 'jbig' }, {}],
    ['JBIG in layers', { format: 'jbig', layers: 4 }, {}],
    ['fax of unknown height', { format: 'fax', fax: { scheme: 'mmr' } }, { format: 'fax', fax }],
    ['fax in SPIFF', { format: 'fax', container: 'spiff' }, {}],
  ])('%s: thin lines turn grey', async (_, coding, reading) => {
    const file = encodeSync(page, coding);
    const options = { ...reading, fit: { width: 200, height: 35 } };
    const image = decodeSync(file, { ...options, output: 'native' });
    expect(image).toMatchObject({ width: 50, height: 35, channels: 1, bitDepth: 8 });
    for (const level of image.data.subarray(17 * 50 + 3, 17 * 50 + 47)) {
      expect(Math.abs(level - 0.81 * 255)).toBeLessThan(2);
    }
    const rgba = await expectLikeSharp(file, { ...reading, fit: { width: 400 } }, 36);
    const chunked = await inChunks(file, { ...reading, fit: { width: 400 } }, 20);
    expectSame(chunked.image.data, rgba.data);
    expect(chunked.updates.length).toBeGreaterThan(1);
  });

  test('pixelAspect makes its pixels square', () => {
    const file = encodeSync(page, { format: 'jbig' });
    const sizeFor = (fit) => (({ width, height }) => [width, height])(decodeSync(file, { fit }));
    expect(sizeFor({ pixelAspect: 2 })).toEqual([1003, 1400]);
    expect(sizeFor({ pixelAspect: 2, height: 700 })).toEqual([502, 700]);
    expect(sizeFor({ pixelAspect: 0.5, width: 1003 })).toEqual([1003, 350]);
  });
});

describe('a height that comes late', () => {
  const file = encodeSync(makePicture(320, 200), { subsampling: '4:4:4' });
  const claiming = (height) =>
    s.edit(file, ({ marker, bytes }) => {
      if (marker === s.SOF0) bytes.writeUInt16BE(height, 5);
      return marker === s.EOI[1] ? Buffer.of(0xff, s.DNL, 0, 4, 0, 200, ...bytes) : bytes;
    });

  test.each([0, 65535, 260])('after a claim of %i', async (height) => {
    const options = { fit: { width: 80, height: 80 } };
    const image = await expectLikeSharp(claiming(height), options, 36);
    expect([image.width, image.height]).toEqual([80, 50]);
    expect((await inChunks(claiming(height), options, 500)).image.data).toEqual(image.data);
  });
});

test('working memory does not follow the height of a baseline or lossless file', () => {
  for (const coding of [{}, { lossless: true }]) {
    const file = encodeSync(makePicture(1000, 3000, { channels: 1 }), coding);
    internal.decodeSync(file, { fit: { width: 700 } });
    expect(internal.decoderGauges().peakBytes).toBeLessThan(1.5e6);
  }
});

test.each([
  [{ fit: { width: 0 } }, 'fit.width must be an integer'],
  [{ fit: { size: 4 } }, 'unknown option fit.size'],
  [{ fit: {}, output: 'planes' }, "fit cannot be used with output 'planes'"],
  [{ fit: { width: 9 }, region: { x: 2000, y: 0, width: 9, height: 9 } }, 'outside the picture'],
])('%j is refused', (options, message) => {
  expect(() => decodeSync(baseline, options)).toThrow(message);
});
