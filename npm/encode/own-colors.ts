// What an image says of its own colours, as a decoded one does.
import { kindOf } from '../bytes.js';
import type { ColorSpace, Info } from '../info.js';

const INKS = ['cmyk', 'ycck'] as const;
export const SPIFF_ONLY = ['ycbcr-709', 'ycbcr-601-video', 'photo-ycc', 'cmy', 'cielab'] as const;
// Interleaved data of any space but the inks has been turned into RGB.
const OF_PLANES = [...INKS, 'ycbcr', 'rgb', ...SPIFF_ONLY] as const;

export type OwnColorSpace = (typeof OF_PLANES)[number];

export const isAmong = <Space extends ColorSpace>(
  spaces: readonly Space[],
  value: unknown,
): value is Space => spaces.includes(value as Space);

export const isInk = (space?: ColorSpace) => isAmong(INKS, space);

interface Described {
  data?: unknown;
  planes?: unknown;
  colorSpace?: unknown;
  info?: Info;
}

export function ownColors(image: Described): { colorSpace?: OwnColorSpace; invertedInk?: boolean } {
  // Decoded RGBA, like that of an ImageData, is in a clamped array.
  const info = kindOf(image.data) === 'Uint8ClampedArray' ? undefined : image.info;
  const colorSpace = image.colorSpace ?? info?.colorSpace;
  if (!isAmong(image.planes ? OF_PLANES : INKS, colorSpace)) return {};
  const knowsInk = isInk(colorSpace) && isInk(info?.colorSpace);
  return { colorSpace, invertedInk: knowsInk ? info.invertedInk : undefined };
}
