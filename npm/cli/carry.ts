// What of a source picture an output can hold.
import { presetOf } from '../encode/jpeg/process.js';
import type { EncodeOptions, Resolution } from '../index.js';
import { inverted, withDepth, withoutInk } from './formats/raster.js';
import type { Raster, RowSource, Shape } from './formats/raster.js';

export const isJpeg = ({ format = 'jpeg' }: EncodeOptions) => format === 'jpeg';

const presetFor = ({ process }: EncodeOptions) => (process ? presetOf(process) : undefined);
const isLossless = (options: EncodeOptions) =>
  options.lossless ?? presetFor(options)?.flags.lossless ?? false;

/** The DCT takes 8 or 12 bits. Few programs open 12, so only a 12-bit source gets them unasked. */
export function depthFor(sourceDepth: number, options: EncodeOptions): number {
  if (options.format === 'raw' && options.container === 'tiff' && sourceDepth > 1) {
    return sourceDepth > 8 ? 16 : 8;
  }
  if (!isJpeg(options)) return sourceDepth;
  if (isLossless(options)) return sourceDepth === 1 ? 8 : sourceDepth;
  return presetFor(options)?.bitDepth ?? (sourceDepth === 12 ? 12 : 8);
}

// JFIF takes whole numbers, and only beside grey, YCbCr or four components.
function resolutionFor(source: RowSource, options: EncodeOptions): Resolution | undefined {
  const { resolution } = source.metadata;
  if (!resolution || options.container === 'spiff') return resolution;
  if (options.container === 'tiff') {
    return Math.max(resolution.x, resolution.y) <= 65535 ? resolution : undefined;
  }
  const { channels } = source;
  const space = options.colorSpace ?? (channels === 3 && isLossless(options) ? 'rgb' : undefined);
  const [x, y] = [Math.round(resolution.x), Math.round(resolution.y)];
  const hasJfif = options.container !== 'none' && space !== 'rgb' && channels !== 2 && channels < 5;
  const fits = Math.min(x, y) >= 1 && Math.max(x, y) <= 65535;
  return hasJfif && fits ? { x, y, unit: resolution.unit } : undefined;
}

export interface Plan {
  shape: Shape;
  options: EncodeOptions;
  /** Makes a band of the source into one of `shape`. */
  adapt: (band: Raster) => Raster;
}

export function planFor(source: RowSource, asked: EncodeOptions, bitDepth: number): Plan {
  const isCmyk = source.channels === 4;
  const isTiff = asked.container === 'tiff';
  const holdsColors = isJpeg(asked) || (isTiff && asked.format === 'raw');
  const colorSpace = asked.colorSpace ?? (isCmyk && holdsColors ? 'cmyk' : undefined);
  const keepsInk = colorSpace === 'cmyk' || colorSpace === 'ycck';
  const losesInk = isCmyk && !keepsInk && colorSpace !== 'unknown';
  const isAdobe = keepsInk && asked.container !== 'spiff' && !isTiff;

  // A profile describes the source's channels.
  const changesChannels = losesInk || (colorSpace === 'gray' && source.channels > 1);
  const { icc, exif, xmp, iptc, orientation } = source.metadata;
  const resolution = resolutionFor(source, asked);
  const carried = {
    icc: changesChannels || !holdsColors ? undefined : icc,
    exif: isTiff ? undefined : exif,
    xmp,
    iptc,
    resolution,
    colorSpace,
  };
  // As a decoded image has them, so that the encoder writes the turn that is left, and no other.
  const described = orientation && {
    look: { orientation: orientation.needed, converted: false },
    info: { orientation: orientation.stored },
  };

  const channels = bitDepth === 1 ? 1 : losesInk ? 3 : source.channels;
  return {
    shape: { width: source.width, height: source.height, channels, bitDepth, ...described },
    options: isJpeg(asked) || isTiff ? { ...carried, ...asked } : asked,
    adapt: (band) =>
      withDepth(losesInk ? withoutInk(band) : isAdobe ? inverted(band) : band, bitDepth),
  };
}
