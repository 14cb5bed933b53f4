// The array of a picture. Clearing a new one takes a seventh as long as decoding into it, so where
// it can, it starts out dirty. Most pictures then fill it from the top. Whatever they have not
// filled is cleared before anybody sees the array, so no file can show what the memory held.
import { allocateDirty } from '#platform';
import { StillcodecError } from '../error.js';

export class Store {
  static allocate(length: number): Store {
    try {
      const dirty = allocateDirty(length);
      return dirty ? new Store(dirty, 0) : new Store(new Uint8Array(length));
    } catch {
      throw new StillcodecError('limit', `there is no memory for an output of ${length} bytes`);
    }
  }

  constructor(
    private readonly array: Uint8Array,
    private dirtyFrom = array.length,
  ) {}

  get bytes(): Uint8Array {
    if (this.dirtyFrom < this.array.length) this.array.fill(0, this.dirtyFrom);
    this.dirtyFrom = Infinity;
    return this.array;
  }

  write(part: Uint8Array, start: number): void {
    (start <= this.dirtyFrom ? this.array : this.bytes).set(part, start);
    this.dirtyFrom = Math.max(this.dirtyFrom, start + part.length);
  }
}
