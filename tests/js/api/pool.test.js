// createPool() in Node. tests/js/package and tests/js/engines have it in bundles and browsers.
import { createPool, decodeSync, encodeSync, transcode } from 'stillcodec';
import { firstDifference, sha256 } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { ROOT, run } from '../../support/programs.js';

const picture = makePicture(200, 150);
const files = [50, 60, 70, 80, 90].map((quality) => cjpeg(picture, '-quality', String(quality)));

let pool;
afterEach(() => pool?.close());

describe.each([0, 1, 3])('with %i workers', (workers) => {
  beforeEach(() => (pool = createPool({ workers })));

  test('it decodes as libjpeg does, and leaves the input to the caller', async () => {
    const images = await Promise.all(files.map((file) => pool.decode(file, { output: 'native' })));
    expect(images.map(({ data }) => sha256(data))).toEqual(
      files.map((file) => sha256(djpeg(file).data)),
    );
    const [image] = await Promise.all([new Blob([files[0]])].map(pool.decode));
    expect(JSON.stringify(image)).toBe(JSON.stringify(decodeSync(files[0])));
  });

  test('it encodes and transcodes as this thread does', async () => {
    const image = { ...decodeSync(files[0]), method() {} };
    const options = { progressive: true, comments: ['a'] };
    expect(
      firstDifference(await pool.encode(image, options), encodeSync(image, options)),
    ).toBeUndefined();
    const turned = await pool.transcode(new Response(files[0]), { rotate: 90, trim: true });
    expect(
      firstDifference(turned, await transcode(files[0], { rotate: 90, trim: true })),
    ).toBeUndefined();
    expect(turned.warnings).toEqual([]);
  });

  test('errors keep their class and fields', async () => {
    await expect(pool.decode(files[0].subarray(0, -99), { strict: true })).rejects.toMatchObject({
      name: 'StillcodecError',
      code: 'truncated',
      offset: files[0].length - 99,
      pixelsLost: true,
    });
    await expect(pool.encode(picture, { qualty: 1 })).rejects.toThrow('unknown option qualty');
    await expect(pool.decode(files[0], { into: new Uint8Array(9) })).rejects.toThrow('into cannot');
  });

  test('close() lets its jobs finish, and refuses more', async () => {
    const jobs = files.map(pool.decode);
    await pool.close();
    expect(await Promise.all(jobs)).toHaveLength(5);
    await expect(pool.decode(files[0])).rejects.toThrow('the pool is closed');
  });
});

test('it reads only the sources whose turn is near, and refuses a job beyond maxQueued', async () => {
  pool = createPool({ workers: 1, maxQueued: 9 });
  let [opened, most, finished] = [0, 0, 0];
  async function* source() {
    most = Math.max(most, ++opened - finished);
    yield files[0];
  }
  const jobs = Array.from({ length: 10 }, () => pool.decode(source()).then(() => finished++));
  await expect(pool.decode(files[0])).rejects.toHaveProperty('code', 'limit');
  await Promise.all(jobs);
  expect(most).toBeLessThanOrEqual(3);
  expect((await pool.decode(files[0])).width).toBe(200);
});

/** Each runs in a process of its own, which must end by itself. */
function script(body) {
  const source = `
    import { once } from 'node:events';
    import { createPool } from 'stillcodec';
    const workers = [];
    process.on('worker', (worker) => workers.push(worker));
    const pool = createPool({ workers: 1 });
    const small = { width: 8, height: 8, data: new Uint8Array(256) };
    const large = { width: 4000, height: 4000, data: new Uint8Array(64e6).map(() => Math.random() * 256) };
    const SLOW = { arithmetic: true, progressive: true, maxBytes: 5e6 };
    await pool.encode(small);
    ${body}`;
  return run(process.execPath, ['--input-type=module'], source, {
    cwd: ROOT,
    timeout: 15_000,
  }).toString();
}

test('an abort ends the worker of a running job, and spares the jobs that wait', () => {
  const output = script(`
    const running = pool.encode(large, { ...SLOW, signal: AbortSignal.timeout(300) });
    const dropped = pool.encode(small, { signal: AbortSignal.timeout(10) });
    const [ended, next] = [once(workers[0], 'exit'), pool.encode(small)];
    for (const job of [dropped, running]) await job.catch((error) => console.log(error.name));
    await ended;
    console.log((await next)[1], workers.length);`);
  expect(output).toBe('TimeoutError\nTimeoutError\n216 2\n');
});

test('the death of a worker fails its job alone', () => {
  const output = script(`
    const [running, next] = [pool.encode(large, SLOW), pool.encode(small)];
    setTimeout(() => workers[0].terminate(), 300);
    await running.catch((error) => console.log(error.message));
    console.log((await next)[1]);
    await workers[1].terminate();
    console.log((await pool.encode(small))[1]);`);
  expect(output).toBe('the worker has ended: it exited with status 1\n216\n216\n');
});

test('a job keeps Node alive, and an idle pool does not', () => {
  expect(script('pool.encode(large).then((file) => console.log(file[1]));')).toBe('216\n');
});
