// Decides which requests for the ranges of one URL go through the browser's cache.
//
// Chromium keeps ranges, but lets only one request for a URL into its cache at a time. Six that
// must go to the server then take six round trips in place of one. So requests take turns while
// the answers are quick, and go round the cache while they are slow.

// Time for the five other requests that are usually under way to be answered from the cache.
const PATIENCE_MILLISECONDS = 50;

type Send<T> = (init: Pick<RequestInit, 'cache'>) => Promise<T>;

const agent = () => (globalThis as Partial<typeof globalThis>).navigator?.userAgent ?? '';
export const isBrowser = () => agent().startsWith('Mozilla/');

export class CacheGate {
  private holder?: { since: number; done: Promise<unknown> };
  private isConfirmed = false;

  async pass<T>(send: Send<T>): Promise<T> {
    // Runtimes other than browsers have no such cache, and some refuse any other mode.
    if (!isBrowser()) return send({ cache: 'no-store' });
    if (!this.isConfirmed) {
      // The first request asks the server whether the cached ranges are still those of its file.
      const result = await send({ cache: 'no-cache' });
      this.isConfirmed = true;
      return result;
    }
    if (!agent().includes('Chrome/')) return send({});

    const arrival = performance.now();
    while (this.holder) {
      const left = Math.min(arrival, this.holder.since) + PATIENCE_MILLISECONDS - performance.now();
      if (left <= 0) return send({ cache: 'no-store' });
      await Promise.race([this.holder.done, new Promise((resolve) => setTimeout(resolve, left))]);
    }
    const result = send({}).finally(() => (this.holder = undefined));
    this.holder = { since: performance.now(), done: result.catch(() => undefined) };
    return result;
  }
}
