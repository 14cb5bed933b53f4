// The accuracy procedures, on codecs that are not ours and on some that are made to be poor.
import {
  checkDecoder,
  checkEncoder,
  decodeSync,
  encode,
  makeTestImage,
  makeTestStream,
} from 'stillcodec';
import { cjpeg, djpeg, readByJpeg } from '../../support/libjpeg.js';

const GREY = { sampling: [{ horizontal: 1, vertical: 1 }] };
const asPicture = ({ planes: [plane], bitDepth }) => ({ ...plane, channels: 1, bitDepth });
const planesOf = (stream, options) => decodeSync(stream, { output: 'planes', ...options }).planes;

test('the source is the noise of the H.261 generator, in the shape of T.83', () => {
  const { planes, componentIds } = makeTestImage();
  expect(planes.map(({ width, height }) => [width, height])).toEqual([
    [85, 65],
    [85, 129],
    [255, 65],
    [85, 257],
  ]);
  expect(componentIds).toEqual([200, 150, 100, 50]);
  expect([...planes[0].data.subarray(0, 3)]).toEqual([131, 44, 79]);
});

describe('decoders', () => {
  test.each([1, 3, 10, 11])('djpeg passes process %i', async (process) => {
    const report = await checkDecoder(
      (stream) => [djpeg(stream)],
      await makeTestStream(process, GREY),
    );
    expect(report).toMatchObject({ passed: true, process, tolerance: 1 });
  });

  test.each([4, 13, 14, 15])('the jpeg program passes process %i', async (process) => {
    const report = await checkDecoder(
      (stream) => [readByJpeg(stream)],
      await makeTestStream(process, GREY),
    );
    expect(report).toMatchObject({ passed: true, process, tolerance: process < 14 ? 1 : 0 });
  });

  test('ours passes with IDCT 0', async () => {
    const report = await checkDecoder(
      (stream) => planesOf(stream, { idct: 'idct0' }),
      await makeTestStream(1),
    );
    expect(report.passed).toBe(true);
  });

  test('an IDCT with cosines of three bits fails, and one with twelve passes', async () => {
    // Undoes an accurate IDCT, and does it again with rounded weights.
    const withBits = (bits) => (stream) => {
      const [{ width, height, data }] = planesOf(stream);
      const exact = (u, x) =>
        (u ? 0.5 : Math.SQRT1_2 / 2) * Math.cos(((2 * x + 1) * u * Math.PI) / 16);
      const rounded = (u, x) => Math.round(exact(u, x) * 2 ** bits) / 2 ** bits;
      const eight = [0, 1, 2, 3, 4, 5, 6, 7];
      const blur = eight.map((to) =>
        eight.map((from) => eight.reduce((sum, u) => sum + exact(u, from) * rounded(u, to), 0)),
      );
      const redone = Uint8ClampedArray.from(data, (sample, index) => {
        const x = index % width;
        if (x >= width - (width % 8)) return sample;
        return eight.reduce(
          (sum, from) => sum + blur[x % 8][from] * (data[index - (x % 8) + from] - 128),
          128,
        );
      });
      return [{ width, height, data: redone }];
    };
    const stream = await makeTestStream(1, GREY);
    expect((await checkDecoder(withBits(12), stream)).passed).toBe(true);
    const poor = await checkDecoder(withBits(3), stream);
    expect([poor.passed, poor.maxError > 1]).toEqual([false, true]);
  });

  test('one wrong sample fails a lossless decoder, and a missing component fails any', async () => {
    const stream = await makeTestStream(14);
    const planes = planesOf(stream);
    planes[3].data[5000] ^= 1;
    expect(await checkDecoder(() => planes, stream)).toMatchObject({ passed: false, maxError: 1 });
    expect((await checkDecoder(() => planesOf(stream).slice(1), stream)).passed).toBe(false);
  });

  test('refuses a stream that is not valid, and a result that is not planes', async () => {
    const stream = await makeTestStream(1, GREY);
    await expect(checkDecoder(planesOf, stream.subarray(0, 900))).rejects.toThrow(
      /not a valid JPEG/,
    );
    await expect(checkDecoder(() => [{}], stream)).rejects.toThrow(/the result of decode\[0\]/);
  });
});

describe('encoders', () => {
  test.each([[[]], [['-arithmetic', '-progressive']]])('cjpeg %j passes', async (args) => {
    const report = await checkEncoder(
      (image) => cjpeg(asPicture(image), ...args),
      makeTestImage(GREY),
    );
    expect(report).toMatchObject({ passed: true, findings: [] });
  });

  test('the fast DCT of cjpeg fails at quality 100', async () => {
    const fast = (image) => cjpeg(asPicture(image), '-dct', 'fast', '-quality', 100);
    expect((await checkEncoder(fast, makeTestImage(GREY))).passed).toBe(false);
  });

  test('a lossless encoder that drops a bit fails, as does a stream with a finding', async () => {
    const image = makeTestImage(GREY);
    const lossy = () => encode(asPicture(image), { lossless: true, pointTransform: 1 });
    expect(await checkEncoder(lossy, image)).toMatchObject({
      passed: false,
      maxError: 1,
      tolerance: 0,
    });
    const cut = await checkEncoder(() => cjpeg(asPicture(image)).subarray(0, -2), image);
    expect(cut).toMatchObject({ passed: false, findings: [{ clause: 'T.81 B.2.1' }] });
  });
});

describe('the blocks at the edges of an encoder', () => {
  const image = makeTestImage(GREY);
  const { width, height, data } = image.planes[0];

  /** Has cjpeg code whole blocks that are filled by `at`, and then states the true size. */
  const padding = (at) => () => {
    const samples = Uint8Array.from({ length: 256 * 264 }, (_, index) =>
      at(index % 256, index >> 8),
    );
    const file = cjpeg(
      { width: 256, height: 264, channels: 1, bitDepth: 8, data: samples },
      '-dct',
      'float',
    );
    const frame = file.indexOf(Buffer.from([0xff, 0xc0]));
    file.writeUInt32BE((height << 16) | width, frame + 5);
    return file;
  };
  const repeated = (x, y) => data[Math.min(y, height - 1) * width + Math.min(x, width - 1)];

  test.each([
    ['repetition', repeated],
    ['zeros', (x, y) => (x < width && y < height ? repeated(x, y) : 0)],
    [
      'a mirror',
      (x, y) => repeated(Math.min(x, 2 * width - 2 - x), Math.min(y, 2 * height - 2 - y)),
    ],
  ])('may be padded by %s', async (name, at) => {
    expect((await checkEncoder(padding(at), image)).passed).toBe(true);
    expect((await checkEncoder(padding(at), image, { padding: 'repeat' })).passed).toBe(
      name === 'repetition',
    );
  });

  test.each([
    ['the last row', (x, y) => (y >= 256 ? repeated(x, 255) : repeated(x, y))],
    ['the last columns', (x, y) => (x >= 248 ? repeated(x, y) >> 1 : repeated(x, y))],
  ])('fail if %s is wrong', async (_, at) => {
    expect((await checkEncoder(padding(at), image)).passed).toBe(false);
    expect((await checkEncoder(padding(at), image, { padding: 'other' })).passed).toBe(true);
  });
});
