// Encodes a picture again, on a worker.
import { EXTENSIONS, isLossless, MODES } from './modes.js';
import { codec, pixelsOf } from './pixels.js';
import type { FaxOptions } from './raw-fax.js';

export interface Original {
  file: Blob;
  fax?: FaxOptions;
}

export interface Order extends Original {
  /** Places in MODES and EXTENSIONS. */
  mode: number;
  extension: number;
  quality: number;
  spiff: boolean;
}

/** For a file of the default tune at this quality, and a perceptual one of its size. */
export interface Comparison extends Original {
  quality: number;
}

const { encode } = codec;

export async function compareTunes({ file, fax, quality }: Comparison): Promise<Blob[]> {
  const image = await pixelsOf(file, fax);
  const usual = await encode(image, { quality, progressive: true });
  const tuned = await encode(image, {
    tune: 'perceptual',
    progressive: true,
    maxBytes: usual.length,
  });
  return [usual, tuned].map((bytes) => new Blob([bytes], { type: 'image/jpeg' }));
}

export async function fulfil(order: Order): Promise<Blob> {
  const mode = MODES[order.mode];
  const image = await pixelsOf(order.file, order.fax);
  const { width, height, data: rgba } = image;
  const data = mode.bitDepth === 8 ? rgba : new Uint16Array(rgba).map((v) => (v << 4) | (v >> 4));
  const quality = isLossless(mode) ? undefined : order.quality;
  const bytes = await encode(
    { ...image, data, bitDepth: mode.bitDepth },
    {
      ...mode.options,
      quality,
      ...EXTENSIONS[order.extension].options({ width, height }, quality),
      container: order.spiff ? 'spiff' : undefined,
    },
  );
  return new Blob([bytes]);
}
