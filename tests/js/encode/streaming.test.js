// Rows in, bytes out: the file never depends on how the rows were cut.
import { Readable } from 'node:stream';
import { createEncoder, encodeStream, encodeSync } from 'stillcodec';
import { chunksOf, sha256, streamOf } from '../../support/bytes.js';
import { internal } from '../../support/internal.js';
import { makeNoise, makePicture } from '../../support/pictures.js';

const picture = makePicture(150, 101);
const bytesOf = ({ data }) => new Uint8Array(data.buffer);
const pyramid = { tiling: { type: 'pyramidal', tileSize: 32 } };

async function collect(chunks) {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}

describe.each([
  [8, {}],
  [8, { progressive: true, subsampling: '4:1:0' }],
  [8, { maxBytes: 3000 }],
  [8, { tune: 'perceptual' }],
  [8, { tune: 'perceptual', progressive: true }],
  [12, { tune: 'perceptual', ...pyramid }],
  [8, { tiling: { type: 'simple', tileSize: { width: 64, height: 16 } } }],
  [8, pyramid],
  [8, { ...pyramid, container: 'spiff' }],
  [8, { tiling: { type: 'simple', tileSize: 48 }, container: 'spiff' }],
  [8, { ...pyramid, spiff: { entries: [{ type: 'scan-index' }] } }],
  [8, { tiling: { type: 'pyramidal' }, container: 'spiff' }],
  [8, { tiling: { type: 'pyramidal' } }],
  [12, { ...pyramid, hierarchical: 2, arithmetic: true }],
  [16, { lossless: true, optimize: false, predictor: 6 }],
])('%i bits with %j', (bitDepth, options) => {
  const source = makePicture(150, 101, { bitDepth });
  const whole = sha256(encodeSync(source, options));

  // Rows are put together before any option counts, so the tiniest chunks need one case a depth.
  const tiny = bitDepth > 8 || Object.keys(options).length === 0 ? [[[7]]] : [];

  test.each([...tiny, [[450, 1, 9000]], [[1e6]]])('in chunks of %j', async (sizes) => {
    const encoder = await createEncoder(source, options);
    const parts = chunksOf(bytesOf(source), sizes).map((chunk) => encoder.write(chunk));
    expect(sha256(Buffer.concat([...parts, encoder.end()]))).toBe(whole);
    const streamed = await collect(encodeStream(source, streamOf(bytesOf(source), sizes), options));
    expect(sha256(streamed)).toBe(whole);
  });

  test('with rows of tiles coded elsewhere, and finished in any order', async () => {
    const codeRow = async (top, pixels) => {
      await new Promise((resolve) => setTimeout(resolve, top % 64 === 0 ? 5 : 0));
      return internal.encodeTileRow(source, top, pixels, options);
    };
    const rows = streamOf(bytesOf(source), 5000);
    expect(
      sha256(await collect(internal.encodeStreamWith(source, rows, options, codeRow, 3))),
    ).toBe(whole);
  });
});

test.each([
  ['bytes', (bytes) => bytes],
  ['an array of rows', (bytes) => chunksOf(bytes, 450)],
  ['a Blob', (bytes) => new Blob([bytes])],
  ['a Node stream', (bytes) => Readable.from(chunksOf(bytes, 4096))],
])('the rows may be %s', async (_, rowsOf) => {
  expect(sha256(await collect(encodeStream(picture, rowsOf(picture.data))))).toBe(
    sha256(encodeSync(picture)),
  );
});

test.each([
  {},
  { arithmetic: true, restartRows: 1 },
  { lossless: true, optimize: false },
  { lossless: true, arithmetic: true },
  { tiling: { type: 'simple', tileSize: 64 }, progressive: true },
])('%j leaves as it arrives, in memory that does not follow the height', async (options) => {
  const band = makeNoise(256, 64);
  const limits = { maxMemory: 400_000 };
  const encoder = await createEncoder({ ...band, height: 64 * 40 }, { ...options, limits });
  const sizes = Array.from({ length: 40 }, () => encoder.write(band.data).length);
  expect(
    Math.min(...sizes.filter((_, index) => index > 0).map((size, index) => size + sizes[index])),
  ).toBeGreaterThan(8000);
  expect(encoder.end().length).toBeLessThan(20_000);
});

test('a pyramid that outgrows the spool in memory comes back whole from its file', async () => {
  const source = makeNoise(2400, 2000);
  const options = { lossless: true, optimize: false, tiling: { type: 'pyramidal', tileSize: 64 } };
  const limits = { maxMemory: 3_000_000 };
  const streamed = await collect(encodeStream(source, source.data, { ...options, limits }));
  expect(streamed.length).toBeGreaterThan(2 ** 24);
  expect(sha256(streamed)).toBe(sha256(encodeSync(source, options)));
});

describe('the end of an encoder', () => {
  test('too few or too many bytes are an error, which sticks', async () => {
    const short = await createEncoder(picture);
    short.write(picture.data.subarray(1));
    expect(() => short.end()).toThrow('data has 45449 bytes, but 150 x 101 pixels need 45450');
    const long = await createEncoder(picture);
    long.write(picture.data);
    expect(() => long.write(new Uint8Array(1))).toThrow('data has 45451 bytes');
    expect(() => long.end()).toThrow('data has 45451 bytes');
  });

  test('a closed one says so', async () => {
    const encoder = await createEncoder(picture);
    encoder.close();
    encoder.close();
    expect(() => encoder.write(picture.data)).toThrow('the encoder is closed');
  });

  test('an abort ends a stream that is waiting for rows, and cancels them', async () => {
    const controller = new AbortController();
    const cancel = jest.fn();
    const rows = new ReadableStream({
      pull: () => void setTimeout(() => controller.abort(), 5),
      cancel,
    });
    await expect(
      collect(encodeStream(picture, rows, { signal: controller.signal })),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(cancel).toHaveBeenCalled();
  });

  test('a bad option cancels the rows too', async () => {
    const cancel = jest.fn();
    await expect(
      collect(encodeStream(picture, new ReadableStream({ cancel }), { quality: 0 })),
    ).rejects.toThrow('quality');
    expect(cancel).toHaveBeenCalled();
  });
});
