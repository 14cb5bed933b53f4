// A picture of one resolution on the page: one canvas, or for a large picture a stack of them.
//
// Browsers limit the area of a canvas (Safari on iOS to 2^24 pixels) without raising an error, and
// copy all of it on the main thread for any frame in which it changes. Strips avoid both.
import type { Size } from '../../npm/options/rect.js';
import type { Patch } from '../messages.js';

const SINGLE_CANVAS_PIXELS = 2 ** 22;
const STRIP_PIXELS = 2 ** 20;

/** The scale at which `object-fit` draws a picture in a box. Undefined for 'fill'. */
export function fitScale(fit: string, box: Size, natural: Size): number | undefined {
  const ratios = [box.width / natural.width, box.height / natural.height];
  const scales: Partial<Record<string, number>> = {
    contain: Math.min(...ratios),
    cover: Math.max(...ratios),
    none: 1,
    'scale-down': Math.min(...ratios, 1),
  };
  return scales[fit];
}

/** Resizing wipes a canvas, so its picture is carried over. */
function resize(canvas: HTMLCanvasElement, width: number, height: number): void {
  if (canvas.width === width && canvas.height === height) return;
  const kept = canvas.width === width && canvas.height > 0;
  const pixels = kept && canvas.getContext('2d')?.getImageData(0, 0, width, canvas.height);
  Object.assign(canvas, { width, height });
  if (pixels) canvas.getContext('2d')?.putImageData(pixels, 0, 0);
}

export class Sheet {
  readonly element = document.createElement('div');
  private readonly strips: HTMLCanvasElement[] = [];
  /** It stays as it is when the picture grows. */
  private firstStripPixels?: number;

  /** Returns true if the sheet has changed its shape. */
  paint({ canvas: size, rect, pixels }: Patch): boolean {
    const count = this.strips.length;
    this.shape(size);
    const image = pixels.length > 0 && new ImageData(pixels, rect.width);
    let top = 0;
    for (const strip of this.strips) {
      if (image && rect.y < top + strip.height && rect.y + rect.height > top) {
        strip.getContext('2d')?.putImageData(image, rect.x, rect.y - top);
      }
      top += strip.height;
    }
    return this.strips.length !== count;
  }

  /** One canvas obeys object-fit and object-position by itself. A stack has to be placed. */
  place(box: Element, natural: Size): void {
    const { style } = this.element;
    const { objectFit, objectPosition } = getComputedStyle(box);
    const room = { width: box.clientWidth, height: box.clientHeight };
    const scale = this.strips.length > 1 ? fitScale(objectFit, room, natural) : undefined;
    style.cssText = this.strips.length > 1 ? 'object-fit: fill; object-position: 0 0' : '';
    if (scale === undefined) return;
    const [width, height] = [natural.width * scale, natural.height * scale];
    const [x, y] = objectPosition.match(/calc\(.*?\)|\S+/g) ?? [];
    const offset = (position = '50%', free = 0) =>
      position.replace(/[\d.]+%/g, (share) => `${(parseFloat(share) * free) / 100}px`);
    Object.assign(style, { width: `${width}px`, height: `${height}px` });
    Object.assign(style, {
      left: offset(x, room.width - width),
      top: offset(y, room.height - height),
    });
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
      resize(strip, width, rows);
      strip.style.height = `${(100 * rows) / height}%`;
    }
    for (const strip of this.strips.splice(count)) {
      resize(strip, 0, 0); // Safari holds the memory of a canvas long after its last use.
      strip.remove();
    }
  }

  private addStrip(): HTMLCanvasElement {
    const strip = Object.assign(document.createElement('canvas'), { width: 0, height: 0 });
    return this.element.appendChild(strip);
  }
}
