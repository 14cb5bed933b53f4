// Long work on the caller's thread, with pauses in which the event loop runs and an abort is heard.
import { nextTask } from './host.js';

const WORK_MILLISECONDS = 10;

/** A caller's bytes, taken piece by piece. */
export class Feed {
  private isCopy = false;

  constructor(private chunks: Uint8Array[]) {}

  take(most: number): Uint8Array | undefined {
    while (this.chunks[0]?.length === 0) this.chunks = this.chunks.slice(1);
    const first = this.chunks.at(0);
    if (first) this.chunks = [first.subarray(most), ...this.chunks.slice(1)];
    return first?.subarray(0, most);
  }

  /** Copies the rest, before the caller gets a turn in which it might change them. */
  keep(): void {
    if (!this.isCopy) this.chunks = this.chunks.map((chunk) => new Uint8Array(chunk));
    this.isCopy = true;
  }
}

/** Work that yields wherever it could pause. */
export type Steps = Iterable<void>;

export class Pacer {
  private pauseAt = performance.now() + WORK_MILLISECONDS;

  /** Work that ends before its first pause copies nothing of `feed`. */
  async run(steps: Steps, feed?: Feed): Promise<void> {
    for (const each = steps[Symbol.iterator](); !each.next().done;) {
      if (performance.now() < this.pauseAt) continue;
      feed?.keep();
      await new Promise<void>(nextTask);
      this.pauseAt = performance.now() + WORK_MILLISECONDS;
    }
  }
}
