/* global hashOf */
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { decode, encode, openTiled } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { makeTemporaryFolder, removeFolder } from '../../support/programs.js';
import { serveFile } from '../../support/range-server.js';
import { startServer } from '../../support/web-servers.js';
import { inEachEngine } from './each-engine.js';

const PYRAMID = { tiling: { type: 'pyramidal', tileSize: 64 }, container: 'spiff' };
// It takes in the last tile, whose length the index does not give.
const CORNER = { x: 700, y: 300, width: 300, height: 400 };
const NAMES = ['nginx', 'Apache'];

const picture = makePicture(1000, 700);
const root = makeTemporaryFolder();
const servers = {};
let file, hash;

function put(name, bytes, date = new Date('2024-01-01')) {
  mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  writeFileSync(path.join(root, name), bytes);
  utimesSync(path.join(root, name), date, date);
}

const hashOfCorner = async (bytes) => sha256((await decode(bytes, { region: CORNER })).data);

beforeAll(async () => {
  file = await encode(picture, PYRAMID);
  hash = await hashOfCorner(file);
  put('map.spf', file);
  put('whole/map.spf', file);
  put('gzip/map.spf', gzipSync(file));
  put('cut.spf', file.subarray(0, file.length * 0.7));
  put('bare.jpg', await encode(picture, { ...PYRAMID, container: 'jfif' }));
  for (const name of NAMES) servers[name] = await startServer(name, root);
});
afterAll(async () => {
  for (const server of Object.values(servers)) await server.close();
  removeFolder(root);
});

async function readInPage(url, region, options) {
  const { openTiled } = await window.importModule('/browser/index.js');
  try {
    const image = await openTiled(url, { retries: 1, ...options });
    const { data } = await image.readRegion(region);
    return { hash: await hashOf(data), warnings: image.warnings.map(({ message }) => message) };
  } catch (error) {
    return { error: error.message };
  }
}

inEachEngine((page) => {
  describe.each(NAMES)('%s, from another origin', (name) => {
    async function read(file, options = {}) {
      servers[name].takeLog();
      const result = await page.run(readInPage, servers[name].url + file, CORNER, options);
      await sleep(100); // A server writes its log after it has answered.
      return [result, servers[name].takeLog()];
    }
    const bytesIn = (log) => log.reduce((sum, { bytes }) => sum + bytes, 0);

    test.each(['map.spf', 'bare.jpg'])('%s ends without a 416 or a preflight', async (file) => {
      const [result, log] = await read(file);
      expect(result).toEqual({ hash, warnings: [] });
      expect(new Set(log.map(({ method, status }) => `${method} ${status}`))).toEqual(
        new Set(['GET 206']),
      );
    });

    test('a cut file is called so', async () => {
      expect((await read('cut.spf'))[0].error).toMatch(/the file ends before/);
    });

    test('a server that ignores Range gives a warning', async () => {
      const [result, log] = await read('whole/map.spf');
      expect(result).toEqual({ hash, warnings: [expect.stringContaining('ignores Range')] });
      expect(bytesIn(log)).toBe(file.length);
    });

    test('a Content-Encoding is named', async () => {
      expect((await read('gzip/map.spf'))[0].error).toMatch(/Content-Encoding/);
    });

    test('a file that is replaced between visits is not mixed with the cached one', async () => {
      const newer = await encode(picture, { ...PYRAMID, quality: 60 });
      put('changing.spf', file);
      await read('changing.spf');
      put('changing.spf', newer, new Date('2024-02-02'));
      expect((await read('changing.spf'))[0].hash).toBe(await hashOfCorner(newer));
    });

    // The other two keep no ranges, whatever is asked of them.
    if (page.engine !== 'Chromium') return;
    test('a second visit takes its tiles from the cache', async () => {
      // On a busy machine, requests that wait for each other would go round the cache.
      const options = { concurrency: 1 };
      const [, first] = await read('map.spf?again', options);
      await page.visit();
      const [result, second] = await read('map.spf?again', options);
      expect(result.hash).toBe(hash);
      expect(bytesIn(second)).toBeLessThan(bytesIn(first) / 10);
    });
  });

  test('requests to a slow server do not wait for each other', async () => {
    let [running, most] = [0, 0];
    const slow = await serveFile(file, ({ status, headers, body }, _, response) => {
      most = Math.max(most, ++running);
      const more = {
        'Access-Control-Allow-Origin': '*',
        'Cache-Control': 'max-age=99',
        ETag: '"1"',
      };
      setTimeout(
        () => (running--, response.writeHead(status, { ...headers, ...more }).end(body)),
        400,
      );
      return true;
    });
    const result = await page.run(readInPage, slow.url, CORNER);
    slow.close();
    expect(result.hash).toBe(hash);
    expect(most).toBeGreaterThanOrEqual(4);
  });
});

test.each(NAMES)('Node reads from %s, and names a Content-Encoding', async (name) => {
  const { url } = servers[name];
  expect(sha256((await (await openTiled(`${url}map.spf`)).readRegion(CORNER)).data)).toBe(hash);
  await expect(openTiled(`${url}gzip/map.spf`)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('Content-Encoding'),
  });
  const whole = await openTiled(`${url}whole/map.spf`, { strict: true });
  expect(whole.warnings).toMatchObject([{ code: 'unsupported', pixelsLost: false }]);
});
