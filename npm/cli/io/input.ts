// A file or standard input, read once from start to end.
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { concerning } from '../failure.js';

export const nameOfInput = (path: string) => (path === '-' ? 'standard input' : path);

export class Input {
  /** What has been read and not yet taken. A parser takes bytes by shortening it. */
  pending: Buffer = Buffer.alloc(0);
  private readonly source: AsyncIterator<Buffer, undefined>;

  constructor(stream: Readable) {
    this.source = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  }

  /** Reads until `count` bytes are pending. False if the input ends first. */
  async fill(count = 1): Promise<boolean> {
    const parts = this.pending.length > 0 ? [this.pending] : [];
    let length = this.pending.length;
    while (length < count) {
      const { value } = await this.source.next();
      if (!value) break;
      parts.push(value);
      length += value.length;
    }
    this.pending = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    return length >= count;
  }

  /** Gives fewer than `count` bytes only at the end. */
  async take(count = Infinity): Promise<Buffer> {
    await this.fill(count);
    const taken = this.pending.subarray(0, count);
    this.pending = this.pending.subarray(taken.length);
    return taken;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    while (await this.fill()) yield await this.take(this.pending.length);
  }
}

export async function openInput(path: string): Promise<{ input: Input; close: () => void }> {
  const file = path === '-' ? undefined : await open(path);
  const stream = file?.createReadStream({ highWaterMark: 1 << 20 }) ?? process.stdin;
  return { input: new Input(stream), close: () => stream.destroy() };
}

/** Opens `path` for `work`, and names it in the errors. */
export function withInput<T>(path: string, work: (input: Input) => Promise<T>): Promise<T> {
  return concerning(nameOfInput(path), async () => {
    const { input, close } = await openInput(path);
    return work(input).finally(close);
  });
}

export const readInput = (path: string) => withInput(path, (input) => input.take());
