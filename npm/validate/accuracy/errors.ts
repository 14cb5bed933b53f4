// The largest of many errors.
import { sampleAt, type Samples } from './samples.js';

// NaN stays, and so fails.
export const largest = (errors: number[]) =>
  errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);

export function largestOverBlocks(
  columns: number,
  rows: number,
  errorsOf: (column: number, row: number) => number[],
) {
  return largest(
    Array.from({ length: columns * rows }, (_, index) =>
      largest(errorsOf(index % columns, Math.floor(index / columns))),
    ),
  );
}

export function sampleError({ width, data }: Samples, expected: Samples): number {
  let most = 0;
  for (let index = 0; index < data.length; index++) {
    most = Math.max(
      most,
      Math.abs(data[index] - sampleAt(expected, index % width, Math.floor(index / width))),
    );
  }
  return most;
}
