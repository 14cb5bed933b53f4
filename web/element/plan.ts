// How large a picture is on the page, and how finely it has to be decoded and drawn.
import type { Fit } from '../../npm/decode/options.js';
import type { Size } from '../../npm/options/rect.js';
import type { Info } from '../../npm/info.js';

// A ratio past this is a fault in the file.
const MAX_STRETCH = 4;
// Smaller pictures are decoded whole, which takes no time to speak of and filters best.
const SCALED_DECODE_PIXELS = 2 ** 22;
// The shortest limit on a side among browsers.
const MAX_CANVAS_SIDE = 32767;
// Of all strips together: 256 MiB.
const MAX_CANVAS_PIXELS = 2 ** 26;

export interface Plan {
  /** Natural pixels in one of the canvas: a power of two. */
  reduction: number;
  scale: number;
  /** For what `scale` leaves to do. */
  fit?: Fit;
}

const orient = (info: Info, { width, height }: Size): Size =>
  info.orientation > 4 ? { width: height, height: width } : { width, height };

/** Pixels that are not square are enlarged until they are, except in a JPEG that <img> would show. */
function stretchOf(info: Info): Size {
  const resolution = info.format === 'jpeg' && !info.spiff ? undefined : info.resolution;
  const ratio = resolution ? resolution.x / resolution.y : 1;
  const isSane = ratio <= MAX_STRETCH && ratio >= 1 / MAX_STRETCH;
  const [width, height] = isSane ? [Math.max(1, 1 / ratio), Math.max(1, ratio)] : [1, 1];
  return orient(info, { width, height });
}

/** In CSS pixels. A side is 0 until the file has given it. */
export function naturalSize(info: Info): Size {
  const [stretch, { width, height }] = [stretchOf(info), orient(info, info)];
  return { width: Math.round(width * stretch.width), height: Math.round(height * stretch.height) };
}

/** A canvas that is not the size of its plan shows that the file has changed its own. */
export function naturalSizeFor(canvas: Size, { reduction }: Plan, before: Size): Size {
  const side = (name: keyof Size) =>
    Math.abs(canvas[name] * reduction - before[name]) < 2 * reduction - 1
      ? before[name]
      : canvas[name] * reduction;
  return { width: side('width'), height: side('height') };
}

/** Deep samples stay as they are for the window, and bits stay packed to save memory. */
export function outputFor({ bitDepth, channels, colorSpace }: Info): 'rgba' | 'native' {
  const isPlain = channels === 1 || (channels === 3 && colorSpace !== 'unknown');
  return isPlain && bitDepth !== 8 ? 'native' : 'rgba';
}

/** `zoom` is the number of device pixels in a natural one. */
export function planFor(info: Info, natural: Size, zoom: number): Plan {
  const { width, height } = natural;
  const fitsCanvas = (reduction: number) =>
    Math.max(width, height) / reduction <= MAX_CANVAS_SIDE &&
    Math.ceil(width / reduction) * Math.ceil(height / reduction) <= MAX_CANVAS_PIXELS;
  let reduction = 1;
  while (2 * reduction * zoom <= 1 || !fitsCanvas(reduction)) reduction *= 2;

  // `fit` would take a larger scale, which is finer but slower than a page needs.
  const scales = info.format === 'jpeg' && info.width * info.height > SCALED_DECODE_PIXELS;
  const most = info.tiling?.type === 'pyramidal' ? Math.max(8, 2 ** (info.layers - 1)) : 8;
  const scale = scales ? 1 / Math.min(reduction, most) : 1;
  const stretch = stretchOf(info);
  const pixelAspect = stretch.height / stretch.width;
  if (reduction * scale === 1 && pixelAspect === 1) return { reduction, scale };
  // Only the side that the file has as its width is sure to be known.
  const side = info.orientation > 4 ? 'height' : 'width';
  return { reduction, scale, fit: { [side]: Math.ceil(natural[side] / reduction), pixelAspect } };
}
