// How large a picture is on the page, and how finely it has to be decoded and drawn.
import type { Size } from '../../npm/options/rect.js';
import type { Info } from '../../npm/info.js';
import type { PaintTask } from '../messages.js';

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
  step: PaintTask['step'];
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

/** In CSS pixels. `decoded` is the picture at full scale, for a file that gives its size late. */
export function naturalSize(info: Info, decoded: Size = orient(info, info)): Size {
  const { width, height } = stretchOf(info);
  return { width: Math.round(decoded.width * width), height: Math.round(decoded.height * height) };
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

  // The layers of JBIG keep lines by thickening them, and read worse than a mean does.
  const scales = info.format === 'jpeg' && info.width * info.height > SCALED_DECODE_PIXELS;
  const most = info.tiling?.type === 'pyramidal' ? Math.max(8, 2 ** (info.layers - 1)) : 8;
  const scale = scales ? 1 / Math.min(reduction, most) : 1;
  const stretch = stretchOf(info);
  const step = { x: (reduction * scale) / stretch.width, y: (reduction * scale) / stretch.height };
  return { reduction, scale, step };
}
