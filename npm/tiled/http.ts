// Byte ranges over HTTP (RFC 9110, section 14).
//
// The only header that is set is a single `bytes=first-last` range. That needs no CORS preflight,
// where If-Range, a suffix range or several ranges would. So changes are found from the responses.
import { concat } from '../concat.js';
import { badArgument, StillcodecError, type Warning } from '../error.js';
import { withDefaults } from '../options/limits.js';
import { CacheGate, isBrowser } from './http-cache.js';
import { contentRange, readBody, readPart } from './http-response.js';
import { refusal, Setback, withRetries } from './http-retries.js';
import type { OpenTiledOptions } from './options.js';
import { blobReader, changedFile, type Read } from './reader.js';

function resolveUrl(source: string | URL): string {
  const { document, location } = globalThis as Partial<typeof globalThis>;
  const base = document?.baseURI ?? location?.href;
  try {
    const url = new URL(source, base);
    if (url.protocol !== 'file:' && url.protocol.length > 2) return url.href;
  } catch {
    // Explained below.
  }
  throw badArgument(
    `${JSON.stringify(source)} is not a URL that can be fetched: open a local file as a FileHandle or a Blob`,
  );
}

export class HttpFile {
  /** About the server. They say nothing against the file, so `strict` lets them pass. */
  readonly warnings: Warning[] = [];
  private readonly url: string;
  private readonly gate = new CacheGate();
  /** It is of another origin, and has let this one read an answer. */
  private allowsOrigin = false;
  private readonly identity: Record<string, unknown> = {};
  private size?: number;
  /** The whole file, from a server that ignores Range. */
  private copy?: Read;

  constructor(
    source: string | URL,
    private readonly options: OpenTiledOptions,
  ) {
    this.url = options.fetch ? String(source) : resolveUrl(source);
  }

  readonly read: Read = async (start, end, signal) => {
    const parts: Uint8Array[] = [];
    // A server may send less than it was asked for, even where the file goes on.
    for (let at = start; at < Math.min(end, this.size ?? Infinity);) {
      // Where Content-Range is hidden, a short answer may be the end of the file. Asking for what
      // follows would then bring a 416, which servers send without their CORS headers. A range
      // that starts with the last byte received is always there.
      const overlap = this.size === undefined && at > start ? 1 : 0;
      const last = Math.min(end, this.size ?? Infinity);
      const part = (await this.fetchRange(at - overlap, last, signal)).subarray(overlap);
      if (part.length === 0 && overlap) this.size ??= at;
      if (part.length === 0) break;
      parts.push(part);
      at += part.length;
    }
    return parts.length === 1 ? parts[0] : concat(parts);
  };

  private async fetchRange(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    const attempt = () => (this.copy ?? this.request)(start, end, signal);
    try {
      return await withRetries(this.options.retries ?? 3, signal, attempt);
    } catch (cause) {
      signal.throwIfAborted();
      throw cause instanceof StillcodecError ? cause : await this.failure(cause, start, signal);
    }
  }

  private async failure(cause: unknown, offset: number, signal: AbortSignal): Promise<Error> {
    const reason = cause instanceof Setback ? cause.message : await this.explain(cause, signal);
    signal.throwIfAborted();
    return new StillcodecError('truncated', `cannot read the file: ${reason}`, offset, { cause });
  }

  /** fetch() does not say why it has failed. A request without a range tells some causes apart. */
  private async explain(cause: unknown, signal: AbortSignal): Promise<string> {
    const init = { method: 'HEAD', cache: 'no-store' } as const;
    const isAllowed =
      isBrowser() && (await this.exchange(init, signal, ({ ok }) => ok).catch(() => false));
    return isAllowed
      ? `${this.url} can be read, but not in ranges: the server compresses it with a Content-Encoding, or refuses a preflight for Range`
      : `${this.url} is unreachable, or does not allow this origin (${String(cause)})`;
  }

