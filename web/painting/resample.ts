// Fits a picture to its canvas. Each pixel is the mean of those that it covers, so thin lines
// turn grey, where the interpolation of a browser would drop them.
import type { Rect, Size } from '../../npm/options/rect.js';
import type { PaintTask } from '../messages.js';
import type { RowReader } from './rows.js';

type Step = PaintTask['step'];

/** The pixels of the canvas that depend on `rect` of the picture. */
export function toCanvas({ x, y, width, height }: Rect, step: Step): Rect {
  const [left, top] = [Math.floor(x / step.x), Math.floor(y / step.y)];
  const [right, bottom] = [reach(x + width, step.x), reach(y + height, step.y)];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

// The margin keeps the rounding error of a stretched step from adding a pixel.
const reach = (length: number, step: number) => Math.ceil(length / step - 1e-6);

/** The pixels that each of `count` covers, from `first` on. Enlarging repeats them. */
function spans(first: number, count: number, step: number, size: number) {
  const edge = (index: number) => Math.floor((first + index) * step);
  const starts = new Int32Array(count).map((_, index) => Math.min(edge(index), size - 1));
  const ends = starts.map((start, index) => Math.min(Math.max(start + 1, edge(index + 1)), size));
  return { starts, ends };
}

function addRow(row: Uint8ClampedArray, starts: Int32Array, ends: Int32Array, sums: Float64Array) {
  const [left] = starts;
  for (let x = 0; x < starts.length; x++) {
    let [red, green, blue, alpha] = [0, 0, 0, 0];
    for (let at = 4 * (starts[x] - left), end = 4 * (ends[x] - left); at < end; at += 4) {
      red += row[at];
      green += row[at + 1];
      blue += row[at + 2];
      alpha += row[at + 3];
    }
    sums[4 * x] += red;
    sums[4 * x + 1] += green;
    sums[4 * x + 2] += blue;
    sums[4 * x + 3] += alpha;
  }
}

/** `rect` is of the canvas. */
export function resample(rows: RowReader, picture: Size, step: Step, rect: Rect) {
  const stride = 4 * rect.width;
  const pixels = new Uint8ClampedArray(stride * rect.height);
  if (pixels.length === 0) return pixels;
  if (step.x === 1 && step.y === 1) {
    for (let y = 0; y < rect.height; y++) {
      pixels.set(rows(rect.y + y, rect.x, rect.x + rect.width), y * stride);
    }
    return pixels;
  }
  const { starts, ends } = spans(rect.x, rect.width, step.x, picture.width);
  const down = spans(rect.y, rect.height, step.y, picture.height);
  const sums = new Float64Array(stride);
  for (let y = 0; y < rect.height; y++) {
    sums.fill(0);
    for (let row = down.starts[y]; row < down.ends[y]; row++) {
      addRow(rows(row, starts[0], ends[rect.width - 1]), starts, ends, sums);
    }
    const height = down.ends[y] - down.starts[y];
    for (let x = 0, to = y * stride; x < rect.width; x++, to += 4) {
      // Pixels that are still to come are transparent, and must not darken the rest.
      const weight = 255 / sums[4 * x + 3];
      for (let channel = 0; channel < 3; channel++) {
        pixels[to + channel] = sums[4 * x + channel] * weight;
      }
      pixels[to + 3] = sums[4 * x + 3] / (height * (ends[x] - starts[x]));
    }
  }
  return pixels;
}
