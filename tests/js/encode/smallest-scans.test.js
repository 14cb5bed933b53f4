// scans: 'smallest' keeps every coefficient, in fewer bytes than the scripts that it could have had.
import { decode, encode, transcode, validate } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { cjpeg, readByDjpeg } from '../../support/libjpeg.js';
import { makeNoise, makePicture } from '../../support/pictures.js';
import { run } from '../../support/programs.js';

const smallest = { scans: 'smallest' };
const samplesOf = async (file) =>
  sha256((await decode(file, { output: 'native', strict: true })).data);

function script(lowBit, cut) {
  const scans = [{ components: [0, 1, 2] }];
  for (const components of [[0], [1], [2]]) {
    scans.push({ components, band: [1, cut], lowBit });
    if (cut < 63) scans.push({ components, band: [cut + 1, 63], lowBit });
    for (let bit = lowBit; bit > 0; bit--) {
      scans.push({ components, band: [1, 63], highBit: bit, lowBit: bit - 1 });
    }
  }
  return { scans };
}

describe.each([
  ['a smooth picture', makePicture(333, 250), 60],
  ['a fine one', makePicture(333, 250), 97],
  ['noise', makeNoise(120, 90), 85],
  ['one pixel', makePicture(1, 1), 75],
])('%s', (_, picture, quality) => {
  const file = cjpeg(picture, '-quality', quality);

  test('looks the same to djpeg, and is smaller than jpegtran makes it', async () => {
    const result = await transcode(file, smallest);
    expect(sha256(readByDjpeg(result).data)).toBe(sha256(readByDjpeg(file).data));
    expect(result.length).toBeLessThan(run('jpegtran', ['-progressive'], file).length);
  });

  test('is within stuffed bytes of the best of several scripts', async () => {
    const { length } = await transcode(file, smallest);
    for (const lowBit of [0, 1, 2]) {
      for (const cut of [2, 5, 63]) {
        const other = await transcode(file, script(lowBit, cut));
        // The search must hold back a bit somewhere, which can take one scan more.
        expect(length).toBeLessThan(1.003 * other.length + (lowBit === 0 ? 45 : 1));
      }
    }
  });
});

const region = { x: 32, y: 16, width: 32, height: 32 };

test.each([
  [8, { colorSpace: 'gray' }],
  [8, { colorSpace: 'rgb' }],
  [8, { sampling: [4, 2, 2].map((horizontal) => ({ horizontal, vertical: 2 })) }],
  [8, { tiling: { type: 'pyramidal', tileSize: 32 } }],
  [8, { hierarchical: true }],
  [8, { regions: [{ ...region, quality: 95 }] }],
  [8, { refine: { type: 'component', regions: [region] } }],
  [12, { arithmetic: true }],
])('keeps %i bits with %j', async (bitDepth, options) => {
  const file = await encode(makePicture(100, 70, { bitDepth }), options);
  const result = await transcode(file, { ...smallest, restartRows: 1 });
  expect(await samplesOf(result)).toBe(await samplesOf(file));
  expect((await validate(result)).valid).toBe(true);
});

test('encode finds the same scans', async () => {
  const picture = makePicture(100, 70);
  const recoded = await transcode(await encode(picture), smallest);
  expect(sha256(await encode(picture, smallest))).toBe(sha256(recoded));
});

test('spectral selection alone stays so', async () => {
  const file = await encode(makeNoise(200, 200), { ...smallest, progressive: 'spectral' });
  expect((await validate(file)).process).toBe(6);
});

test.each([{ arithmetic: true }, { progressive: false }, { optimize: false }])(
  'refuses %j',
  async (options) => {
    await expect(transcode(cjpeg(makePicture(8, 8)), { ...smallest, ...options })).rejects.toThrow(
      "'smallest' needs progressive Huffman coding",
    );
  },
);
