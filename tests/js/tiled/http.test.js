import { getEventListeners } from 'node:events';
import { decode, encode, encodeStream, openTiled } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { serveFile } from '../../support/range-server.js';

const PYRAMID = { tiling: { type: 'pyramidal', tileSize: 64 }, container: 'spiff' };
// It takes in the last tile, whose length the index does not give.
const CORNER = { x: 700, y: 500, width: 300, height: 200 };

let file, expected, site;

beforeAll(async () => {
  file = await encode(makePicture(1000, 700), PYRAMID);
  expected = await decode(file, { region: CORNER });
});
afterEach(() => site?.close());

async function expectCorner(bend, options, served = file) {
  site = await serveFile(served, bend);
  const { data, warnings } = await (await openTiled(site.url, options)).readRegion(CORNER);
  expect([firstDifference(data, expected.data), warnings]).toEqual([undefined, []]);
}

test('a window of a 50-megapixel pyramid takes at most 8 requests and 4% of the file', async () => {
  const shape = { width: 8660, height: 5776, channels: 3 };
  const band = makePicture(shape.width, 76).data;
  const options = { tiling: { type: 'pyramidal' }, container: 'spiff', quality: 85 };
  const chunks = [];
  for await (const chunk of encodeStream(shape, Array(76).fill(band), options)) chunks.push(chunk);
  site = await serveFile(Buffer.concat(chunks));
  // Off the grid, so that it touches as many tiles as it can.
  const region = { x: 4001, y: 3001, width: 1024, height: 768 };
  const { data } = await (await openTiled(site.url)).readRegion(region);
  expect(site.methods.length).toBeLessThanOrEqual(8);
  expect(site.bytesSent / site.file.length).toBeLessThanOrEqual(0.04);
  expect(firstDifference(data, (await decode(site.file, { region })).data)).toBeUndefined();
});

describe('servers', () => {
  test('one that ignores Range is asked once', async () => {
    await expectCorner((answer) => Object.assign(answer, { status: 200, headers: {}, body: file }));
    expect(site.methods).toHaveLength(1);
  });

  test('one that hides Content-Range', () => expectCorner((answer) => (answer.headers = {})));

  test('one that sends at most 1000 bytes at a time', () =>
    expectCorner((answer) => {
      const start = Number(/\d+/.exec(answer.headers['Content-Range']));
      answer.body = answer.body.subarray(0, 1000);
      answer.headers['Content-Range'] =
        `bytes ${start}-${start + answer.body.length - 1}/${file.length}`;
    }));

  test('a file with no index', async () => {
    const bare = await encode(makePicture(1000, 700), { ...PYRAMID, container: 'jfif' });
    await expectCorner(undefined, {}, bare);
    await (site.close(), expectCorner((answer) => (answer.headers = {}), {}, bare));
  });

  test('one that answers with another range is refused', async () => {
    site = await serveFile(file, ({ headers }) => (headers['Content-Range'] = 'bytes 5-9/10'));
    await expect(openTiled(site.url)).rejects.toThrow(/wrong range/);
  });

  test("the caller's fetch is used", async () => {
    const spy = jest.fn(fetch);
    await expectCorner(undefined, { fetch: spy });
    expect(spy).toHaveBeenCalledTimes(site.methods.length);
  });
});

