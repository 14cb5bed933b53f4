// Lets only so many pieces of work run at once, in the order in which they came.

export class Gate {
  private readonly waiting = new Set<() => void>();

  constructor(private room: number) {}

  /** An abort takes the work out of the line. Once it runs, the abort is its own affair. */
  async pass<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    if (this.room > 0) this.room--;
    else await this.wait(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting as Iterable<(() => void) | undefined>;
      if (next) next();
      else this.room++;
    }
  }

  private wait(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = () => {
        this.waiting.delete(leave);
        signal?.removeEventListener('abort', leave);
        if (signal?.aborted) reject(signal.reason as Error);
        else resolve();
      };
      this.waiting.add(leave);
      signal?.addEventListener('abort', leave);
    });
  }
}
