// An image that knows its colours, as a decoded one does, keeps its look in the new file.
import { kindOf } from '../bytes.js';
import { badArgument } from '../error.js';
import type { ColorSpace, Info } from '../info.js';
import type { Layout } from './input.js';
import type { EncodeOptions } from './options.js';

const INKS = ['cmyk', 'ycck'] as const;
const SPIFF_ONLY = ['ycbcr-709', 'ycbcr-601-video', 'photo-ycc', 'cmy', 'cielab'] as const;
// Interleaved data of any space but the inks has been turned into RGB.
const OF_PLANES = [...INKS, 'ycbcr', 'rgb', ...SPIFF_ONLY] as const;

export type OwnColorSpace = (typeof OF_PLANES)[number];

const isAmong = <Space extends ColorSpace>(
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

export function ownColors(image: Described): Pick<Layout, 'colorSpace' | 'invertedInk'> {
  // Decoded RGBA, like that of an ImageData, is in a clamped array.
  const info = kindOf(image.data) === 'Uint8ClampedArray' ? undefined : image.info;
  const colorSpace = image.colorSpace ?? info?.colorSpace;
  if (!isAmong(image.planes ? OF_PLANES : INKS, colorSpace)) return {};
  const knowsInk = isInk(colorSpace) && isInk(info?.colorSpace);
  return { colorSpace, invertedInk: knowsInk ? info.invertedInk : undefined };
}

const wantsSamplesAsGiven = ({ colorSpace, spiff }: EncodeOptions) =>
  colorSpace === 'unknown' || spiff?.colorSpace !== undefined;

/** The options, with what the image's own colour space implies. */
export function settleColors({ colorSpace: own }: Layout, options: EncodeOptions): EncodeOptions {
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
  if (format === 'jpeg') return { ...options, colorSpace: colorSpace ?? own };
  return isInk(own) ? { ...options, spiff: { ...spiff, colorSpace: 'cmyk' } } : options;
}

/** In SPIFF 0 is no ink. Elsewhere inks get an Adobe segment, under which 0 is full ink. */
export function mustInvertInk({ invertedInk }: Layout, given: EncodeOptions): boolean {
  return !wantsSamplesAsGiven(given) && invertedInk === (given.container === 'spiff');
}

/** Inverts whole rows, or all the planes, in place. `bytes` is aligned for its samples. */
export function invertInk(bytes: Uint8Array, { bitDepth, colorSpace, planes }: Layout): void {
  const samples =
    bitDepth > 8 ? new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2) : bytes;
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
