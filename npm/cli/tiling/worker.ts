// A thread that codes rows of tiles for pool.ts.
import { parentPort, workerData } from 'node:worker_threads';
import { encodeTileRow, type TileRow } from '../../encode/parallel.js';
import type { Problem } from '../../error.js';
import type { EncodeOptions, Shape } from '../../index.js';

export interface Setup {
  shape: Shape;
  options: EncodeOptions;
}

export interface Task {
  top: number;
  pixels: Uint8Array;
}

export type Reply = { top: number } & ({ row: TileRow } | { error: Problem });

const { shape, options } = workerData as Setup;
const reply = (message: Reply) => parentPort?.postMessage(message);

parentPort?.on('message', ({ top, pixels }: Task) => {
  encodeTileRow(shape, top, pixels, options).then(
    (row) => reply({ top, row }),
    (error: unknown) => {
      const { code, message } = error as Problem;
      reply({ top, error: { code, message } });
    },
  );
});
