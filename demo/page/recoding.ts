// Encodes a picture again, on a worker.
import { createPool, StillcodecError } from 'stillcodec';
import { EXTENSIONS, isLossless, MODES } from './modes.js';

export interface Order {
  file: Blob;
  /** Places in MODES and EXTENSIONS. */
  mode: number;
  extension: number;
  quality: number;
  spiff: boolean;
}

/** For a file of the default tune at this quality, and a perceptual one of its size. */
export interface Comparison {
  file: Blob;
  quality: number;
}

const { decode, encode } = createPool({ workers: 1 });

// A pyramid is taken at the first level that is no larger.
const MAX_PIXELS = 2 ** 25;

async function decodeByBrowser(file: Blob) {
  const bitmap = await createImageBitmap(file);
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  if (!context) throw new Error('the picture is too large for a canvas');
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.drawImage(bitmap, 0, 0);
  return { width, height, data: context.getImageData(0, 0, width, height).data };
}

async function pixelsOf(file: Blob) {
  for (let scale = 1; ; scale /= 2) {
    try {
      return await decode(file, { orient: true, scale, limits: { maxPixels: MAX_PIXELS } });
    } catch (error) {
      if (!(error instanceof StillcodecError)) throw error;
      if (error.code === 'unrecognized') return decodeByBrowser(file);
      if (error.code !== 'limit' || scale <= 1 / 8) throw error;
    }
  }
}

export async function compareTunes({ file, quality }: Comparison): Promise<Blob[]> {
  const image = await pixelsOf(file);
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
  const image = await pixelsOf(order.file);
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
