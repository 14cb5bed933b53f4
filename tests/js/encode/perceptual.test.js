// The perceptual tune, as outside decoders and an outside model of sight see it.
import { createEncoder, decode, encode, probe, validate } from 'stillcodec';
import { cjpeg, readByDjpeg, readByJpeg } from '../../support/libjpeg.js';
import { crop, makeNoise, makePicture, psnr } from '../../support/pictures.js';
import { butteraugli } from '../../support/scores.js';

const tuned = (picture, options) => encode(picture, { tune: 'perceptual', ...options });
const photo = makePicture(320, 240);

function paint(width, height, colorAt) {
  const data = new Uint8Array(width * height * 3);
  for (let at = 0; at < width * height; at++) {
    data.set(colorAt(at % width, Math.floor(at / width)), 3 * at);
  }
  return { width, height, channels: 3, bitDepth: 8, data };
}

const strokes = (ink, paper) =>
  paint(160, 128, (x, y) => (y % 16 < 11 && (x * 7 + (y >> 2) * 3) % 23 < 7 ? ink : paper));
const redOnBlue = strokes([255, 0, 0], [0, 60, 255]);
const blackOnWhite = strokes([0, 0, 0], [255, 255, 255]);
const lumaSamplingOf = async (file) => (await probe(file)).sampling[0];

test('the default tune has a name', async () => {
  expect(await encode(photo, { tune: 'libjpeg' })).toEqual(await encode(photo));
});

test.each([
  ['a photo', photo],
  ['red on blue', redOnBlue],
  ['black on white', blackOnWhite],
])("%s looks better than in cjpeg's file, with a tenth fewer bytes", async (_, picture) => {
  const theirs = cjpeg(picture, '-quality', 75, '-progressive');
  const ours = await tuned(picture, {
    progressive: true,
    maxBytes: Math.floor(0.9 * theirs.length),
  });
  expect(butteraugli(picture, readByDjpeg(ours))).toBeLessThan(
    butteraugli(picture, readByDjpeg(theirs)),
  );
});

describe.each(['4:2:0', '4:2:2', '4:4:0', '4:4:4', '4:1:1'])('%s', (subsampling) => {
  test.each([
    [1, 1],
    [2, 3],
    [17, 16],
    [16, 17],
    [33, 31],
    [15, 33],
    [64, 49],
    [131, 82],
  ])('%i x %i is as near to the source as with the default tune', async (width, height) => {
    const picture = crop(photo, { x: 50, y: 40, width, height });
    const options = { subsampling, quality: 100 };
    const copy = readByDjpeg(await tuned(picture, options));
    const usual = psnr(readByDjpeg(await encode(picture, options)), picture);
    expect(psnr(copy, picture)).toBeGreaterThan(Math.min(usual, 39) - 3);
    const held = await tuned(picture, { ...options, progressive: true });
    expect(readByDjpeg(held).data).toEqual(copy.data);
  });
});

test('luma makes up for the brightness that halved chroma loses', async () => {
  const light = ({ data }, at) =>
    Math.sqrt(0.27 * data[at] ** 2 + 0.65 * data[at + 1] ** 2 + 0.08 * data[at + 2] ** 2);
  const error = (file) => {
    const copy = readByDjpeg(file);
    let sum = 0;
    for (let at = 0; at < copy.data.length; at += 3) {
      sum += (light(copy, at) - light(redOnBlue, at)) ** 2;
    }
    return Math.sqrt(sum);
  };
  const options = { quality: 100, subsampling: '4:2:0' };
  expect(error(await tuned(redOnBlue, options))).toBeLessThan(
    0.4 * error(await encode(redOnBlue, options)),
  );
});

test.each([1, 10, 30, 50, 75, 90, 100])(
  'white and black stay so at quality %i',
  async (quality) => {
    for (const level of [0, 255]) {
      const { data } = readByDjpeg(
        await tuned(
          paint(24, 24, () => [level, level, level]),
          { quality },
        ),
      );
      expect(new Set(data)).toEqual(new Set([level]));
    }
  },
);

test.each([90, 100])(
  'the harshest pictures fit the codes of a baseline file at quality %i',
  async (quality) => {
    const { data } = makeNoise(64, 64);
    const pictures = [
      { ...makeNoise(64, 64), data: data.map((sample) => (sample & 1) * 255) },
      paint(64, 64, (x) => Array(3).fill(x & 4 ? 255 : 0)),
      paint(64, 64, (x, y) => ((x ^ y) & 8 ? [0, 0, 255] : [255, 255, 0])),
    ];
    for (const picture of pictures) {
      const file = await tuned(picture, { quality, subsampling: '4:4:4' });
      expect((await validate(file)).valid).toBe(true);
      expect(psnr(readByDjpeg(file), picture)).toBeGreaterThan(22);
    }
  },
);

