// Making, cutting and comparing pictures, laid out as the 'native' output is.
import type { Rect } from 'stillcodec';

export interface Picture {
  width: number;
  height: number;
  channels: number;
  /** 1 means rows packed as in PBM. */
  bitDepth: number;
  data: Uint8Array | Uint16Array;
}

/** Numbers in [0, 1) from a 32-bit linear congruential generator. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export interface PictureOptions {
  channels?: number;
  bitDepth?: number;
  seed?: number;
}

/** `shade` gives each sample in [0, 1], and is clamped. */
export function drawPicture(
  width: number,
  height: number,
  { bitDepth = 8, channels = bitDepth === 1 ? 1 : 3 }: PictureOptions,
  shade: (x: number, y: number, channel: number) => number,
): Picture {
  const stride = bitDepth === 1 ? Math.ceil(width / 8) : width * channels;
  const data = new (bitDepth > 8 ? Uint16Array : Uint8Array)(stride * height);
  const top = 2 ** bitDepth - 1;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < channels; channel++) {
        const sample = Math.round(Math.min(1, Math.max(0, shade(x, y, channel))) * top);
        if (bitDepth === 1) data[y * stride + (x >> 3)] |= sample << (7 - (x & 7));
        else data[y * stride + x * channels + channel] = sample;
      }
    }
  }
  return { width, height, channels, bitDepth, data };
}

/** Gradients, hard edges, flat areas and grain, which reach both ends of the range. */
export function makePicture(width: number, height: number, options: PictureOptions = {}): Picture {
  const random = seededRandom(options.seed ?? 1);
  const phase = random() * 100;
  return drawPicture(width, height, options, (x, y, channel) => {
    const wave = Math.sin(x / (23 + 7 * channel) + phase) * Math.cos(y / 31 + channel + phase);
    const edge = (Math.floor((x + y / 3) / 37) + Math.floor(y / 29) + channel) % 3 === 0;
    const grain = 0.12 * Math.max(0, Math.sin((x + 2 * y) / 97 + 1)) * (random() - 0.5);
    return 0.42 + 0.45 * wave + (edge ? 0.2 : 0) + grain;
  });
}

export function makeNoise(width: number, height: number, options: PictureOptions = {}): Picture {
  return drawPicture(width, height, options, seededRandom(options.seed ?? 1));
}

/** The same picture with an opaque fourth channel. */
export function withAlpha(picture: Picture): Picture {
  const { width, height, bitDepth, data: rgb } = picture;
  const data = new (bitDepth > 8 ? Uint16Array : Uint8Array)(width * height * 4);
  for (let from = 0, to = 0; to < data.length; to++) {
    data[to] = to % 4 === 3 ? 2 ** bitDepth - 1 : rgb[from++];
  }
  return { ...picture, channels: 4, data };
}

export function crop(picture: Picture, { x, y, width, height }: Rect): Picture {
  const { channels, bitDepth } = picture;
  const data = new (picture.data.BYTES_PER_ELEMENT > 1 ? Uint16Array : Uint8Array)(
    width * height * channels,
  );
  for (let row = 0; row < height; row++) {
    const start = ((y + row) * picture.width + x) * channels;
    data.set(picture.data.subarray(start, start + width * channels), row * width * channels);
  }
  return { width, height, channels, bitDepth, data };
}

/** In decibels. */
export function psnr(actual: Picture, expected: Picture): number {
  const { length } = expected.data;
  if (actual.data.length !== length) {
    throw new Error(`${actual.data.length} samples, not ${length}`);
  }
  let sum = 0;
  for (let index = 0; index < length; index++) {
    sum += (actual.data[index] - expected.data[index]) ** 2;
  }
  return 10 * Math.log10(((2 ** expected.bitDepth - 1) ** 2 * length) / sum);
}
