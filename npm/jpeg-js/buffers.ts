// The arrays that jpeg-js takes and gives.
import { asBytes } from '../bytes.js';

/** Bytes, in any of the forms that jpeg-js takes. */
export type BufferLike = Uint8Array | ArrayLike<number> | Iterable<number> | ArrayBuffer;

/** A picture's pixels, or from `encode` its file. */
export interface RawImageData<T> {
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
  /** The pixels or the file. */
  data: T;
}

/** Arrays of wider numbers give a byte for each, not their storage. */
export function toBytes(values: BufferLike): Uint8Array {
  const isWide = ((values as Partial<Uint8Array> | undefined)?.BYTES_PER_ELEMENT ?? 1) > 1;
  return (isWide ? undefined : asBytes(values)) ?? new Uint8Array(values as ArrayLike<number>);
}

/** The same Uint8Array where there is no Buffer. */
export function toBuffer(bytes: Uint8Array): Buffer {
  // Through globalThis, so that a bundler adds no polyfill.
  const { Buffer: NodeBuffer } = globalThis as Partial<typeof globalThis>;
  return NodeBuffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? (bytes as Buffer);
}
