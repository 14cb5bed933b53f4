// Cutting and comparing arrays. Jest's own toEqual takes seconds over a picture.
import { createHash } from 'node:crypto';

export function sha256(data: ArrayBufferView): string {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return createHash('sha256').update(bytes).digest('hex');
}

/** Says where two arrays first differ by more than `tolerance`. Undefined if they do not. */
export function firstDifference(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 0,
): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} items, not ${expected.length}`;
  for (let index = 0; index < actual.length; index++) {
    if (Math.abs(actual[index] - expected[index]) > tolerance) {
      return `item ${index} is ${actual[index]}, not ${expected[index]}`;
    }
  }
  return undefined;
}

/** Cuts `bytes` into chunks of one size, or of these sizes in turn. */
export function chunksOf(bytes: Uint8Array, sizes: number | number[]): Uint8Array[] {
  const cycle = [sizes].flat();
  const chunks: Uint8Array[] = [];
  for (let start = 0; start < bytes.length;) {
    const end = start + cycle[chunks.length % cycle.length];
    chunks.push(bytes.subarray(start, end));
    start = end;
  }
  return chunks;
}

/** The chunks as a source for decode() and decodeProgressive(). */
export async function* streamOf(bytes: Uint8Array, sizes: number | number[]) {
  for (const chunk of chunksOf(bytes, sizes)) yield await Promise.resolve(chunk);
}
