// What the command's workers do: a file of a batch, or a row of tiles.
import { encodeTileRow } from '../encode/parallel.js';
import type { EncodeOptions, Shape } from '../index.js';
import { answering, Jobs, type Parcel } from '../workers/jobs.js';
import { startNodeThread, whenReady } from '../workers/thread.js';
import { convertInMemory, type FileRequest } from './batch/file.js';

interface TileRequest {
  command: 'tile';
  shape: Shape;
  top: number;
  pixels: Uint8Array;
  options: EncodeOptions;
}

type Request = FileRequest | TileRequest;

async function perform(request: Request): Promise<Parcel<unknown>> {
  const value =
    request.command === 'tile'
      ? await encodeTileRow(request.shape, request.top, request.pixels, request.options)
      : await convertInMemory(request);
  return { value, transfer: value.bytes && [value.bytes.buffer] };
}

export const serve = answering(perform);

const startWorker = () => whenReady(() => startNodeThread(new URL('worker.js', import.meta.url)));

export const startJobs = (workers: number) => new Jobs<Request>(workers, { startWorker, serve });