test('size and score rise with quality', async () => {
  let last = { size: 0, distance: Infinity };
  for (const quality of [1, 5, 15, 30, 50, 70, 80, 88, 92, 96, 100]) {
    const file = await tuned(photo, { quality, progressive: true });
    const next = { size: file.length, distance: butteraugli(photo, readByDjpeg(file)) };
    expect(next.size).toBeGreaterThan(last.size);
    expect(next.distance).toBeLessThan(last.distance);
    last = next;
  }
});

test.each([
  [8, 3, { arithmetic: true }],
  [8, 3, { arithmetic: true, progressive: true }],
  [8, 3, { colorSpace: 'rgb' }],
  [8, 3, { restartRows: 1 }],
  [8, 1, { progressive: true }],
  [12, 1, {}],
  [12, 3, { progressive: true }],
])('the jpeg program reads %i bits in %i channels with %j', async (bitDepth, channels, options) => {
  const picture = makePicture(100, 70, { bitDepth, channels });
  const usual = psnr(readByJpeg(await encode(picture, options)), picture);
  expect(psnr(readByJpeg(await tuned(picture, options)), picture)).toBeGreaterThan(usual - 3);
});

test.each([
  { tiling: { type: 'simple', tileSize: 48 } },
  { tiling: { type: 'pyramidal', tileSize: 64 }, progressive: true },
  { tiling: { type: 'pyramidal', tileSize: 64 }, optimize: true, container: 'tiff' },
  { container: 'spiff', progressive: true },
  { hierarchical: true },
])('takes %j', async (options) => {
  const file = await tuned(photo, options);
  const usual = await encode(photo, options);
  const near = async (bytes) =>
    psnr(await decode(bytes, { output: 'native', strict: true }), photo);
  expect(await near(file)).toBeGreaterThan((await near(usual)) - 3);
  if (options.container !== 'tiff') expect((await validate(file)).valid).toBe(true);
});

test.each([
  { quality: 20, regions: [{ x: 0, y: 0, width: 160, height: 240, quality: 95 }] },
  { qualityMap: { width: 2, height: 1, data: [95, 20] } },
])('the left half is the better one with %j', async (options) => {
  const half = (picture, x) => crop(picture, { x, y: 0, width: 144, height: 240 });
  const copy = async (given) =>
    decode(await tuned(photo, { subsampling: '4:2:0', ...given }), { output: 'native' });
  const [varied, best] = [await copy(options), await copy({ quality: 95 })];
  const loss = (x) => psnr(half(best, x), half(photo, x)) - psnr(half(varied, x), half(photo, x));
  expect(loss(0)).toBeLessThan(1);
  expect(loss(176)).toBeGreaterThan(2);
});

test('a sequential file leaves while its rows arrive', async () => {
  const tall = makePicture(320, 2000);
  const half = tall.data.length / 2;
  const encoder = await createEncoder(tall, { tune: 'perceptual' });
  const early = encoder.write(tall.data.subarray(0, half)).length;
  const late = encoder.write(tall.data.subarray(half)).length + encoder.end().length;
  expect(early / (early + late)).toBeGreaterThan(0.35);
});

describe('the sampling', () => {
  const [full, halved] = [1, 2].map((factor) => ({ horizontal: factor, vertical: factor }));

  test.each([
    ['sharp colour edges', redOnBlue, { progressive: true }, full],
    ['the same with optimized tables', redOnBlue, { optimize: true }, full],
    ['sharp grey edges', blackOnWhite, { progressive: true }, halved],
    ["the caller's wish", redOnBlue, { progressive: true, subsampling: '4:2:0' }, halved],
    ['the quality in a single pass', photo, { quality: 75 }, halved],
    ['a high one too', photo, { quality: 98 }, full],
  ])('follows %s', async (_, picture, options, expected) => {
    expect(await lumaSamplingOf(await tuned(picture, options))).toEqual(expected);
  });
});

test('lossless refuses a tune', async () => {
  await expect(tuned(photo, { lossless: true })).rejects.toThrow(/tune.*lossless/);
});