describe('failures', () => {
  const cutShort = ({ status, headers, body }, response) => {
    response.writeHead(status, { ...headers, 'Content-Length': body.length });
    response.write(body.subarray(0, 50), () => response.destroy());
  };

  test.each([
    ['503', (_, response) => response.writeHead(503).end()],
    ['a reset', (_, response) => response.destroy()],
    ['a cut body', cutShort],
    ['silence', () => undefined],
  ])('%s passes with another try', (_, fail) =>
    expectCorner(
      (answer, number, response) => [1, 3].includes(number) && !!(fail(answer, response), 1),
      {
        timeout: 700,
      },
    ),
  );

  test.each([
    [404, 1, 'argument'],
    [503, 3, 'truncated'],
  ])('a lasting %i is an error after %i requests', async (status, count, code) => {
    site = await serveFile(file, (answer) => (answer.status = status));
    const message = expect.stringContaining(`HTTP ${status}`);
    await expect(openTiled(site.url, { retries: 2 })).rejects.toMatchObject({ code, message });
    expect(site.methods).toHaveLength(count);
  });

  test.each([
    ['its ETag', 'ETag', '"2"'],
    ['its date', 'Last-Modified', 'Tue, 02 Jan 2024 00:00:00 GMT'],
  ])('a file that changes is known by %s', async (_, name, value) => {
    site = await serveFile(file, ({ headers }) => (headers[name] = value.replace('2', '1')));
    const image = await openTiled(site.url);
    site.bend = ({ headers }) => (headers[name] = value);
    await expect(image.readRegion(CORNER)).rejects.toThrow(/has changed/);
  });

  test.each([
    ['its size', undefined],
    ['its tiles, where every header is hidden', (answer) => (answer.headers = {})],
  ])('a file that changes is known by %s', async (_, bend) => {
    site = await serveFile(file, bend);
    const image = await openTiled(site.url);
    site.file = await encode(makePicture(1000, 700), { ...PYRAMID, quality: 90 });
    await expect(image.readRegion(CORNER)).rejects.toThrow(/has changed/);
  });
});

describe('economy', () => {
  /** A reader that counts, and that waits while `gate` is a promise. */
  function watchedReader() {
    const reader = { signals: [], running: 0, peak: 0, gate: undefined };
    reader.read = async (offset, length, signal) => {
      reader.signals.push(signal);
      reader.peak = Math.max(reader.peak, ++reader.running);
      await (reader.gate ?? new Promise(setImmediate));
      reader.running--;
      return file.subarray(offset, offset + length);
    };
    return reader;
  }

  async function opened(options) {
    const reader = watchedReader();
    const image = await openTiled(reader, options);
    reader.signals = [];
    return { reader, image };
  }

  test('neighbours share a read, and the cache saves the next', async () => {
    const { reader, image } = await opened();
    const readRow = () => Promise.all([3, 4, 5, 6].map((column) => image.readTile(0, column, 5)));
    await readRow();
    await readRow();
    expect(reader.signals).toHaveLength(1);
  });

  test('the cache forgets what was used longest ago', async () => {
    const { reader, image } = await opened({ cacheBytes: 4000 });
    for (let row = 1; row <= 10; row++) await image.readTile(0, 3, row);
    await image.readTile(0, 3, 10);
    expect(reader.signals).toHaveLength(10);
    await image.readTile(0, 3, 1);
    expect(reader.signals).toHaveLength(11);
  });

  test('no more reads run at once than is allowed', async () => {
    const { reader, image } = await opened({ concurrency: 3 });
    await image.readRegion({ x: 0, y: 0, width: 10, height: 700 });
    expect(reader.peak).toBe(3);
  });

  test('the tiles of a region share one listener on its signal', async () => {
    const { signal } = new AbortController();
    await (await opened()).image.readRegion(CORNER, { signal });
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  });

  test('a shared read stops only when nobody waits for it', async () => {
    const { reader, image } = await opened();
    reader.gate = new Promise(() => undefined);
    const controllers = [new AbortController(), new AbortController()];
    const reads = controllers.map(({ signal }) => image.readTile(0, 4, 4, { signal }));
    await new Promise(setImmediate);
    for (const [index, controller] of controllers.entries()) {
      expect(reader.signals.map(({ aborted }) => aborted)).toEqual([false]);
      controller.abort(new Error('enough'));
      await expect(reads[index]).rejects.toThrow('enough');
    }
    expect(reader.signals[0].aborted).toBe(true);
    reader.gate = undefined;
    expect((await image.readTile(0, 4, 4)).width).toBe(64);
  });

  test('an abort ends the opening, and its connection', async () => {
    const controller = new AbortController();
    let closed;
    site = await serveFile(file, (_answer, _number, response) => {
      closed = new Promise((resolve) => response.on('close', resolve));
      controller.abort(new Error('enough'));
      return true;
    });
    await expect(openTiled(site.url, { signal: controller.signal })).rejects.toThrow('enough');
    await closed;
  });
});
