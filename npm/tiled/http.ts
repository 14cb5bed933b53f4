// Byte ranges over HTTP (RFC 9110, section 14).
//
// A request has no header but a single `bytes=first-last` range. That needs no CORS preflight,
// where If-Range, a suffix range or several ranges would. So changes are found from the responses.
import { concat } from '../concat.js';
import { badArgument, StillcodecError } from '../error.js';
import { withDefaults } from '../options/limits.js';
import type { OpenTiledOptions } from './options.js';
import { blobReader, changedFile, type Read } from './reader.js';

const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const FIRST_DELAY = 100;
const LONGEST_DELAY = 10_000;

/** A failure that another try may not meet. */
class Setback extends Error {
  constructor(
    message: string,
    readonly delay = 0,
  ) {
    super(message);
  }
}

function wait(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      resolve();
    };
    const timer = setTimeout(stop, milliseconds);
    signal.addEventListener('abort', stop);
  });
}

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

/** Undefined if the header is absent, or hidden as it is across origins unless exposed. */
function contentRange({ headers }: Response) {
  const match = /^bytes (?:(\d+)-(\d+)|\*)\/(\d+|\*)$/i.exec(headers.get('content-range') ?? '');
  if (!match) return undefined;
  const [first, last, size] = match.slice(1).map(Number);
  return { start: first, end: last + 1, size: Number.isNaN(size) ? undefined : size };
}

function refusal(response: Response, url: string): Error {
  const message = `HTTP ${response.status} from ${url}`;
  if (!PASSING_STATUSES.includes(response.status)) return badArgument(message);
  return new Setback(message, 1000 * Number(response.headers.get('retry-after')) || 0);
}

/** Stops once it has more than `most` bytes. */
async function readBody(response: Response, most: number, onChunk: () => void) {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const reader = response.body?.getReader(); reader && length <= most;) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    length += value.length;
    onChunk();
  }
  return { chunks, length };
}

export class HttpFile {
  private readonly url: string;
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
      const part = await this.withRetries(at, Math.min(end, this.size ?? Infinity), signal);
      if (part.length === 0) break;
      parts.push(part);
      at += part.length;
    }
    return parts.length === 1 ? parts[0] : concat(parts);
  };

  private async withRetries(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    for (let tries = 0; ; tries++) {
      signal.throwIfAborted();
      try {
        return await (this.copy ?? this.request)(start, end, signal);
      } catch (cause) {
        signal.throwIfAborted();
        if (cause instanceof StillcodecError) throw cause;
        if (tries >= (this.options.retries ?? 3)) throw this.failure(cause, start);
        const asked = cause instanceof Setback ? cause.delay : 0;
        await wait(Math.min(Math.max(asked, FIRST_DELAY * 3 ** tries), LONGEST_DELAY), signal);
      }
    }
  }

  private failure(cause: unknown, offset: number): StillcodecError {
    // fetch() does not say whether the network or CORS is at fault.
    const reason =
      cause instanceof Setback
        ? cause.message
        : `${this.url} is unreachable, or does not allow this origin (${String(cause)})`;
    return new StillcodecError('truncated', `cannot read the file: ${reason}`, offset, { cause });
  }

  private readonly request: Read = async (start, end, signal) => {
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
      // Chromium's cache lets one request for a URL run at a time, and has mixed ranges up.
      const headers = { Range: `bytes=${start}-${end - 1}` };
      const init = { headers, cache: 'no-store', signal: controller.signal } as const;
      const response = await send(this.url, init);
      if (response.status !== 200) return await this.takePart(response, start, end, restartTimer);
      this.copy = await this.takeWhole(response, restartTimer);
      return await this.copy(start, end, signal);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      stop(); // An unread body would hold its connection.
    }
  };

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
    const { chunks, length } = await readBody(response, wanted, onChunk);
    if (range && length < wanted) throw new Setback(`a response from ${this.url} ends early`);
    return concat(chunks).subarray(skipped, wanted);
  }

  private async takeWhole(response: Response, onChunk: () => void): Promise<Read> {
    this.recognize(response);
    const { maxMemory } = withDefaults(this.options.limits);
    const { chunks, length } = await readBody(response, maxMemory, onChunk);
    if (length > maxMemory) {
      const message = `${this.url} ignores Range, and the whole file is over limits.maxMemory`;
      throw new StillcodecError('limit', message);
    }
    this.recognize(response, length);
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
