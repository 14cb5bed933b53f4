// Holds the tiles of a file whose front is written last, outside the encoder's memory.
import { openTemporaryFile } from '#platform';
import type { Encoded, Piece } from './binding.js';

const MEMORY_BYTES = 2 ** 24;
const READ_BYTES = 2 ** 22;

/** Beyond a modest size, it uses a temporary file in Node. Browsers move large blobs to disk. */
export class Spool {
  size = 0;
  private parts: Blob[] = [];
  private file: Awaited<ReturnType<typeof openTemporaryFile>>;

  async append(bytes: Uint8Array): Promise<void> {
    const outgrows = this.size <= MEMORY_BYTES && this.size + bytes.length > MEMORY_BYTES;
    if (outgrows && (this.file = await openTemporaryFile())) {
      await this.file.append(new Uint8Array(await new Blob(this.parts.splice(0)).arrayBuffer()));
    }
    this.size += bytes.length;
    if (this.file) await this.file.append(bytes);
    else this.parts.push(new Blob([bytes as Encoded]));
  }

  async *read(start: number, end: number): AsyncGenerator<Encoded> {
    if (this.parts.length > 1) this.parts = [new Blob(this.parts)];
    for (let from = start; from < end; from += READ_BYTES) {
      const to = Math.min(from + READ_BYTES, end);
      yield this.file
        ? ((await this.file.read(from, to)) as Encoded)
        : new Uint8Array(await this.parts[0].slice(from, to).arrayBuffer());
    }
  }

  async close(): Promise<void> {
    this.parts = [];
    await this.file?.close();
  }
}

/** The pieces in turn, or all of `spool` if there are none. Those without an offset are `others`. */
export async function* replay(
  order: Piece[],
  spool: Spool,
  others?: Spool,
): AsyncGenerator<Encoded> {
  if (order.length === 0) yield* spool.read(0, spool.size);
  for (let index = 0; index < order.length;) {
    const start = order[index].offset;
    if (start === undefined) {
      while (order[index].offset === undefined) index++;
      if (others) yield* others.read(0, others.size);
      continue;
    }
    let end = start;
    while (order.at(index)?.offset === end) end += order[index++].length;
    yield* spool.read(start, end);
  }
}
