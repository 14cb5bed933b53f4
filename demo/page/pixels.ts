// The pixels of any file that a visitor may give: from the codec on a worker, or else the browser.
import {
  createPool,
  StillcodecError,
  type DecodeOptions,
  type Size,
  type Warning,
} from 'stillcodec';

export const codec = createPool({ workers: 1 });

// A pyramid is taken at the first level that is no larger.
const MAX_PIXELS = 2 ** 25;

export function contextOf({ width, height }: Size): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('the picture is too large for a canvas');
  return context;
}

async function decodeByBrowser(file: Blob, { fit }: DecodeOptions) {
  const bitmap = await createImageBitmap(file);
  const shares = [
    (fit?.width ?? Infinity) / bitmap.width,
    (fit?.height ?? Infinity) / bitmap.height,
  ];
  const reduced = (side: number) => Math.max(1, Math.round(side * Math.min(1, ...shares)));
  const [width, height] = [reduced(bitmap.width), reduced(bitmap.height)];
  const context = contextOf({ width, height });
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  return { width, height, data, warnings: [] as Warning[] };
}

/** They are upright. */
export async function pixelsOf(file: Blob, options: DecodeOptions<'rgba'> = {}) {
  for (let scale = 1; ; scale /= 2) {
    try {
      const limits = { maxPixels: MAX_PIXELS };
      return await codec.decode(file, { ...options, orient: true, scale, limits });
    } catch (error) {
      if (!(error instanceof StillcodecError)) throw error;
      if (error.code === 'unrecognized') {
        return decodeByBrowser(file, options).catch(() => Promise.reject(error));
      }
      if (error.code !== 'limit' || scale <= 1 / 8) throw error;
    }
  }
}
