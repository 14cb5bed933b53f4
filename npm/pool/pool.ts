// decode(), encode() and transcode() on workers.
import { startWorker } from '#pool-start';
import type { DecodeOptions } from '../decode/options.js';
import type { Encoded } from '../encode/binding.js';
import type { EncodeInput } from '../encode/input.js';
import type { EncodeOptions } from '../encode/options.js';
import { badArgument, StillcodecError, type Warning } from '../error.js';
import { countCores } from '../host.js';
import type { ImageFor, Output, SampleType } from '../image.js';
import * as check from '../options/checks.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import { withWarnings, type Transcoded, type TranscodeOptions } from '../rewrite/transcode.js';
import { abandon, holdFailure, type Source } from '../source.js';
import { Gate } from '../workers/gate.js';
import { Jobs } from '../workers/jobs.js';
import { orderDecode, orderEncode, orderTranscode, type Order } from './calls.js';
import { serve, type Request } from './service.js';

/** The options of `createPool`. */
export interface PoolOptions {
  /** Default: one for each core, up to 8. With 0, the calling thread does the work. */
  workers?: number;
  /** The most jobs that may wait for a worker. One more is a `limit` error. Default 65536. */
  maxQueued?: number;
}

/**
 * Its functions are those of the package, but an input is read only when its turn comes: leave it
 * unchanged until the promise settles. A `signal` stops a job, even one that is running.
 */
export interface Pool {
  /** As `decode`, on a worker. There is no `into`. */
  decode: <O extends Output = 'rgba', T extends SampleType | undefined = undefined>(
    source: Source,
    ...rest: Trailing<Omit<DecodeOptions<O, T>, 'into'>>
  ) => Promise<ImageFor<O, T>>;
  /** As `encode`, on a worker. */
  encode: (image: EncodeInput, ...rest: Trailing<EncodeOptions>) => Promise<Encoded>;
  /** As `transcode`, on a worker. */
  transcode: (source: Source, ...rest: Trailing<TranscodeOptions>) => Promise<Transcoded>;
  /** Takes no more jobs, lets those that it has finish, and ends the workers. */
  close: () => Promise<void>;
}

const checkOptions = check.object<PoolOptions>({
  workers: check.integer(0, 256),
  maxQueued: check.number(0, Infinity),
});

/** Workers start when they are needed, end after 20 idle seconds, and never keep Node alive. */
export function createPool(options: PoolOptions = {}): Pool {
  const { workers = Math.min(countCores(), 8), maxQueued = 2 ** 16 } = checkOptions(
    options,
    'options',
  );
  const threads = Math.max(workers, 1);
  const jobs = new Jobs<Request>(workers, { startWorker, serve });
  // Each worker has one input in hand and one being read. The others cost no memory yet.
  const intake = new Gate(2 * threads);
  const unsettled = new Set<Promise<unknown>>();
  let isClosed = false;

  async function submit<Result>(input: unknown, makeOrder: () => Order): Promise<Result> {
    holdFailure(input);
    let job: Promise<Result> | undefined;
    try {
      if (isClosed) throw badArgument('the pool is closed');
      if (unsettled.size >= threads + maxQueued) {
        throw new StillcodecError('limit', `${maxQueued} jobs are waiting already (maxQueued)`);
      }
      const { read, signal } = makeOrder();
      job = intake.pass(async () => jobs.run<Result>(await read(), signal), signal);
      unsettled.add(job);
      return await job;
    } catch (error) {
      abandon(input);
      throw error;
    } finally {
      if (job) unsettled.delete(job);
    }
  }

  return {
    decode: (source, ...rest) => submit(source, () => orderDecode(source, optionsIn(rest))),
    encode: (image, ...rest) => submit(image, () => orderEncode(image, optionsIn(rest))),
    async transcode(source, ...rest) {
      const order = () => orderTranscode(source, optionsIn(rest));
      const { bytes, warnings } = await submit<{ bytes: Encoded; warnings: Warning[] }>(
        source,
        order,
      );
      return withWarnings(bytes, warnings);
    },
    async close() {
      isClosed = true;
      await Promise.allSettled(unsettled);
      await jobs.close();
    },
  };
}
