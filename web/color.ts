// The colours in which a picture goes onto a canvas.
import type { ColorTarget } from '../npm/decode/color.js';
import type { Warning } from '../npm/error.js';
import type { Info } from '../npm/info.js';
import { colorBinary } from '../npm/wasm/binaries.js';

let hasWideCanvas: boolean | undefined;

/** A browser that does not know the setting ignores it. Given a size in place of pixels, it throws. */
function canDrawWide(): boolean {
  const pixel = new Uint8ClampedArray(4);
  return (hasWideCanvas ??=
    new ImageData(pixel, 1, 1, { colorSpace: 'display-p3' }).colorSpace === 'display-p3');
}

/** The page's own choice, or else the widest target that the screen shows. */
export function targetFor(asked?: ColorTarget): ColorTarget {
  const wantsWide = asked ? asked === 'display-p3' : matchMedia('(color-gamut: p3)').matches;
  return wantsWide && canDrawWide() ? 'display-p3' : 'srgb';
}

export const hasProfile = ({ icc, bitDepth }: Info) => icc !== undefined && bitDepth > 1;

/** A page that cannot have the colour module still gets its picture, and this warning. */
export async function loadColor(): Promise<Warning | undefined> {
  try {
    await colorBinary.load();
    return undefined;
  } catch (error) {
    const message = `the ICC profile is not applied: ${(error as Error).message}`;
    return { code: 'unsupported', message, pixelsLost: false };
  }
}
