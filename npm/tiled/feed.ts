// Feeds an excerpt to a decoder, and turns the offsets that it reports into those of the file.
import { concat } from '../concat.js';
import type { Problem } from '../error.js';

/** A part of a stream for the decoder. */
export interface Piece {
  bytes: Uint8Array;
  /** Where the bytes lie in the file, or where those lie that they stand for. */
  offset: number;
  /** They are not the file's own, so a fault anywhere in them lies at `offset`. */
  madeUp?: boolean;
}

/** The pieces that one read of the file gives. */
export interface Batch {
  pieces: Piece[];
  /** Whether it is known that no more will come. */
  last: boolean;
}

export class Feed {
  /** Why the pieces stopped coming. Its offset is of the file already. */
  failure: unknown;
  private readonly marks: (Omit<Piece, 'bytes'> & { position: number })[] = [];
  private position = 0;

  constructor(private readonly batches: AsyncIterator<Batch, void>) {}

  /** An excerpt of one tile comes as bytes of its own, which cost less to decode than a stream. */
  async stream(): Promise<Uint8Array | AsyncIterable<Uint8Array>> {
    const first = await this.next();
    return first?.last ? concat(this.mark(first)) : this.chunksFrom(first);
  }

  locate({ code, message, offset }: Problem): Problem {
    const mark = this.marks.findLast(({ position }) => position <= (offset ?? -1));
    if (!mark || offset === undefined) return { code, message };
    return { code, message, offset: mark.offset + (mark.madeUp ? 0 : offset - mark.position) };
  }

  private async *chunksFrom(first?: Batch): AsyncGenerator<Uint8Array> {
    for (let batch = first; batch; batch = await this.next()) yield* this.mark(batch);
  }

  private async next(): Promise<Batch | undefined> {
    try {
      const result = await this.batches.next();
      return result.done ? undefined : result.value;
    } catch (error) {
      throw (this.failure = error);
    }
  }

  private mark({ pieces }: Batch): Uint8Array[] {
    return pieces.map(({ bytes, offset, madeUp }) => {
      this.marks.push({ position: this.position, offset, madeUp });
      this.position += bytes.length;
      return bytes;
    });
  }
}
