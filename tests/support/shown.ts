// What a browser's own decoder makes of files.
import { launchChromium } from './browser.js';

// Runs in the page. A string crosses to the test far faster than an array of numbers.
async function pixelsOf(bytes: number[]): Promise<string> {
  const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
  if (!context) throw new Error('the page has no 2D canvas');
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height).data.join();
}

/** The RGBA samples of each file. */
export async function shownByChromium(files: Uint8Array[]): Promise<number[][]> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const shown = await Promise.all(files.map((file) => page.evaluate(pixelsOf, [...file])));
    return shown.map((samples) => samples.split(',').map(Number));
  } finally {
    await browser.close();
  }
}
