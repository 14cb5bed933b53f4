// Rectangles of samples, for the reference decoder.

export interface Samples {
  width: number;
  height: number;
  data: ArrayLike<number>;
}

export function generate(width: number, height: number, at: (x: number, y: number) => number) {
  const data = new Int32Array(width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data[y * width + x] = at(x, y);
  return { width, height, data };
}

/** Beyond the right and bottom edges, the last sample repeats (T.81 A.2.4). */
export const sampleAt = ({ width, height, data }: Samples, x: number, y: number) =>
  data[Math.min(y, height - 1) * width + Math.min(x, width - 1)];

/** The 64 values of a block. */
export function blockOf(at: (k: number) => number): number[] {
  const block: number[] = [];
  for (let k = 0; k < 64; k++) block.push(at(k));
  return block;
}

export const blockAt = (samples: Samples, column: number, row: number) =>
  blockOf((k) => sampleAt(samples, 8 * column + (k & 7), 8 * row + (k >> 3)));

/** Doubles the width if `across` is 1, and then the height if `down` is (T.81 J.1.1.2). */
export function expand(samples: Samples, across: number, down: number): Samples {
  const double = (source: Samples, dx: number, dy: number) =>
    generate(source.width << dx, source.height << dy, (x, y) => {
      const before = sampleAt(source, x >> dx, y >> dy);
      return (before + sampleAt(source, (x + dx) >> dx, (y + dy) >> dy)) >> 1;
    });
  return double(double(samples, across, 0), 0, down);
}
