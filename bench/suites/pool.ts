// createPool(), and how long a call with a signal holds the event loop.
import { createPool, decode, decodeSync, encode, type Pool } from 'stillcodec';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { median } from '../harness/measure.js';
import type { Row } from '../harness/rows.js';
import { once } from '../peers/load.js';
import { countPixels, cut, photos } from '../photos.js';

const COPIES = 8;

function batchRow(name: string, work: (pool: Pool, file: Uint8Array) => Promise<unknown>): Row {
  return {
    name: `Pool of two workers: ${name}`,
    against: 'self',
    target: 1.8,
    prepare(settings) {
      const pictures = photos(settings);
      const files = pictures.flatMap((photo) =>
        Array<Uint8Array>(COPIES).fill(cjpeg(photo, '-quality', 85)),
      );
      const on = (pool: Pool) => () =>
        Promise.all(files.map((file) => work(pool, file).then(() => undefined)));
      return {
        pixels: COPIES * countPixels(pictures),
        ours: on(createPool({ workers: 2 })),
        peers: [{ name: 'one worker', kind: 'self', run: on(createPool({ workers: 1 })) }],
      };
    },
  };
}

/** The longest wait for a turn of the event loop, from the call's return to its result. */
async function longestStall(start: () => Promise<unknown>): Promise<number> {
  const work = start();
  let [longest, last] = [0, performance.now()];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    timer = setImmediate(tick);
  };
  let timer = setImmediate(tick);
  await work;
  clearImmediate(timer);
  return Math.max(longest, performance.now() - last);
}

const large = once(() => {
  const picture = cut(photos({ quick: true })[0], 6000, 4000);
  const [baseline, progressive] = [cjpeg(picture), cjpeg(picture, '-progressive')];
  return { baseline, progressive, image: decodeSync(baseline) };
});

function stallRow(name: string, start: (signal: AbortSignal) => Promise<unknown>): Row {
  return {
    name: `24 megapixels with a signal, longest stall: ${name}`,
    unit: 'ms',
    atMost: 20,
    async measure() {
      const stalls = [];
      for (let round = 0; round < 5; round++) {
        stalls.push(await longestStall(() => start(new AbortController().signal)));
      }
      return median(stalls);
    },
  };
}

export default [
  batchRow('decode', (pool, file) => pool.decode(file)),
  batchRow('thumbnails', async (pool, file) =>
    pool.encode(await pool.decode(file, { fit: { width: 400 } })),
  ),
  batchRow('transcode', (pool, file) => pool.transcode(file, { progressive: true })),
  stallRow('decode', (signal) => decode(large().baseline, { signal })),
  stallRow('decode progressive', (signal) => decode(large().progressive, { signal })),
  stallRow('encode progressive', (signal) => encode(large().image, { progressive: true, signal })),
  {
    name: '24 megapixels with a signal: until encode() returns',
    unit: 'ms',
    async measure() {
      const { image } = large();
      const start = performance.now();
      const work = encode(image, { signal: new AbortController().signal });
      const held = performance.now() - start;
      await work;
      return held;
    },
  },
] satisfies Row[];
