// An image that knows its colours, as a decoded one does, keeps its look in the new file.
import { badArgument } from '../error.js';
import type { Layout } from './input.js';
import type { EncodeOptions } from './options.js';
import { isAmong, isInk, SPIFF_ONLY } from './own-colors.js';

const wantsSamplesAsGiven = ({ colorSpace, spiff }: EncodeOptions) =>
  colorSpace === 'unknown' || spiff?.colorSpace !== undefined;

/** The options, with what the image's own colour space implies. */
export function settleColors(
  { colorSpace: own, planes }: Layout,
  options: EncodeOptions,
): EncodeOptions {
  const { format = 'jpeg', colorSpace, container, spiff } = options;
  if (!own || wantsSamplesAsGiven(options)) return options;

  if (isAmong(SPIFF_ONLY, own)) {
    if (colorSpace || format !== 'jpeg') return options;
    if (container !== 'spiff') throw badArgument(`planes of '${own}' need container 'spiff'`);
    return { ...options, colorSpace: 'unknown', spiff: { ...spiff, colorSpace: own } };
  }
  if (isInk(own) && (format === 'jbig' || format === 'fax' || !isInk(colorSpace ?? own))) {
    const target = format === 'jpeg' ? `colorSpace '${String(colorSpace)}'` : `format '${format}'`;
    throw badArgument(`the image is CMYK, which ${target} cannot take: decode it to RGBA`);
  }
  if (container === 'tiff' && isInk(own)) {
    return { ...options, colorSpace: colorSpace ?? (planes ? own : 'cmyk') };
  }
  if (format === 'jpeg') return { ...options, colorSpace: colorSpace ?? own };
  return isInk(own) ? { ...options, spiff: { ...spiff, colorSpace: 'cmyk' } } : options;
}

/** In SPIFF and TIFF 0 is no ink. Elsewhere inks get an Adobe segment, under which 0 is full ink. */
export function mustInvertInk({ invertedInk }: Layout, given: EncodeOptions): boolean {
  const countsInk = given.container === 'spiff' || given.container === 'tiff';
  return !wantsSamplesAsGiven(given) && invertedInk === countsInk;
}

/** A fourth channel is alpha, unless it comes as a plane, is ink, or is to be coded as it is. */
export const hasAlpha = ({ channels, planes, bitDepth }: Layout, options: EncodeOptions) =>
  channels === 4 &&
  bitDepth > 1 &&
  !planes &&
  !isInk(options.colorSpace) &&
  !wantsSamplesAsGiven(options);

/** Inverts whole rows, or all the planes, in place. */
export function invertInk(
  samples: Uint8Array | Uint16Array,
  { bitDepth, colorSpace, planes }: Layout,
): void {
  const top = 2 ** bitDepth - 1;
  // XOR leaves a sample beyond the depth for the encoder to refuse.
  for (let index = 0; index < samples.length; index++) samples[index] ^= top;
  if (colorSpace !== 'ycck' || !planes) return;

  // Chroma turns about its neutral value, which is half a level above the middle.
  const [luma, blue = 0, red = 0] = planes.map(({ width, height }) => width * height);
  for (let index = luma; index < luma + blue + red; index++) {
    if (samples[index] < top) samples[index]++;
  }
}
