// How far an encoder's last frame is from the reference (T.83 A.1.2). T.81 leaves it free in how it
// makes smaller stages, and in how it pads the blocks at the edges.
import { badArgument } from '../../error.js';
import { largest, sampleError } from './errors.js';
import { scaledStep } from './frames.js';
import { referenceFdct, referenceIdct, round } from './reference-dct.js';
import type { Reconstruction } from './reference-decoder.js';
import { blockAt, generate, sampleAt, type Samples } from './samples.js';

/**
 * 'repeat' is the last column and row again, as T.81 A.2.4 recommends, and has the edge blocks
 * checked. 'other' leaves them out. By default their errors show which it is.
 */
export type Padding = 'repeat' | 'other';

interface BlockErrors {
  /** Of each quantized coefficient, if the padding is by repetition. */
  levels: number[];
  steps: number[];
  isPadding: boolean[];
}

/** Another padding shows as errors whose samples lie in the padding, and little in the picture. */
function isPaddedOtherwise(edge: BlockErrors[]): boolean {
  const meanSquare = (errors: number[]) =>
    errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length;
  let [inside, outside] = [0, 0];
  for (const { levels, steps, isPadding } of edge) {
    const errors = referenceIdct(levels.map((level, k) => level * steps[k]));
    inside += meanSquare(errors.filter((_, k) => !isPadding[k]));
    outside += meanSquare(errors.filter((_, k) => isPadding[k]));
  }
  return outside > 2 * inside;
}

export function encoderError(source: Samples, last: Reconstruction, padding?: Padding): number {
  const { coded, prediction, frame } = last;
  const { width, height } = source;
  if (frame.tileAt || frame.refinedAt) {
    throw badArgument('encode must not tile or refine the image');
  }
  if (coded.width !== width || coded.height !== height) return Infinity;
  if (frame.lossless) return sampleError(source, last.samples);

  const target = generate(
    width,
    height,
    (x, y) => sampleAt(source, x, y) - sampleAt(prediction, x, y),
  );
  let most = 0;
  const edge: BlockErrors[] = [];
  for (let row = 0; 8 * row < height; row++) {
    for (let column = 0; 8 * column < width; column++) {
      const block = row * coded.unitsAcross + column;
      const exact = referenceFdct(blockAt(target, column, row));
      const steps = exact.map((_, k) => scaledStep(coded, block, k) / 16);
      const levels = exact.map(
        (value, k) => coded.values[64 * block + k] - round(value / steps[k]),
      );
      const isPadding = exact.map(
        (_, k) => 8 * column + (k & 7) >= width || 8 * row + (k >> 3) >= height,
      );
      if (isPadding[63]) edge.push({ levels, steps, isPadding });
      else most = Math.max(most, largest(levels));
    }
  }
  const repeats = padding ? padding === 'repeat' : !isPaddedOtherwise(edge);
  return repeats ? largest([most, ...edge.map(({ levels }) => largest(levels))]) : most;
}
