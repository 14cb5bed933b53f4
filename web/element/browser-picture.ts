// A file in a format that only the browser reads, shown from the bytes that were fetched.
import { StillcodecError } from '../../npm/error.js';
import type { Size } from '../../npm/options/rect.js';
import type { Download } from './download.js';
import { layerOf, type Layer } from './layer.js';

export interface BrowserPicture extends Layer {
  size: Size;
}

const SVG = /^image\/svg\+xml\b/i;
const MOST_ARGUMENTS = 2 ** 13;

// An element can be dropped without being told.
const urls = new FinalizationRegistry((url: string) => URL.revokeObjectURL(url));

/** Without a type that could run a script, as "Open image in new tab" visits the URL. */
const typeFor = (claimed: string) =>
  /^image\/[\w.-]+$/.test(claimed) ? claimed : 'application/octet-stream';

/** Such a URL has no origin, which makes it safe for SVG. */
function dataUrlFor(bytes: Uint8Array, claimedType: string): string {
  const type = SVG.test(claimedType) ? 'image/svg+xml' : typeFor(claimedType);
  let text = '';
  for (let start = 0; start < bytes.length; start += MOST_ARGUMENTS) {
    text += String.fromCharCode(...bytes.subarray(start, start + MOST_ARGUMENTS));
  }
  return `data:${type};base64,${btoa(text)}`;
}

const imageOf = (src: string) => Object.assign(new Image(), { alt: '', src });

/** Unlike a blob: URL, a data: URL loads in time for a print that has begun. */
export function imageAtOnce(bytes: Uint8Array, type: string): Layer {
  return layerOf(imageOf(dataUrlFor(bytes, type)));
}

/** An <img> also plays animations. */
async function asImage(bytes: Uint8Array, type: string): Promise<BrowserPicture> {
  const url = SVG.test(type)
    ? dataUrlFor(bytes, type)
    : URL.createObjectURL(new Blob([bytes as BlobPart], { type: typeFor(type) }));
  const image = imageOf(url);
  if (url.startsWith('blob:')) urls.register(image, url);
  await new Promise((resolve, reject) =>
    Object.assign(image, { onload: resolve, onerror: reject }),
  );
  // An SVG need not have a size. This is the one that CSS then gives it.
  const size = { width: image.naturalWidth || 300, height: image.naturalHeight || 150 };
  return { ...layerOf(image, () => URL.revokeObjectURL(url)), size };
}

/** For a page whose Content Security Policy keeps blob: URLs from <img>. */
async function asCanvas(bytes: Uint8Array): Promise<BrowserPicture> {
  const bitmap = await createImageBitmap(new Blob([bytes as BlobPart]));
  const size = { width: bitmap.width, height: bitmap.height };
  const canvas = Object.assign(document.createElement('canvas'), size);
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { ...layerOf(canvas), size };
}

/** `refusal` is what the decoder said. It is thrown if the browser cannot do better. */
export async function openInBrowser(download: Download, refusal: Error): Promise<BrowserPicture> {
  if (!(refusal instanceof StillcodecError) || refusal.code !== 'unrecognized') throw refusal;
  await download.ending;
  if (download.failure) throw download.failure;
  const bytes = download.bytes();
  try {
    return await asImage(bytes, download.type).catch(() => asCanvas(bytes));
  } catch {
    throw refusal;
  }
}
