// Recognizing binary data. `instanceof` would refuse arrays from a frame or a Jest sandbox.
import { badArgument } from './error.js';

export type Bytes = ArrayBufferView | ArrayBuffer;

/** The built-in kind of a value, such as 'Uint8Array' or 'Blob'. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** The bytes of a buffer or of any view, without a copy. Undefined for other values. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array && value.length > 0) return value;
  const isView = ArrayBuffer.isView(value);
  if (!isView && !kindOf(value).endsWith('ArrayBuffer')) return undefined;
  try {
    return isView
      ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      : new Uint8Array(value as ArrayBuffer);
  } catch {
    throw badArgument('a buffer is detached: it was transferred, as to a worker, before this call');
  }
}
