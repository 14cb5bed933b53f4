// Uncompressed pictures, and the conversions that file formats ask of them.
import type { Rgb } from '../../encode/background.js';
import type { Resolution, Shape as ShapeOrDefaults } from '../../index.js';

const WHITE: Rgb = [255, 255, 255];

export type Samples = Uint8Array | Uint16Array;

export type Shape = Required<ShapeOrDefaults>;

/** Laid out as the 'native' output is: 1 bit means packed rows in which 1 is black. */
export interface Raster extends Shape {
  data: Samples;
  /** The last channel is opacity. Only the writers of PNG and PAM take such a raster. */
  alpha?: boolean;
}

export interface Metadata {
  icc?: Uint8Array;
  exif?: Uint8Array;
  xmp?: Uint8Array;
  iptc?: Uint8Array;
  resolution?: Resolution;
  /** Of a decoded picture: the turn that its file asked for, and the one that it still needs. */
  orientation?: { stored: number; needed: number };
}

/** A picture that arrives from the top, some rows at a time. Four channels are CMYK. */
export interface RowSource extends Shape {
  metadata: Metadata;
  /** Of the TIFF that it is one of. */
  pages?: number;
  bands: AsyncIterable<Raster> | Iterable<Raster>;
}

export const maxOf = (bitDepth: number) => 2 ** bitDepth - 1;

export function createSamples(length: number, bitDepth: number): Samples {
  return bitDepth > 8 ? new Uint16Array(length) : new Uint8Array(length);
}

export function bytesOf(data: ArrayBufferView): Buffer {
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

/** Stretches samples of 0 to `max` over the range of `bitDepth` bits. */
export function stretch(samples: Samples, max: number, bitDepth: number): Samples {
  const top = maxOf(bitDepth);
  const result = createSamples(samples.length, bitDepth);
  for (let index = 0; index < result.length; index++) {
    result[index] = (samples[index] * top) / max + 0.5;
  }
  return result;
}

/** Packs one sample for each pixel into rows of bits. Those equal to `black` become 1. */
export function packBits(samples: Samples, width: number, black: number): Uint8Array {
  const stride = Math.ceil(width / 8);
  const packed = new Uint8Array((samples.length / width) * stride);
  for (let from = 0, row = 0; from < samples.length; row += stride) {
    for (let x = 0; x < width; x++) {
      if (samples[from++] === black) packed[row + (x >> 3)] |= 0x80 >> (x & 7);
    }
  }
  return packed;
}

function unpackBits({ width, height, data }: Raster, bitDepth: number): Samples {
  const stride = Math.ceil(width / 8);
  const white = maxOf(bitDepth);
  const samples = createSamples(width * height, bitDepth);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if ((data[y * stride + (x >> 3)] & (0x80 >> (x & 7))) === 0) samples[y * width + x] = white;
    }
  }
  return samples;
}

/** A depth of 1 is a threshold at mid-grey, and gives one channel. */
export function withDepth(raster: Raster, bitDepth: number): Raster {
  if (raster.bitDepth === bitDepth) return raster;
  if (raster.bitDepth === 1) return { ...raster, bitDepth, data: unpackBits(raster, bitDepth) };
  const source = bitDepth === 1 ? withChannels(raster, 1) : raster;
  const data = stretch(source.data, maxOf(raster.bitDepth), bitDepth);
  return { ...source, bitDepth, data: bitDepth === 1 ? packBits(data, raster.width, 0) : data };
}

/** Adobe's JPEG files have 0 for full ink, where PAM has it for none. */
export function inverted(raster: Raster): Raster {
  const max = maxOf(raster.bitDepth);
  return { ...raster, data: raster.data.map((sample) => max - sample) };
}

/** CMYK as RGB, without a profile. */
export function withoutInk(raster: Raster): Raster {
  const { data: ink, width, height, bitDepth } = raster;
  const max = maxOf(bitDepth);
  const data = createSamples(width * height * 3, bitDepth);
  for (let at = 0, to = 0; to < data.length; at += 4) {
    for (let channel = 0; channel < 3; channel++) {
      data[to++] = ((max - ink[at + channel]) * (max - ink[at + 3])) / max + 0.5;
    }
  }
  return { ...raster, channels: 3, data };
}

/** Between grey and RGB, or from RGBA without its alpha. The depth is above 1. */
export function withChannels(raster: Raster, channels: 1 | 3): Raster {
  const { data: from, channels: step } = raster;
  if (step === channels) return raster;
  const [green, blue] = step < 3 ? [0, 0] : [1, 2];
  const data = createSamples(raster.width * raster.height * channels, raster.bitDepth);
  for (let at = 0, to = 0; to < data.length; at += step) {
    if (channels === 1) {
      data[to++] = 0.299 * from[at] + 0.587 * from[at + green] + 0.114 * from[at + blue] + 0.5;
    } else {
      data[to++] = from[at];
      data[to++] = from[at + green];
      data[to++] = from[at + blue];
    }
  }
  return { ...raster, channels, data };
}

/** Lays a picture whose last channel is alpha over a colour, and keeps its first `channels`. */
export function layOver(raster: Raster, channels: number, background = WHITE): Raster {
  const { data: from, channels: step } = raster;
  const max = maxOf(raster.bitDepth);
  const [red, green, blue] = background;
  const levels = channels === 3 ? background : [0.299 * red + 0.587 * green + 0.114 * blue];
  const behind = Array.from(
    { length: channels },
    (_, index) => ((levels[index] ?? levels[0]) * max) / 255,
  );
  const data = createSamples(raster.width * raster.height * channels, raster.bitDepth);
  for (let at = 0, to = 0; to < data.length; at += step) {
    const opacity = from[at + step - 1] / max;
    for (let channel = 0; channel < channels; channel++) {
      data[to++] = behind[channel] + (from[at + channel] - behind[channel]) * opacity + 0.5;
    }
  }
  return { ...raster, channels, data, alpha: false };
}

export const opaque = (raster: Raster, background?: Rgb) =>
  raster.alpha ? layOver(raster, raster.channels - 1, background) : raster;

const BAND_SAMPLES = 1 << 21;

/** Enough rows to work on quickly, and few enough to show progress. */
export function rowsPerBand({ width, channels }: Shape): number {
  return Math.ceil(BAND_SAMPLES / (width * channels));
}

export function* bandsOf(raster: Raster): Generator<Raster> {
  const stride = raster.data.length / raster.height;
  for (let top = 0, step = rowsPerBand(raster); top < raster.height; top += step) {
    const height = Math.min(step, raster.height - top);
    yield { ...raster, height, data: raster.data.subarray(top * stride, (top + height) * stride) };
  }
}

export function toRowSource(raster: Raster, metadata: Metadata): RowSource {
  const { width, height, channels, bitDepth } = raster;
  return { width, height, channels, bitDepth, metadata, bands: bandsOf(raster) };
}
