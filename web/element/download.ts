// The bytes of a file as they arrive. They are kept, so that it can be drawn again at another size.
import { concat } from '../../npm/concat.js';
import { SourceReader } from '../../npm/source.js';
import { badArgument, StillcodecError } from '../../npm/error.js';
import { DEFAULT_LIMITS } from '../../npm/options/limits.js';
import type { Chunk } from '../messages.js';

export type Opener = (signal: AbortSignal) => Promise<Response | Blob>;

export interface Cursor {
  /** Whether read() would answer at once. */
  isReady(): boolean;
  /** Waits for bytes, and gives a copy of those that have come since the last call. */
  read(): Promise<Chunk>;
}

export class Download {
  /** Settles when the last byte has come, or the download has failed or been stopped. */
  readonly ending: Promise<void>;
  ended = false;
  /** It was stopped, or failed, before its last byte. */
  isCut = false;
  /** The media type that the source claims. */
  type = '';
  /** If the source announces it. */
  total?: number;
  length = 0;
  /** Why the bytes ended early. */
  failure?: Error;
  private readonly controller = new AbortController();
  private readonly chunks: Uint8Array[] = [];
  private readonly waiting: (() => void)[] = [];

  constructor(
    open: Opener,
    private readonly maxBytes = DEFAULT_LIMITS.maxMemory,
  ) {
    this.ending = this.run(open);
  }

  /** Reads from the start, at most `most` bytes at a time. */
  cursor(most: number): Cursor {
    let [index, offset] = [0, 0];
    const isReady = () => index < this.chunks.length || this.ended;
    const read = async (): Promise<Chunk> => {
      while (!isReady()) await new Promise<void>((resolve) => this.waiting.push(resolve));
      const parts = [];
      for (let room = most; room > 0 && index < this.chunks.length;) {
        const part = this.chunks[index].subarray(offset, offset + room);
        parts.push(part);
        room -= part.length;
        offset += part.length;
        if (offset === this.chunks[index].length) [index, offset] = [index + 1, 0];
      }
      const next = index < this.chunks.length ? 'bytes' : this.ended ? 'end' : 'wait';
      return { bytes: concat(parts), next };
    };
    return { isReady, read };
  }

  /** A copy of all that has come. */
  bytes(): Uint8Array {
    return concat(this.chunks);
  }

  /** What has come stays readable. */
  stop(): void {
    this.isCut ||= !this.ended;
    this.controller.abort();
  }

  // It reads eagerly, as a stream that fails throws away the chunks that are queued in it.
  private async run(open: Opener): Promise<void> {
    const { signal } = this.controller;
    try {
      const source = await open(signal);
      if ('ok' in source && !source.ok) {
        throw badArgument(`HTTP ${source.status} from ${source.url}`);
      }
      const reader = new SourceReader(source);
      signal.addEventListener('abort', reader.cancel);
      if (signal.aborted) reader.cancel();
      this.total = 'size' in source ? source.size : Number(source.headers.get('content-length'));
      this.type = 'size' in source ? source.type : (source.headers.get('content-type') ?? '');
      for (let chunk; (chunk = await reader.read());) this.add(chunk);
    } catch (cause) {
      if (!signal.aborted) this.failure = this.explain(cause);
      this.stop();
    }
    this.ended = true;
    this.wake();
  }

  private add(chunk: Uint8Array): void {
    if (this.length + chunk.length > this.maxBytes) {
      throw new StillcodecError('limit', 'the file is over limits.maxMemory', this.length);
    }
    this.chunks.push(chunk);
    this.length += chunk.length;
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private explain(cause: unknown): Error {
    if (cause instanceof StillcodecError) return cause;
    // fetch() does not say whether the network or CORS is at fault.
    const message =
      this.total === undefined
        ? 'the file cannot be fetched: its server is unreachable, or does not allow this origin'
        : `the connection was lost after ${this.length} bytes`;
    return new StillcodecError('truncated', message, this.length, { cause });
  }
}
