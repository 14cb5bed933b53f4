// Every kind of source as a sequence of chunks that can be cancelled.
import { isBlob, readBlob } from './blob.js';
import { asBytes, kindOf, type Bytes } from './bytes.js';
import { badArgument } from './error.js';
import * as check from './options/checks.js';

type ReadySource = Bytes | Blob | Response | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** A file: its bytes, a Blob, a Response, a web or Node stream, or a promise of any of these. */
export type Source = ReadySource | PromiseLike<ReadySource>;

interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  return?(): unknown;
}

// Known by shape, as they may come from another realm or a library.
type Candidate = Partial<Response & ReadableStream & AsyncIterable<unknown> & PromiseLike<unknown>>;

const ignore = () => undefined;

function chunksOfBytes(load: () => unknown): Chunks {
  let reads = 0;
  return { next: async () => (reads++ > 0 ? { done: true } : { value: await load() }) };
}

function chunksOfStream(stream: ReadableStream): Chunks {
  if (stream.locked) throw badArgument('the source is a stream that is already being read');
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    return: () => reader.cancel(),
  };
}

function chunksOfResponse(response: Response): Chunks {
  if (response.bodyUsed) throw badArgument('the source is a Response that has already been read');
  const chunks = response.body
    ? chunksOf(response.body)
    : chunksOfBytes(() => response.arrayBuffer());
  if (response.ok) return chunks;

  cancel(chunks);
  const from = response.url && ` from ${response.url}`;
  throw badArgument(
    response.status === 0
      ? 'the source is a Response that cannot be read (a cross-origin request without CORS?)'
      : `the source is a failed Response: HTTP ${response.status}${from}`,
  );
}

interface NodeStream {
  on?(event: 'error', listener: () => void): void;
  destroy?(): void;
}

/**
 * For a source that will be read later. Unheard, a failure before then would end the process. The
 * read still reports it.
 */
export function holdFailure(source: unknown): void {
  (Object(source) as NodeStream).on?.('error', ignore);
  if (kindOf(source) === 'Promise') (source as Promise<unknown>).then(holdFailure, ignore);
}

function chunksOfIterable(source: AsyncIterable<unknown> & NodeStream): Chunks {
  holdFailure(source);
  const iterator = source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    return() {
      // The iterator of a Node stream would wait for a pending read, or not have started.
      source.destroy?.();
      return iterator.return?.();
    },
  };
}

function chunksOfPromise(promise: PromiseLike<unknown>): Chunks {
  const chunks = Promise.resolve(promise).then(chunksOf);
  holdFailure(chunks);
  return { next: async () => (await chunks).next(), return: () => chunks.then(cancel) };
}

function chunksOfBlob(blob: Blob): Chunks {
  return (blob as Partial<Blob>).stream
    ? chunksOf(blob.stream())
    : chunksOfBytes(() => readBlob(blob));
}

function chunksOf(source: unknown): Chunks {
  if (asBytes(source)) return chunksOfBytes(() => source);
  const candidate = Object(source) as Candidate;
  if (candidate.getReader) return chunksOfStream(source as ReadableStream);
  if (candidate.ok !== undefined && candidate.arrayBuffer) {
    return chunksOfResponse(source as Response);
  }
  if (isBlob(source)) return chunksOfBlob(source);
  if (candidate[Symbol.asyncIterator]) return chunksOfIterable(source as AsyncIterable<unknown>);
  if (candidate.then) return chunksOfPromise(source as PromiseLike<unknown>);
  return check.reject('source', 'bytes, a Blob, a Response, a stream or an async iterable', source);
}

// Nobody waits for it: a stalled source must not delay the result, nor a broken one replace it.
function cancel(chunks: Chunks): void {
  new Promise((resolve) => resolve(chunks.return?.())).catch(ignore);
}

export class SourceReader {
  private chunks?: Chunks;
  private interrupt?: (result: { done: true }) => void;

  constructor(source: unknown) {
    this.chunks = chunksOf(source);
  }

  /** The next chunk. Undefined at the end, and at once if cancel() comes meanwhile. */
  async read(): Promise<Uint8Array | undefined> {
    const { chunks } = this;
    if (!chunks) return undefined;
    const result = await new Promise<Awaited<ReturnType<Chunks['next']>>>((resolve, reject) => {
      this.interrupt = resolve;
      Promise.resolve(chunks.next()).then(resolve, reject);
    });
    if (!result.done) return check.bytes(result.value, 'a chunk of the source');
    this.chunks = undefined;
    return undefined;
  }

  readonly cancel = (): void => {
    if (this.chunks) cancel(this.chunks);
    this.chunks = undefined;
    this.interrupt?.({ done: true });
  };
}

/** Cancels a source that will not be read. It does nothing to any other value. */
export function abandon(source: unknown): void {
  try {
    cancel(chunksOf(source));
  } catch {
    // It is no source, or somebody is reading it already.
  }
}
