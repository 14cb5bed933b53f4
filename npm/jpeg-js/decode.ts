import { decodeSync, probeSync } from '../decode/decode.js';
import type { DecodeOptions as OwnOptions } from '../decode/options.js';
import { StillcodecError, type Warning } from '../error.js';
import { hasAdobeTransform } from '../syntax.js';
import type { Image } from '../image.js';
import { toBuffer, toBytes, type BufferLike, type RawImageData } from './buffers.js';

export interface DecodeOptions {
  /** Gives a Uint8Array instead of a Buffer. */
  useTArray?: boolean;
  /** Whether the components are YCbCr (or YCCK). By default the file says. */
  colorTransform?: boolean;
  /** False gives RGB. */
  formatAsRGBA?: boolean;
  /** False refuses a file that has any fault. */
  tolerantDecoding?: boolean;
  /** Default 100. */
  maxResolutionInMP?: number;
  /** Default 512. */
  maxMemoryUsageInMB?: number;
}

export interface Decoded<T> extends RawImageData<T> {
  /** The EXIF, as jpeg-js gives it. */
  exifBuffer: Uint8Array | undefined;
  /** Absent if the file has none. */
  comments?: string[];
}

const MB = 2 ** 20;

// Callers match the words of jpeg-js's errors.
const exceeded = (words: string, excess: number, unit: string) =>
  new StillcodecError('limit', `${words} ${Math.max(Math.ceil(excess), 1)}${unit}`);
const tooManyPixels = (excess = 0) =>
  exceeded('maxResolutionInMP limit exceeded by', excess / 1e6, 'MP');
const tooMuchMemory = (excess = 0) =>
  exceeded('maxMemoryUsageInMB limit exceeded by at least', excess / MB, 'MB');

function translate(file: Uint8Array, options: DecodeOptions): OwnOptions {
  const info = probeSync(file);
  const { colorTransform, maxResolutionInMP = 100, maxMemoryUsageInMB = 512 } = options;
  const pixels = info.width * info.height;
  const maxPixels = maxResolutionInMP * 1e6;
  if (pixels > maxPixels) throw tooManyPixels(pixels - maxPixels);
  // Unlike maxMemory, that limit counts the output.
  const maxMemory = maxMemoryUsageInMB * MB - 4 * pixels;
  if (maxMemory < 0) throw tooMuchMemory(-maxMemory);

  const own: OwnOptions = { limits: { maxPixels, maxMemory } };
  if (options.tolerantDecoding === false) own.strict = true;
  // In jpeg-js, an Adobe segment that names a transform outranks `colorTransform`.
  if (colorTransform !== undefined && !hasAdobeTransform(file)) {
    if (info.channels === 3) own.colorSpace = colorTransform ? 'ycbcr' : 'rgb';
    if (info.channels === 4) own.colorSpace = colorTransform ? 'ycck' : 'cmyk';
  }
  return own;
}

/**
 * This result has no place for warnings, and half a picture must not pass for a whole one. Like
 * jpeg-js, this excuses a scan that ends cleanly between two restart intervals.
 */
function cutIn({ warnings }: Image): Warning | undefined {
  const endsCleanly = !warnings.some(({ message }) => message.includes('stray bytes follow'));
  const cuts = warnings.filter(({ code, pixelsLost }) => pixelsLost && code === 'truncated');
  return cuts.find(({ message }) => !(endsCleanly && message.endsWith('a restart marker is due')));
}

function decodeRgba(bytes: Uint8Array, options: DecodeOptions): Image {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) {
    throw new StillcodecError('unrecognized', 'SOI not found', 0);
  }
  try {
    const image = decodeSync(bytes, translate(bytes, options));
    const cut = cutIn(image);
    if (cut) throw new StillcodecError(cut.code, cut.message, cut.offset);
    return image;
  } catch (error) {
    const { message } = error as Error;
    if (message.includes('limits.maxPixels')) throw tooManyPixels();
    throw message.includes('limits.maxMemory') ? tooMuchMemory() : error;
  }
}

function withoutAlpha(rgba: Uint8Array): Uint8Array {
  const rgb = new Uint8Array((rgba.length / 4) * 3);
  for (let from = 0, to = 0; to < rgb.length; from++) {
    rgb[to++] = rgba[from++];
    rgb[to++] = rgba[from++];
    rgb[to++] = rgba[from++];
  }
  return rgb;
}

// jpeg-js keeps the second zero of "Exif\0\0".
function toExifBuffer(exif: Uint8Array): Uint8Array {
  const padded = new Uint8Array(exif.length + 1);
  padded.set(exif, 1);
  return padded;
}

/** Decodes a JPEG to RGBA, at once. */
export function decode(
  jpegData: BufferLike,
  options: DecodeOptions & {
    /** Gives a Uint8Array instead of a Buffer. */
    useTArray: true;
  },
): Decoded<Uint8Array>;
/** Decodes a JPEG to RGBA in a Buffer, at once. */
export function decode(jpegData: BufferLike, options?: DecodeOptions): Decoded<Buffer>;
export function decode(jpegData: BufferLike, given?: DecodeOptions): Decoded<Uint8Array> {
  const options = { ...given };
  const { width, height, data, info } = decodeRgba(toBytes(jpegData), options);
  const rgba = new Uint8Array(data.buffer);
  const pixels = options.formatAsRGBA === false ? withoutAlpha(rgba) : rgba;
  return {
    width,
    height,
    exifBuffer: info.exif && toExifBuffer(info.exif),
    data: options.useTArray ? pixels : toBuffer(pixels),
    ...(info.comments.length > 0 && { comments: info.comments }),
  };
}
