// The bytes of a file as they arrive. They are kept, so that it can be drawn again at another size.
import { concat } from '../../npm/concat.js';
import { SourceReader } from '../../npm/decode/source.js';
import { badArgument, StillcodecError } from '../../npm/error.js';
import { DEFAULT_LIMITS } from '../../npm/options/limits.js';

export type Opener = (signal: AbortSignal) => Promise<Response | Blob>;

export class Download {
  /** If the source announces it. */
  total?: number;
  length = 0;
  /** Why the bytes ended early. */
  failure?: Error;
  private readonly controller = new AbortController();
  private readonly chunks: Uint8Array[] = [];
  private ended = false;
  private readonly waiting: (() => void)[] = [];

  constructor(
    open: Opener,
    private readonly maxBytes = DEFAULT_LIMITS.maxMemory,
  ) {
    void this.run(open);
  }

  /** Returns a function that gives what has come since its last call, and nothing at the end. */
  cursor(most: number): () => Promise<Uint8Array | undefined> {
    let [index, offset] = [0, 0];
    return async () => {
      while (index === this.chunks.length && !this.ended) {
        await new Promise<void>((resolve) => this.waiting.push(resolve));
      }
      const parts = [];
      for (let room = most; room > 0 && index < this.chunks.length;) {
        const part = this.chunks[index].subarray(offset, offset + room);
        parts.push(part);
        room -= part.length;
        offset += part.length;
        if (offset === this.chunks[index].length) [index, offset] = [index + 1, 0];
      }
      return parts.length > 0 ? concat(parts) : undefined;
    };
  }

  /** What has come stays readable. */
  stop(): void {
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
