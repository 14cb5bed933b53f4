// Every function that takes a file takes it in the same ways.
import { Readable } from 'node:stream';
import * as codec from 'stillcodec';
import { chunksOf } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { ROOT, run } from '../../support/programs.js';
import { baseline, WIDTH } from './samples.js';

const { decodeSync, encode, encodeSync, toSpiff } = codec;
let spiff;
beforeAll(async () => (spiff = await toSpiff(baseline)));

const last = async (updates) => {
  let update;
  for await (update of updates);
  return update.image;
};
const FINISH = {
  decodeProgressive: last,
  openTiled: async (opening) => (await opening).readTile(0, 0, 0),
};

describe.each([
  'decode',
  'decodeProgressive',
  'probe',
  'transcode',
  'toSpiff',
  'toJfif',
  'validate',
  'listSegments',
  'openTiled',
])('%s', (name) => {
  const finish = FINISH[name] ?? ((result) => result);
  const call = async (...args) => finish(codec[name](...args));

  test.each([
    ['a Blob', () => new Blob([spiff])],
    ['a Response', () => new Response(spiff)],
    ['a promise of a Response', async () => new Response(spiff)],
    ['a promise of bytes', async () => spiff],
    ['a ReadableStream', () => ReadableStream.from(chunksOf(spiff, 333))],
    ['a Node stream', () => Readable.from(chunksOf(Buffer.from(spiff), 1000))],
  ])('takes %s', async (_, open) => expect(await call(open())).toEqual(await call(spiff)));

  test('can be given to map(), but takes no number for options', async () => {
    const results = await Promise.all([spiff, spiff].map(codec[name]).map(finish));
    expect(results).toEqual([await call(spiff), await call(spiff)]);
    await expect(call(spiff, 90)).rejects.toThrow('options must be an object, not 90');
  });

  test('rejects with the reason of a signal, before or while it reads', async () => {
    await expect(call(spiff, { signal: AbortSignal.abort('early') })).rejects.toBe('early');

    const controller = new AbortController();
    const cancel = jest.fn();
    const pull = () => void setTimeout(() => controller.abort('late'));
    const stalled = new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
    await expect(call(stalled, { signal: controller.signal })).rejects.toBe('late');
    expect(cancel).toHaveBeenCalled();
  });

  test('does not wait for a promise after an abort', async () => {
    const signal = AbortSignal.timeout(5);
    await expect(call(new Promise(() => {}), { signal })).rejects.toHaveProperty(
      'name',
      'TimeoutError',
    );
  });

  test('passes on the failure of a promise, and explains a failed Response', async () => {
    await expect(call(Promise.reject('offline'))).rejects.toBe('offline');
    const missing = Promise.resolve(new Response('', { status: 404 }));
    await expect(call(missing)).rejects.toThrow('HTTP 404');
  });

  test.each([
    ['buffer', (buffer) => buffer],
    ['array', (buffer) => new Uint8Array(buffer)],
    ['DataView', (buffer) => new DataView(buffer)],
  ])('says that a detached %s is one', async (_, view) => {
    const { buffer } = new Uint8Array(spiff);
    const given = view(buffer);
    structuredClone(buffer, { transfer: [buffer] });
    await expect(call(given)).rejects.toMatchObject({
      code: 'argument',
      message: expect.stringContaining('detached'),
    });
  });
});

test('the synchronous functions and encode can be given to map()', async () => {
  const images = [baseline].map(decodeSync);
  expect(images[0].width).toBe(WIDTH);
  expect(await Promise.all(images.map(encode))).toEqual([encodeSync(images[0])]);
  expect(images.map(encodeSync)).toEqual([encodeSync(images[0])]);
});

test('encode says that its pixels are detached', async () => {
  const image = { ...makePicture(8, 8), data: new Uint8Array(192) };
  structuredClone(image.data.buffer, { transfer: [image.data.buffer] });
  await expect(encode(image)).rejects.toThrow('detached');
});

test('an endless stream meets the limit on memory', async () => {
  const endless = new ReadableStream({ pull: (queue) => queue.enqueue(new Uint8Array(9999)) });
  const limits = { maxMemory: 100_000 };
  await expect(codec.transcode(endless, { limits })).rejects.toHaveProperty('code', 'limit');
});

test.each([
  "decodeProgressive(createReadStream('missing'))",
  "decodeProgressive(readFile('missing'))",
  "encodeStream({ width: 8, height: 8 }, createReadStream('missing'))",
])('%s fails only when it is asked for a result', (call) => {
  const script = `
    import { createReadStream } from 'node:fs';
    import { readFile } from 'node:fs/promises';
    import { setTimeout } from 'node:timers/promises';
    import { decodeProgressive, encodeStream } from 'stillcodec';
    const results = ${call};
    await setTimeout(100);
    try { for await (const _ of results); } catch (error) { console.log(error.code); }`;
  const output = run(process.execPath, ['--input-type=module'], script, { cwd: ROOT });
  expect(output.toString()).toBe('ENOENT\n');
});
