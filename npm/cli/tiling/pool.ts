// Tiling on several cores. Workers code the full-size level, which is three quarters of a pyramid,
// while this thread reads the input and makes the other levels. The file is the same as from one.
import { Worker } from 'node:worker_threads';
import { encodeStreamWith, type TileRow } from '../../encode/parallel.js';
import { encodeStream, StillcodecError } from '../../index.js';
import type { Reply, Setup, Task } from './worker.js';

interface Waiter {
  resolve(row: TileRow): void;
  reject(error: unknown): void;
}

class Pool {
  private readonly workers: Worker[] = [];
  private readonly waiters = new Map<number, Waiter>();
  private turn = 0;
  private failure?: Error;

  constructor(
    private readonly size: number,
    private readonly setup: Setup,
  ) {}

  readonly codeRow = (top: number, pixels: Uint8Array): Promise<TileRow> =>
    new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.waiters.set(top, { resolve, reject });
      const worker = (this.workers[this.turn++ % this.size] ??= this.startWorker());
      worker.postMessage({ top, pixels } satisfies Task, [pixels.buffer as ArrayBuffer]);
    });

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL('tile-worker.js', import.meta.url), {
      workerData: this.setup,
    });
    worker.on('message', (reply: Reply) => {
      const waiter = this.waiters.get(reply.top);
      this.waiters.delete(reply.top);
      if ('row' in reply) waiter?.resolve(reply.row);
      else waiter?.reject(new StillcodecError(reply.error.code, reply.error.message));
    });
    worker.on('error', (error) => {
      this.failure = error;
      for (const waiter of this.waiters.values()) waiter.reject(error);
    });
    return worker;
  }
}

/** Like encodeStream, with this many workers. */
export function encodeOnWorkers(count: number): typeof encodeStream {
  if (count === 0) return encodeStream;
  return async function* (shape, rows, options = {}) {
    const pool = new Pool(count, { shape, options });
    try {
      yield* encodeStreamWith(shape, rows, options, pool.codeRow, count + 1);
    } finally {
      await pool.close();
    }
  };
}
