// Encoding a picture whose rows arrive over time.
import type { Bytes } from '../bytes.js';
import { releaseWith } from '../decode/cleanup.js';
import { holdFailure, SourceReader, type Source } from '../source.js';
import * as check from '../options/checks.js';
import { encoderModule, type Encoded } from './binding.js';
import { checkRowShape, type Samples, type Shape } from './input.js';
import { planJob } from './job.js';
import { checkOptions, type EncodeOptions } from './options.js';
import { Session, type Job } from './session.js';
import { replay, Spool } from './spool.js';

/** Encodes a picture piece by piece. After an error, every call but close() throws it again. */
export interface Encoder {
  /** Takes the next pixels, cut anywhere, and returns the bytes of the file that are ready. */
  write(pixels: Bytes): Encoded;
  /** Follows the last row, frees the encoder and returns the rest of the file. */
  end(): Encoded;
  /** Frees the encoder without a result. It does no harm after end(). */
  close(): void;
}

/** The pixels of a picture from the top down, cut anywhere. */
export type Rows = Source | Iterable<Samples> | AsyncIterable<Samples>;

// A large chunk is taken in slices, so that its output does not pile up.
const SLICE_BYTES = 2 ** 22;

async function startSession(job: Job): Promise<Session> {
  await encoderModule.load();
  const session = new Session(job);
  session.start();
  return session;
}

/** An encoder that you push rows of pixels to, and that gives the bytes as they are ready. */
export async function createEncoder(shape: Shape, options?: EncodeOptions): Promise<Encoder> {
  const job = planJob(checkRowShape(shape), checkOptions(options));
  const session = await startSession(job);
  const close = releaseWith(session, job.signal, session.close);
  return {
    write(pixels) {
      session.write(check.bytes(pixels, 'pixels'));
      return session.take();
    },
    end() {
      try {
        session.finish();
        return session.take();
      } finally {
        close();
      }
    },
    close,
  };
}

function readerOf(rows: Rows): SourceReader {
  const isList = !ArrayBuffer.isView(rows) && Symbol.iterator in Object(rows);
  if (!isList) return new SourceReader(rows);
  async function* each() {
    for (const chunk of rows as Iterable<Samples>) yield await Promise.resolve(chunk);
  }
  return new SourceReader(each());
}

/** Codes the full-size tiles in the session's place. */
export interface Delegate {
  write(pixels: Uint8Array): Promise<void>;
  /** Gives the length of each tile. */
  end(): Promise<number[]>;
  /** The tiles, in order. */
  readonly spool: Spool;
}

async function* feed(
  session: Session,
  reader: SourceReader,
  delegate?: Delegate,
): AsyncGenerator<Encoded> {
  for (let chunk; (chunk = await reader.read());) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      const slice = chunk.subarray(start, start + SLICE_BYTES);
      session.write(slice);
      await delegate?.write(slice);
      const bytes = session.take();
      if (bytes.length > 0) yield bytes;
    }
  }
  if (delegate) session.addOmittedTiles(await delegate.end());
  session.finish();
  yield session.take();
}

/** `plan` may throw, and the rows are cancelled then too. */
export async function* runStream(
  rows: Rows,
  plan: () => { job: Job; delegate?: Delegate },
): AsyncGenerator<Encoded, void, undefined> {
  const reader = readerOf(rows);
  const spool = new Spool();
  const cleanups: (() => unknown)[] = [reader.cancel, () => spool.close()];
  try {
    const { job, delegate } = plan();
    cleanups.push(releaseWith(job, job.signal, reader.cancel), () => delegate?.spool.close());
    const session = await startSession(job);
    const close = releaseWith(session, job.signal, session.close);
    cleanups.push(close);

    for await (const bytes of feed(session, reader, delegate)) {
      if (job.raw.spooled) await spool.append(bytes);
      else yield bytes;
    }
    if (!job.raw.spooled) return;
    const order = session.fileOrder();
    close();
    for await (const bytes of replay(order, spool, delegate?.spool)) {
      job.signal?.throwIfAborted();
      yield bytes;
    }
  } finally {
    for (const cleanup of cleanups) await cleanup();
  }
}

/**
 * Gives the file in chunks. `rows` may be cut anywhere, and is cancelled if the encode ends early.
 * Unlike createEncoder(), it keeps the tiles of a pyramid out of memory while they wait.
 */
export function encodeStream(
  shape: Shape,
  rows: Rows,
  options?: EncodeOptions,
): AsyncGenerator<Encoded, void, undefined> {
  holdFailure(rows);
  return runStream(rows, () => {
    const checked = checkOptions(options);
    const job = planJob(checkRowShape(shape), checked);
    const { tiling, container } = checked;
    job.raw.spooled =
      container === 'tiff' || (tiling && (tiling.type === 'pyramidal' || container === 'spiff'));
    return { job };
  });
}
