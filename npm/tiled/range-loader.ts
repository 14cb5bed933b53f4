// Turns many small reads into few: it merges neighbours, limits how many run, and keeps a cache.
import { badArgument } from '../error.js';
import type { OpenTiledOptions } from './options.js';
import type { Read } from './reader.js';

// Bytes that nobody wants are read to save a request, if they cost about as much as one.
const MAX_GAP = 2048;
// Past this, parallel requests give the first tiles sooner.
const MAX_MERGED = 2 ** 22;

interface Waiter {
  resolve(bytes: Uint8Array): void;
  reject(reason: unknown): void;
}

interface Want {
  start: number;
  end: number;
  waiters: Set<Waiter>;
  request?: Request;
}

interface Request {
  start: number;
  end: number;
  wants: Want[];
  controller: AbortController;
}

const keyOf = ({ start, end }: { start: number; end: number }) => `${start}-${end}`;

const abortHandlers = new WeakMap<AbortSignal, Set<() => void>>();

/** Returns what undoes it. A region's tiles share one listener, as Node warns of more than ten. */
function onAbort(signal: AbortSignal, handler: () => void): () => void {
  const handlers = abortHandlers.get(signal) ?? new Set();
  if (!abortHandlers.has(signal)) {
    abortHandlers.set(signal, handlers);
    signal.addEventListener('abort', () => handlers.forEach((each) => each()), { once: true });
  }
  handlers.add(handler);
  return () => handlers.delete(handler);
}

export class RangeLoader {
  /** In the order of their last use. */
  private readonly cache = new Map<string, Uint8Array>();
  private cachedBytes = 0;
  private readonly wants = new Map<string, Want>();
  private queue: Want[] = [];
  private running = 0;
  private closed = false;

  constructor(
    private readonly read: Read,
    private readonly options: OpenTiledOptions,
  ) {}

  /** Ranges that are asked for together, or while others run, may share a request. */
  async load(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array> {
    signal?.throwIfAborted();
    if (this.closed) throw closedError();
    const key = keyOf({ start, end });
    const cached = this.cache.get(key);
    if (!cached) return this.await(this.wants.get(key) ?? this.enqueue(start, end), signal);
    this.cache.delete(key);
    this.cache.set(key, cached);
    return cached;
  }

  close(): void {
    this.closed = true;
    this.cache.clear();
    for (const want of this.wants.values()) {
      for (const waiter of want.waiters) this.leave(want, waiter, closedError());
    }
  }

  private enqueue(start: number, end: number): Want {
    const want = { start, end, waiters: new Set<Waiter>() };
    this.wants.set(keyOf(want), want);
    if (this.queue.push(want) === 1) queueMicrotask(() => this.dispatch());
    return want;
  }

  private await(want: Want, signal?: AbortSignal): Promise<Uint8Array> {
    let forget: (() => void) | undefined;
    return new Promise<Uint8Array>((resolve, reject) => {
      const waiter = { resolve, reject };
      want.waiters.add(waiter);
      forget = signal && onAbort(signal, () => this.leave(want, waiter, signal.reason));
    }).finally(() => forget?.());
  }

  /** A request goes on as long as anybody waits for a part of it. */
  private leave(want: Want, waiter: Waiter, reason: unknown): void {
    if (!want.waiters.delete(waiter)) return;
    waiter.reject(reason);
    if (want.waiters.size > 0) return;
    this.wants.delete(keyOf(want));
    const { request } = want;
    if (request?.wants.every(({ waiters }) => waiters.size === 0)) request.controller.abort();
  }

  private dispatch(): void {
    this.queue = this.queue.filter(({ waiters }) => waiters.size > 0);
    while (this.queue.length > 0 && this.running < (this.options.concurrency ?? 6)) {
      void this.run(this.nextRequest());
    }
  }

  /** The oldest want, and those that join up with it. */
  private nextRequest(): Request {
    const [oldest] = this.queue;
    const { start, end } = oldest;
    const request = { start, end, wants: [oldest], controller: new AbortController() };
    oldest.request = request;
    const sorted = this.queue.toSorted((a, b) => a.start - b.start);
    for (const step of [1, -1]) {
      for (let at = sorted.indexOf(oldest) + step; at >= 0 && at < sorted.length; at += step) {
        const want = sorted[at];
        const gap = Math.max(want.start - request.end, request.start - want.end);
        const [from, to] = [Math.min(request.start, want.start), Math.max(request.end, want.end)];
        if (gap > MAX_GAP || to - from > MAX_MERGED) break;
        [request.start, request.end, want.request] = [from, to, request];
        request.wants.push(want);
      }
    }
    this.queue = this.queue.filter((want) => !want.request);
    return request;
  }

  private async run({ start, end, wants, controller }: Request): Promise<void> {
    this.running++;
    try {
      const bytes = await this.read(start, end, controller.signal);
      for (const want of wants) {
        // A copy, or a cached part would hold all the rest.
        const part = new Uint8Array(bytes.subarray(want.start - start, want.end - start));
        this.remember(keyOf(want), part);
        for (const waiter of this.settle(want)) waiter.resolve(part);
      }
    } catch (error) {
      for (const want of wants) for (const waiter of this.settle(want)) waiter.reject(error);
    } finally {
      this.running--;
      this.dispatch();
    }
  }

  private settle(want: Want): Waiter[] {
    const waiters = [...want.waiters];
    if (waiters.length > 0) this.wants.delete(keyOf(want));
    want.waiters.clear();
    return waiters;
  }

  private remember(key: string, bytes: Uint8Array): void {
    const { cacheBytes = 2 ** 25 } = this.options;
    if (this.closed || this.cache.has(key) || bytes.length === 0) return;
    if (bytes.length > cacheBytes) return;
    this.cache.set(key, bytes);
    this.cachedBytes += bytes.length;
    for (const [oldKey, { length }] of this.cache) {
      if (this.cachedBytes <= cacheBytes) break;
      this.cache.delete(oldKey);
      this.cachedBytes -= length;
    }
  }
}

const closedError = () => badArgument('the tiled image is closed');
