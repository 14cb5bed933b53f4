// Every kind of source as something that reads byte ranges.
import { untilAbort } from '../abort.js';
import { isBlob, readBlob } from '../blob.js';
import { asBytes, kindOf, type Bytes } from '../bytes.js';
import { StillcodecError } from '../error.js';
import * as check from '../options/checks.js';
import type { LimitsOption } from '../options/limits.js';
import type { Source } from '../source.js';
import { readWhole } from '../whole-source.js';

/** A caller's own way into a file. */
export interface RangeReader {
  /** Gives `length` bytes, or fewer only where the file ends. */
  read(offset: number, length: number, signal: AbortSignal): Bytes | Promise<Bytes>;
  /** If it is given, no read goes past it. */
  size?: number;
}

/** As much of Node's FileHandle as is used. */
interface FileHandle {
  read(into: Uint8Array, at: number, length: number, from: number): Promise<{ bytesRead: number }>;
  stat(): Promise<{ size: number; mtimeMs: number }>;
}

/** A Response or a stream has no parts to ask for, so it is read whole. */
export type TiledSource =
  string | URL | RangeReader | FileHandle | PromiseLike<FileHandle> | Source;

/** The bytes from `start` up to `end`, or up to the end of the file. */
export type Read = (start: number, end: number, signal: AbortSignal) => Promise<Uint8Array>;

export const changedFile = () =>
  new StillcodecError('malformed', 'the file has changed since it was opened: open it again');

export const isUrl = (source: unknown): source is string | URL =>
  typeof source === 'string' || kindOf(source) === 'URL';

export function blobReader(blob: Blob): Read {
  return async (start, end) => new Uint8Array(await readBlob(blob.slice(start, end)));
}

function fileReader(handle: FileHandle): Read {
  let first: { size: number; mtimeMs: number } | undefined;
  return async (start, end) => {
    first ??= await handle.stat();
    const bytes = new Uint8Array(Math.max(0, Math.min(end, first.size) - start));
    let filled = 0;
    for (let bytesRead = 1; bytesRead > 0 && filled < bytes.length; filled += bytesRead) {
      ({ bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled));
    }
    const { size, mtimeMs } = await handle.stat();
    if (size !== first.size || mtimeMs !== first.mtimeMs) throw changedFile();
    return bytes;
  };
}

function callersReader(reader: RangeReader): Read {
  return async (start, end, signal) => {
    const length = Math.min(end, reader.size ?? Infinity) - start;
    if (length <= 0) return new Uint8Array(0);
    const bytes = check.bytes(await reader.read(start, length, signal), 'what read() returns');
    // A copy, as the reader may use its buffer again.
    return new Uint8Array(bytes.subarray(0, length));
  };
}

export async function localReader(source: unknown, options: LimitsOption): Promise<Read> {
  const bytes = asBytes(source);
  if (bytes) return (start, end) => Promise.resolve(bytes.subarray(start, end));
  const has = (name: string) =>
    typeof (Object(source) as Record<string, unknown>)[name] === 'function';
  if (isBlob(source)) return blobReader(source);
  if (has('read') && has('stat')) return fileReader(source as FileHandle);
  if (has('read') && !has('pipe')) return callersReader(source as RangeReader);
  if (has('then')) {
    return localReader(await untilAbort(source as Promise<unknown>, options.signal), options);
  }
  if (has('getReader') || has('arrayBuffer') || Symbol.asyncIterator in Object(source)) {
    return localReader(await readWhole(source, options), options);
  }
  return check.reject('source', 'a URL, a Blob, bytes, a stream, a FileHandle or a reader', source);
}
