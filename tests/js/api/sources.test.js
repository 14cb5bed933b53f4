import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { decode, decodeProgressive, decodeSync, probe } from 'stillcodec';
import { chunksOf, streamOf } from '../../support/bytes.js';
import { ROOT, run } from '../../support/programs.js';
import { baseline, expectPicture, HEIGHT, progressive, stallingStream, WIDTH } from './samples.js';

const padded = Buffer.concat([Buffer.alloc(3), baseline, Buffer.alloc(3)]);

describe.each([
  ['a Buffer', () => baseline],
  ['an ArrayBuffer', () => new Uint8Array(baseline).buffer],
  ['a DataView', () => new DataView(padded.buffer, padded.byteOffset + 3, baseline.length)],
  ['an array of another realm', () => runInNewContext('Uint8Array').from(baseline)],
  ['a buffer of another realm', () => runInNewContext('Uint8Array').from(baseline).buffer],
  ['a Blob', () => new Blob(chunksOf(baseline, 500))],
  ['a Response', () => new Response(baseline)],
  ['a ReadableStream', () => ReadableStream.from(chunksOf(baseline, 333))],
  ['a Node stream', () => Readable.from(chunksOf(baseline, 1000))],
  ['an async generator with empty chunks', () => streamOf(baseline, [0, 1, 77])],
])('%s', (_, open) => {
  test('decodes', async () => expectPicture(await decode(open())));

  test('ends its updates with the finished image', async () => {
    const updates = [];
    for await (const update of decodeProgressive(open())) updates.push(update);
    expect(updates.findIndex(({ done }) => done)).toBe(updates.length - 1);
    expectPicture(updates.at(-1).image);
  });

  test('is probed', async () => {
    expect(await probe(open())).toMatchObject({ format: 'jpeg', width: WIDTH, height: HEIGHT });
  });
});

test.each([['photo.jpg'], [undefined], [null], [7], [{}], [[255, 216]]])(
  '%j is no source',
  async (source) => {
    await expect(decode(source)).rejects.toMatchObject({
      code: 'argument',
      message: expect.stringContaining('source'),
    });
    expect(() => decodeSync(source)).toThrow(/must be a Uint8Array/);
  },
);

test('a stream of text is refused', async () => {
  await expect(decode(Readable.from(['text']))).rejects.toThrow(/a chunk of the source must be/);
});

test('a failed or used Response and a locked stream are named', async () => {
  await expect(decode(new Response('<html>', { status: 404 }))).rejects.toThrow(/HTTP 404/);
  await expect(decode(Response.error())).rejects.toThrow(/cannot be read/);
  const used = new Response(baseline);
  await used.arrayBuffer();
  await expect(decode(used)).rejects.toThrow(/already been read/);
  const locked = new ReadableStream();
  locked.getReader();
  await expect(decode(locked)).rejects.toThrow(/already being read/);
});

test("a source's own error reaches the caller", async () => {
  const failure = new Error('the connection was reset');
  async function* broken() {
    yield baseline.subarray(0, 1000);
    throw failure;
  }
  await expect(decode(broken())).rejects.toBe(failure);
});

describe('a source that never ends is cancelled', () => {
  test('at the end of the image', async () => {
    const source = stallingStream(baseline);
    expectPicture(await decode(source.stream));
    expect(source.cancelled).toBe(true);
  });

  test('when probe has its answer', async () => {
    const source = stallingStream(baseline.subarray(0, 1000));
    expect((await probe(source.stream)).width).toBe(WIDTH);
    expect(source.cancelled).toBe(true);
  });

  test.each([
    ['unrecognized', new Uint8Array(200).fill(65), {}],
    ['argument', baseline, { colour: true }],
  ])('on an error of the code %s', async (code, bytes, options) => {
    const source = stallingStream(bytes);
    await expect(decode(source.stream, options)).rejects.toMatchObject({ code });
    expect(source.cancelled).toBe(true);
  });

  test('when the loop over updates is left', async () => {
    const source = stallingStream(progressive.subarray(0, 3000));
    for await (const update of decodeProgressive(source.stream)) if (!update.done) break;
    expect(source.cancelled).toBe(true);
  });

  test('on an abort during a read, whose reason is thrown', async () => {
    const source = stallingStream(baseline.subarray(0, 1000));
    const signal = AbortSignal.timeout(20);
    const error = await decode(source.stream, { signal }).catch((thrown) => thrown);
    expect(error).toBe(signal.reason);
    expect(source.cancelled).toBe(true);
  });

  test('on an abort between updates', async () => {
    const source = stallingStream(progressive);
    const controller = new AbortController();
    const updates = decodeProgressive(source.stream, { signal: controller.signal });
    await updates.next();
    controller.abort('enough');
    expect(source.cancelled).toBe(true);
    await expect(updates.next()).rejects.toBe('enough');
  });

  test('on an abort, if it is a Node stream', async () => {
    const stream = new Readable({ read() {} });
    await expect(decode(stream, { signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
    expect(stream.destroyed).toBe(true);
  });
});

test('a signal that has aborted stops a decode of bytes', async () => {
  await expect(decode(baseline, { signal: AbortSignal.abort('no') })).rejects.toBe('no');
});

test('a Node stream that fails before it is read rejects the call, and ends no process', () => {
  const script = `
    import { createReadStream } from 'node:fs';
    import { decode, encodeStream } from 'stillcodec';
    const missing = () => createReadStream('missing.jpg');
    const say = (error) => console.log(error.code);
    await decode(missing(), { wrong: 1 }).catch(say);
    await decode(missing()).catch(say);
    await (async () => { for await (const _ of encodeStream({ width: 1, height: 1 }, missing())); })().catch(say);`;
  const output = run(process.execPath, ['--input-type=module'], script, { cwd: ROOT });
  expect(output.toString()).toBe('argument\nENOENT\nENOENT\n');
});

test('once the decoder is loaded, bytes may be reused as soon as decode returns', async () => {
  await decode(baseline);
  const buffer = Buffer.from(baseline);
  const pending = decode(buffer);
  buffer.fill(0);
  expectPicture(await pending);
});

test("format: 'jpeg' takes JPEG and refuses JBIG", async () => {
  expectPicture(await decode(baseline, { format: 'jpeg' }));
  const jbig = run('pbmtojbg', [], 'P1 1 1 1 ');
  await expect(decode(jbig, { format: 'jpeg' })).rejects.toThrow(/is JBIG, not JPEG/);
});
