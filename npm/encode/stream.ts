// Encoding a picture whose rows arrive over time.
import type { Bytes } from '../bytes.js';
import { releaseWith } from '../decode/cleanup.js';
import { SourceReader, type Source } from '../decode/source.js';
import * as check from '../options/checks.js';
import { encoderModule, type Encoded, type Piece } from './binding.js';
import { checkShape, type Samples, type Shape } from './input.js';
import { checkOptions, planJob, type EncodeOptions } from './options.js';
import { Session, type Job } from './session.js';
import { openSpool, type Spool } from './spool.js';

/** After an error, every call but close() throws it again. */
export interface Encoder {
  /** Takes the next pixels, cut anywhere, and returns the bytes of the file that are ready. */
  write(pixels: Bytes): Encoded;
  /** Follows the last row, frees the encoder and returns the rest of the file. */
  end(): Encoded;
  /** Frees the encoder without a result. It does no harm after end(). */
  close(): void;
}

export type Rows = Source | Iterable<Samples> | AsyncIterable<Samples>;

const READ_BYTES = 2 ** 22;

async function startSession(job: Job): Promise<Session> {
  await encoderModule.load();
  const session = new Session(job);
  session.start();
  return session;
}

export async function createEncoder(shape: Shape, options?: EncodeOptions): Promise<Encoder> {
  const job = planJob(checkShape(shape), checkOptions(options));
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

async function* replay(
  spool: Spool,
  pieces: Piece[],
  signal?: AbortSignal,
): AsyncGenerator<Encoded> {
  for (const { start, end } of pieces) {
    for (let at = start; at < end; at += READ_BYTES) {
      signal?.throwIfAborted();
      yield await spool.read(at, Math.min(at + READ_BYTES, end));
    }
  }
}

async function* run(job: Job, reader: SourceReader, spool?: Spool): AsyncGenerator<Encoded> {
  const session = await startSession(job);
  const close = releaseWith(session, job.signal, session.close);
  let pieces: Piece[] | undefined;
  let size = 0;
  try {
    while (!pieces) {
      const chunk = await reader.read();
      if (chunk) session.write(chunk);
      else pieces = session.finish();
      const bytes = session.take();
      if (bytes.length === 0) continue;
      size += bytes.length;
      if (spool) await spool.append(bytes);
      else yield bytes;
    }
  } finally {
    close();
  }
  if (spool)
    yield* replay(spool, pieces.length > 0 ? pieces : [{ start: 0, end: size }], job.signal);
}

/**
 * Gives the file in chunks. `rows` may be cut anywhere, and is cancelled if the encode ends early.
 * Unlike createEncoder(), it keeps the tiles of a pyramid out of memory while they wait.
 */
export async function* encodeStream(
  shape: Shape,
  rows: Rows,
  options?: EncodeOptions,
): AsyncGenerator<Encoded, void, undefined> {
  const reader = readerOf(rows);
  let cancel = reader.cancel;
  let spool: Spool | undefined;
  try {
    const checked = checkOptions(options);
    const job = planJob(checkShape(shape), checked);
    cancel = releaseWith(job, job.signal, reader.cancel);
    job.raw.spooled = checked.tiling?.type === 'pyramidal';
    if (job.raw.spooled) spool = await openSpool();
    yield* run(job, reader, spool);
  } finally {
    cancel();
    await spool?.close();
  }
}
