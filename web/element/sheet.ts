// A picture of one resolution on the page: one canvas, or for a large picture a stack of them.
//
// Browsers limit the area of a canvas (Safari on iOS to 2^24 pixels) without raising an error, and
// copy all of it on the main thread for any frame in which it changes. Strips avoid both.
import type { Size } from '../../npm/options/rect.js';
import type { Patch } from '../messages.js';
import type { Layer } from './layer.js';

const SINGLE_CANVAS_PIXELS = 2 ** 22;
const STRIP_PIXELS = 2 ** 18;

/** Resizing wipes a canvas, so its picture is carried over. */
function resize(
  canvas: HTMLCanvasElement,
  { width, height }: Size,
  colorSpace?: PredefinedColorSpace,
): void {
  if (canvas.width === width && canvas.height === height) return;
  const kept = canvas.width === width && canvas.height > 0;
  const pixels =
    kept && canvas.getContext('2d', { colorSpace })?.getImageData(0, 0, width, canvas.height);
  Object.assign(canvas, { width, height });
  if (pixels) canvas.getContext('2d')?.putImageData(pixels, 0, 0);
}

export class Sheet implements Layer {
  readonly element = document.createElement('div');
  private readonly strips: HTMLCanvasElement[] = [];
  /** It stays as it is when the picture grows. */
  private firstStripPixels?: number;

  constructor(private readonly colorSpace: PredefinedColorSpace = 'srgb') {}

  /** Returns true if the sheet has changed its shape. */
  paint({ canvas: size, rect, pixels }: Patch): boolean {
    const count = this.strips.length;
    this.shape(size);
    const { colorSpace } = this;
    const image =
      pixels.length > 0 && new ImageData(pixels, rect.width, rect.height, { colorSpace });
    let top = 0;
    for (const strip of this.strips) {
      if (image && rect.y < top + strip.height && rect.y + rect.height > top) {
        strip.getContext('2d', { colorSpace })?.putImageData(image, rect.x, rect.y - top);
      }
      top += strip.height;
    }
    return this.strips.length !== count;
  }

  remove(): void {
    this.shape({ width: 0, height: 0 });
    this.element.remove();
  }

  private shape({ width, height }: Size): void {
    this.firstStripPixels ??=
      width * height > SINGLE_CANVAS_PIXELS ? STRIP_PIXELS : SINGLE_CANVAS_PIXELS;
    let count = 0;
    for (let top = 0, rows; top < height; top += rows, count++) {
      const pixels = count === 0 ? this.firstStripPixels : STRIP_PIXELS;
      rows = Math.min(height - top, Math.floor(pixels / width));
      const strip = (this.strips[count] ??= this.addStrip());
      resize(strip, { width, height: rows }, this.colorSpace);
      strip.style.height = `${(100 * rows) / height}%`;
    }
    for (const strip of this.strips.splice(count)) {
      resize(strip, { width: 0, height: 0 }); // Safari holds the memory of a canvas long after its last use.
      strip.remove();
    }
  }

  private addStrip(): HTMLCanvasElement {
    const strip = Object.assign(document.createElement('canvas'), { width: 0, height: 0 });
    return this.element.appendChild(strip);
  }
}
