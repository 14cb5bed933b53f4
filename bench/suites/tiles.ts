// The tiles of one file on Node's worker threads, each of which opens it and reads its share.
import { once as event } from 'node:events';
import { Worker } from 'node:worker_threads';
import { encode } from 'stillcodec';
import { ROOT } from '../../tests/support/programs.js';
import type { Race, Row } from '../harness/rows.js';
import { cut, photos } from '../photos.js';

const SCRIPT = `
  const { parentPort, workerData } = require('node:worker_threads');
  const opened = require(workerData.root).openTiled(workerData.file);
  parentPort.on('message', async ([first, step]) => {
    const image = await opened;
    const { columns, rows } = image.levels[0];
    for (let tile = first; tile < columns * rows; tile += step) {
      await image.readTile(0, tile % columns, Math.floor(tile / columns));
    }
    parentPort.postMessage('done');
  });
`;

async function prepare(): Promise<Race> {
  const picture = cut(photos({ quick: true })[0], 6000, 4000);
  const file = await encode(picture, {
    quality: 85,
    tiling: { type: 'simple' },
    container: 'spiff',
  });
  const workers = [0, 1].map(
    () => new Worker(SCRIPT, { eval: true, workerData: { root: ROOT, file } }),
  );
  const on = (count: number) => () =>
    Promise.all(
      workers.slice(0, count).map((worker, first) => {
        worker.postMessage([first, count]);
        return event(worker, 'message');
      }),
    );
  // Each worker compiles its own scripts, on the very core that the other one needs.
  for (let round = 0; round < 10; round++) await on(2)();
  const peers = [{ name: 'one worker', kind: 'self', run: on(1) } as const];
  return { pixels: picture.width * picture.height, ours: on(2), peers };
}

export default [
  { name: '256 × 256 tiles on two workers', against: 'self', target: 1.7, prepare },
] satisfies Row[];
