// Laying RGBA over a colour, since JPEG has no transparency.
import * as check from '../options/checks.js';

/** 'white', 'black', '#rgb', '#rrggbb', or red, green and blue from 0 to 255. */
export type Background = 'white' | 'black' | `#${string}` | readonly [number, number, number];

export type Rgb = readonly [number, number, number];

const NAMED = new Map([
  ['white', '#fff'],
  ['black', '#000'],
]);

export const checkBackground: check.Check<Rgb> = (value, name) => {
  if (Array.isArray(value)) {
    return check.arrayOf(check.integer(0, 255), 3, 3)(value, name) as unknown as Rgb;
  }
  const text = typeof value === 'string' ? value.toLowerCase() : '';
  const [, digits = ''] = /^#([\da-f]{3}|[\da-f]{6})$/.exec(NAMED.get(text) ?? text) ?? [];
  if (!digits) check.reject(name, "'white', 'black', '#rgb', '#rrggbb' or [r, g, b]", value);
  const rgb = parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
  return [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
};

/** Makes RGBA pixels opaque, in place. Their colours are not premultiplied. */
export function layOver(background: Rgb, pixels: Uint8Array | Uint16Array, bitDepth: number): void {
  const max = 2 ** bitDepth - 1;
  const behind = background.map((level) => (level * max) / 255);
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha >= max) continue;
    for (let channel = 0; channel < 3; channel++) {
      const level = behind[channel];
      pixels[at + channel] = level + ((pixels[at + channel] - level) * alpha) / max + 0.5;
    }
    pixels[at + 3] = max;
  }
}
