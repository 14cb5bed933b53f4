// How large a picture is on the page, and how finely it has to be decoded and drawn.
import type { ColorTarget } from '../../npm/decode/color.js';
import type { DecodeOptions, Fit } from '../../npm/decode/options.js';
import { DEFAULT_LIMITS } from '../../npm/options/limits.js';
import type { Size } from '../../npm/options/rect.js';
import type { Info } from '../../npm/info.js';
import type { ViewerDecodeOptions } from './options.js';

// A ratio past this is a fault in the file.
const MAX_STRETCH = 4;
// A lower stage or level looks worse than the reduced whole, so only large pictures stop at one.
const LAYERED_DECODE_PIXELS = 2 ** 22;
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
  convertTo?: ColorTarget;
}

const orient = (info: Info, { width, height }: Size): Size =>
  info.orientation > 4 ? { width: height, height: width } : { width, height };

/** Pixels that are not square are enlarged until they are, except in a JPEG that <img> would show. */
function stretchOf(info: Info): Size {
  const resolution =
    info.format === 'jpeg' && !info.spiff && !info.tiff ? undefined : info.resolution;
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

/** The headers, less an orientation that is not to be applied. */
export function asShown(info: Info, { orient }: ViewerDecodeOptions): Info {
  return orient === false ? { ...info, orientation: 1 } : info;
}

/** The most that the decoder itself can do of a reduction. */
function scaleFor(info: Info, { idct }: ViewerDecodeOptions, reduction: number): number {
  const isLarge = info.width * info.height > LAYERED_DECODE_PIXELS;
  if (info.tiff) {
    // The filter takes packed bits more quickly than a scale does, if they are within the limit.
    const isCheaper =
      info.bitDepth === 1 ? info.width * info.height > DEFAULT_LIMITS.maxPixels : isLarge;
    return isCheaper ? 1 / Math.min(reduction, 2 ** (info.layers + 7)) : 1;
  }
  const isOneDctFrame = info.layers === 1 && !info.hierarchical && !info.lossless;
  if (info.format !== 'jpeg' || idct === 'idct0' || !(isLarge || isOneDctFrame)) return 1;
  const most = info.tiling?.type === 'pyramidal' ? Math.max(8, 2 ** (info.layers - 1)) : 8;
  return 1 / Math.min(reduction, most);
}

/** `zoom` is the number of device pixels in a natural one. */
export function planFor(
  info: Info,
  options: ViewerDecodeOptions,
  natural: Size,
  zoom: number,
): Plan {
  const { width, height } = natural;
  const fitsCanvas = (reduction: number) =>
    Math.max(width, height) / reduction <= MAX_CANVAS_SIDE &&
    Math.ceil(width / reduction) * Math.ceil(height / reduction) <= MAX_CANVAS_PIXELS;
  let reduction = 1;
  while (2 * reduction * zoom <= 1 || !fitsCanvas(reduction)) reduction *= 2;

  // `fit` would take a larger scale, which is finer but slower than a page needs.
  const scale = scaleFor(info, options, reduction);
  const stretch = stretchOf(info);
  const pixelAspect = stretch.height / stretch.width;
  if (reduction * scale === 1 && pixelAspect === 1) return { reduction, scale };
  // Only the side that the file has as its width is sure to be known.
  const side = info.orientation > 4 ? 'height' : 'width';
  return { reduction, scale, fit: { [side]: Math.ceil(natural[side] / reduction), pixelAspect } };
}

/** The cheapest way through a file whose pixels nobody would see. */
export function planToCheck(info: Info, options: ViewerDecodeOptions): Plan {
  return { reduction: Infinity, scale: scaleFor(info, options, Infinity) };
}

export function decodeOptionsFor(
  { bitDepth, channels, colorSpace }: Info,
  options: ViewerDecodeOptions,
  { scale, fit, convertTo }: Plan,
): DecodeOptions<'rgba' | 'native'> {
  // Deep samples stay as they are for the window, and bits stay packed to save memory.
  const isPlain = channels === 1 || (channels === 3 && colorSpace !== 'unknown');
  const output = isPlain && bitDepth !== 8 ? 'native' : 'rgba';
  return { orient: true, ...options, output, scale, fit, convertTo };
}
