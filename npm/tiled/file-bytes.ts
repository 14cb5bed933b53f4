// The bytes of an open file: its start, which is kept, and tiles wherever they lie.
import { concat } from '../concat.js';
import { StillcodecError } from '../error.js';
import { inspectTile, type TileSyntax } from '../syntax.js';
import type { RangeLoader } from './range-loader.js';

// Enough for the header and index of a pyramid of 150 megapixels.
const FIRST_READ = 2 ** 14;
const CHUNK = 2 ** 20;
const LONGEST_GUESS = 2 ** 24;

export interface Tile {
  /** From its DTT on. They may go past its end. */
  bytes: Uint8Array;
  syntax?: TileSyntax;
}

export class FileBytes {
  head: Uint8Array = new Uint8Array(0);
  private headIsAll = false;

  constructor(
    private readonly loader: RangeLoader,
    private readonly maxMemory: number,
  ) {}

  /** The most that is read of a tile on the word of an index, which may be wrong. */
  get longestGuess(): number {
    return Math.min(LONGEST_GUESS, this.longestRead);
  }

  /** Returns false if `head` has the whole file already. */
  async extendHead(signal?: AbortSignal): Promise<boolean> {
    if (this.headIsAll) return false;
    const end = Math.max(FIRST_READ, 3 * this.head.length);
    this.head = await this.extend(this.head, 0, end, signal);
    this.headIsAll = this.head.length < end;
    return true;
  }

  async read(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array> {
    if (end <= this.head.length || this.headIsAll) return this.head.subarray(start, end);
    if (start >= this.head.length) return this.load(start, end, signal);
    return this.extend(this.head.subarray(start), start, end, signal);
  }

  /** Reads `length` bytes, and more until `suffices` or the file ends. */
  async tile(
    start: number,
    length: number,
    suffices: (syntax: TileSyntax) => boolean,
    signal?: AbortSignal,
  ): Promise<Tile> {
    let bytes = await this.read(start, start + length, signal);
    for (; ; length *= 2) {
      const syntax = inspectTile(bytes);
      if (!syntax || syntax.length || suffices(syntax) || bytes.length < length) {
        return { bytes, syntax };
      }
      bytes = await this.extend(bytes, start, start + 2 * length, signal);
    }
  }

  async *chunks(signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    yield this.head;
    for (let start = this.head.length; ; start += CHUNK) {
      const chunk = await this.read(start, start + CHUNK, signal);
      yield chunk;
      if (chunk.length < CHUNK) return;
    }
  }

  /** `bytes`, which lie at `start`, and what follows them up to `end`. */
  async extend(bytes: Uint8Array, start: number, end: number, signal?: AbortSignal) {
    this.checkLength(start, end);
    return concat([bytes, await this.read(start + bytes.length, end, signal)]);
  }

  /** Every later read fails. */
  close(): void {
    this.head = new Uint8Array(0);
    this.headIsAll = false;
    this.loader.close();
  }

  private get longestRead(): number {
    return Math.max(this.maxMemory, 2 * CHUNK);
  }

  private load(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array> {
    this.checkLength(start, end);
    return this.loader.load(start, end, signal);
  }

  private checkLength(start: number, end: number): void {
    if (end - start <= this.longestRead) return;
    const message = `a part of the file takes ${end - start} bytes, which is over limits.maxMemory`;
    throw new StillcodecError('limit', message, start);
  }
}
