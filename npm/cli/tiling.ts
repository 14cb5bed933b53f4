// Tiling on several cores. Workers code the full-size level, which is three quarters of a pyramid,
// while this thread reads the input and makes the other levels. The file is the same as from one.
import { encodeStreamWith, type TileRowCoder } from '../encode/parallel.js';
import { encodeStream } from '../index.js';
import { startJobs } from './service.js';

/** Like encodeStream, with this many workers. */
export function encodeOnWorkers(count: number): typeof encodeStream {
  if (count === 0) return encodeStream;
  return async function* (shape, rows, options = {}) {
    const jobs = startJobs(count);
    const codeRow: TileRowCoder = (top, pixels) =>
      jobs.run({
        value: { command: 'tile', shape, top, pixels, options },
        transfer: [pixels.buffer],
      });
    try {
      yield* encodeStreamWith(shape, rows, options, codeRow, count + 1);
    } finally {
      await jobs.close();
    }
  };
}