  private readonly request: Read = async (start, end, signal) => {
    const headers = { Range: `bytes=${start}-${end - 1}` };
    const take = async (response: Response, onChunk: () => void) => {
      if (response.status !== 200) return this.takePart(response, start, end, onChunk);
      this.copy = await this.takeWhole(response, end, onChunk);
      return this.copy(start, end, signal);
    };
    try {
      return await this.gate.pass((init) => this.exchange({ ...init, headers }, signal, take));
    } catch (cause) {
      const mayBeHidden416 = cause instanceof TypeError && this.allowsOrigin && !this.size;
      if (mayBeHidden416 && start >= (await this.askSize(signal))) return new Uint8Array(0);
      throw cause;
    }
  };

  /** Infinity if the server does not say. Content-Length is never hidden. */
  private askSize(signal: AbortSignal): Promise<number> {
    const init = { method: 'HEAD', headers: { Range: 'bytes=0-' }, cache: 'no-store' } as const;
    const lengthOf = ({ ok, headers }: Response) =>
      (ok && Number(headers.get('content-length'))) || Infinity;
    return this.exchange(init, signal, lengthOf).catch(() => Infinity);
  }

  /** One request, which fails if the server is silent for too long. */
  private async exchange<T>(
    init: RequestInit,
    signal: AbortSignal,
    take: (response: Response, onChunk: () => void) => T | Promise<T>,
  ): Promise<T> {
    signal.throwIfAborted();
    const { fetch: send = fetch, timeout = 30_000 } = this.options;
    const controller = new AbortController();
    const stop = () => controller.abort();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const restartTimer = () => {
      clearTimeout(timer);
      timer = setTimeout(() => controller.abort(new Setback(`${this.url} is silent`)), timeout);
    };
    signal.addEventListener('abort', stop);
    restartTimer();
    try {
      const response = await send(this.url, { ...init, signal: controller.signal });
      this.allowsOrigin ||= response.type === 'cors';
      return await take(response, restartTimer);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      stop(); // An unread body would hold its connection.
    }
  }

  private async takePart(response: Response, start: number, end: number, onChunk: () => void) {
    const range = contentRange(response);
    if (response.status === 416) {
      if (this.size !== undefined) throw changedFile();
      return new Uint8Array(0);
    }
    if (response.status !== 206) throw refusal(response, this.url);
    this.recognize(response, range?.size);
    const skipped = start - (range?.start ?? start);
    if (!(skipped >= 0 && (range?.end ?? end) > start)) {
      throw new StillcodecError('unsupported', `${this.url} answers with the wrong range`, start);
    }
    const wanted = skipped + Math.min(end, range?.end ?? end) - start;
    return concat(await readPart(response, this.url, wanted, onChunk)).subarray(skipped, wanted);
  }

  private async takeWhole(response: Response, end: number, onChunk: () => void): Promise<Read> {
    this.recognize(response);
    const { maxMemory } = withDefaults(this.options.limits);
    const { chunks, length } = await readBody(response, maxMemory, onChunk);
    if (length > maxMemory) {
      const message = `${this.url} ignores Range, and the whole file is over limits.maxMemory`;
      throw new StillcodecError('limit', message);
    }
    this.recognize(response, length);
    if (length > end && this.warnings.length === 0) {
      const message = `${this.url} ignores Range, so all ${length} bytes of the file were downloaded`;
      this.warnings.push({ code: 'unsupported', message, pixelsLost: false });
    }
    return blobReader(new Blob(chunks as BlobPart[]));
  }

  /** Throws if the response is of another file than the earlier ones. */
  private recognize({ headers }: Response, size?: number): void {
    const tag = headers.get('etag')?.replace(/^W\//, '');
    // Mirrors may date one file differently, so the date counts only where there is no tag.
    const date = tag ? undefined : (headers.get('last-modified') ?? undefined);
    for (const [name, value] of Object.entries({ tag, date, size })) {
      if (value !== undefined && (this.identity[name] ??= value) !== value) throw changedFile();
    }
    this.size ??= size;
  }
}
