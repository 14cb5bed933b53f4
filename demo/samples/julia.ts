// A Julia set: a picture of any size that has detail at every scale.
import type { Size } from 'stillcodec';

export interface View extends Size {
  /** The middle, and the width, in the complex plane. */
  x: number;
  y: number;
  span: number;
}

/** Around the fixed point, where the largest spiral ends. */
export const SPIRAL = { x: -0.5073, y: 0.0794, span: 1 };

const C = { x: -0.7583, y: 0.16 };
const ESCAPE = 1e4;
const MAX_STEPS = 500;
// Far from the set the picture is smooth, so a block is interpolated from its corners.
const BLOCK = 16;

// Colours along the logarithm of the time to escape.
const STOPS = [
  [8, 10, 24],
  [14, 26, 62],
  [20, 78, 122],
  [56, 160, 170],
  [236, 226, 190],
  [244, 150, 62],
  [186, 52, 54],
  [62, 18, 62],
  [16, 14, 36],
];
const SHADES = 256;
const PALETTE = new Float32Array(3 * SHADES * (STOPS.length - 1)).map((_, index) => {
  const place = Math.floor(index / 3) / SHADES;
  const [from, to] = [STOPS[Math.floor(place)], STOPS[Math.floor(place) + 1]];
  return from[index % 3] + (to[index % 3] - from[index % 3]) * (place % 1);
});

/** Writes red, green, blue, and the distance to the set in pixels. */
function sample(view: View, column: number, row: number, out: Float32Array, at: number): void {
  const pixel = view.span / view.width;
  let x = view.x + (column - view.width / 2) * pixel;
  let y = view.y + (row - view.height / 2) * pixel;
  let steps = 0;
  let slope = 1; // The square of the derivative.
  let square = x * x + y * y;
  for (; square < ESCAPE && steps < MAX_STEPS; steps++) {
    slope *= 4 * square;
    const next = x * x - y * y + C.x;
    y = 2 * x * y + C.y;
    x = next;
    square = x * x + y * y;
  }
  const logarithm = Math.log(Math.max(square, 2));
  const distance = (Math.sqrt(square / slope) * logarithm) / (2 * pixel) || 0;
  const time = Math.log(Math.max(1, steps + 3 - Math.log2(logarithm)) / 5) * 1.7;
  const shade = 3 * Math.min(Math.max(0, Math.floor(time * SHADES)), PALETTE.length / 3 - 1);
  // The set itself is dust, which shows as a dark line about a pixel wide.
  const light = Math.min(1, 0.25 + 0.75 * Math.sqrt(distance / 1.5));
  for (let channel = 0; channel < 3; channel++) {
    out[at + channel] = PALETTE[shade + channel] * light;
  }
  out[at + 3] = distance;
}

/** Draws BLOCK rows. Blocks near the set are halved until they are smooth, or single pixels. */
class Band {
  private readonly stride: number;
  /** Four numbers for each corner of a pixel, the last of which is negative until it is sampled. */
  private readonly points: Float32Array;
  private pixels = new Uint8Array(0);
  private top = 0;

  constructor(private readonly view: View) {
    this.stride = 4 * (view.width + 1);
    this.points = new Float32Array(this.stride * (BLOCK + 1));
  }

  draw(top: number): Uint8Array {
    this.top = top;
    this.points.fill(-1);
    this.pixels = new Uint8Array(3 * this.view.width * BLOCK);
    for (let left = 0; left < this.view.width; left += BLOCK) this.block(left, 0, BLOCK);
    return this.pixels;
  }

  private point(x: number, y: number): number {
    const at = y * this.stride + 4 * x;
    if (this.points[at + 3] < 0) sample(this.view, x, this.top + y, this.points, at);
    return at;
  }

  private block(x: number, y: number, side: number): void {
    const corner = this.point(x, y);
    if (side === 1) {
      const to = 3 * (y * this.view.width + x);
      for (let c = 0; c < 3; c++) this.pixels[to + c] = this.points[corner + c] + 0.5;
    } else if (this.isClear(x, y, side)) {
      this.interpolate(x, y, side);
    } else {
      const half = side >> 1;
      for (let part = 0; part < 4; part++) {
        this.block(x + (part & 1) * half, y + (part >> 1) * half, half);
      }
    }
  }

  // One corner is not enough, as the estimate of the distance is far too high at some points.
  private isClear(x: number, y: number, side: number): boolean {
    for (let part = 0; part < 4; part++) {
      const at = this.point(x + (part & 1) * side, y + (part >> 1) * side);
      if (this.points[at + 3] < 1.5 * side) return false;
    }
    return true;
  }

  private interpolate(x: number, y: number, side: number): void {
    const { points, pixels } = this;
    const topLeft = this.point(x, y);
    const topRight = this.point(x + side, y);
    const bottomLeft = this.point(x, y + side);
    const bottomRight = this.point(x + side, y + side);
    for (let c = 0; c < 3; c++) {
      const leftSlope = (points[bottomLeft + c] - points[topLeft + c]) / side;
      const rightSlope = (points[bottomRight + c] - points[topRight + c]) / side;
      for (let row = 0; row < side; row++) {
        let value = points[topLeft + c] + leftSlope * row + 0.5;
        const slope = (points[topRight + c] + rightSlope * row + 0.5 - value) / side;
        let to = 3 * ((y + row) * this.view.width + x) + c;
        for (let count = side; count > 0; count--, to += 3, value += slope) pixels[to] = value;
      }
    }
  }
}

/** RGB rows, some at a time. Both sides are multiples of 16. */
export function* drawJulia(view: View): Generator<Uint8Array> {
  const band = new Band(view);
  for (let top = 0; top < view.height; top += BLOCK) yield band.draw(top);
}
