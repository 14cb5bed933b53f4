// The half of the browser suites that runs in a page. Times are in milliseconds.
import { decode } from 'stillcodec';
import { createTileSource, type TileSource } from 'stillcodec/openseadragon';
import 'stillcodec/web';

const files = new Map<string, Promise<ArrayBuffer>>();
const blobs = new Map<string, Promise<Blob>>();
const sources = new Map<string, Promise<TileSource>>();

function cached<T>(store: Map<string, T>, key: string, make: () => T): T {
  if (!store.has(key)) store.set(key, make());
  return store.get(key) as T;
}

const bytesOf = (name: string) =>
  cached(files, name, async () => (await fetch(name)).arrayBuffer());

const blobOf = (name: string) => cached(blobs, name, async () => new Blob([await bytesOf(name)]));

async function pixelsByBrowser(file: Blob): Promise<void> {
  const bitmap = await createImageBitmap(file);
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  context?.drawImage(bitmap, 0, 0);
  context?.getImageData(0, 0, bitmap.width, bitmap.height);
  bitmap.close();
}

const DECODERS = {
  stillcodec: async (name: string) => decode(await bytesOf(name)),
  bitmap: async (name: string) => (await createImageBitmap(await blobOf(name))).close(),
  pixels: async (name: string) => pixelsByBrowser(await blobOf(name)),
};

export async function decodeAll(names: string[], way: keyof typeof DECODERS): Promise<void> {
  for (const name of names) await DECODERS[way](name);
}

/** For each round after two to warm up, how many times as long createImageBitmap takes. */
export async function raceBitmap(names: string[], rounds: number): Promise<number[]> {
  const ratios = [];
  for (let round = -2; round < rounds; round++) {
    const times = { stillcodec: 0, bitmap: 0 };
    const ways = ['stillcodec', 'bitmap'] as const;
    for (const way of round % 2 === 0 ? ways : [...ways].reverse()) {
      const start = performance.now();
      await decodeAll(names, way);
      times[way] = performance.now() - start;
    }
    if (round >= 0) ratios.push(times.bitmap / times.stillcodec);
  }
  return ratios;
}

/** Reads every full-size tile, with enough under way to keep the workers busy. */
export async function readTiles(name: string, workers: number): Promise<void> {
  const open = async () => createTileSource(await bytesOf(name), { workers });
  const { image } = await cached(sources, `${name} ${workers}`, open);
  const { columns, rows } = image.levels[0];
  let next = 0;
  const reader = async () => {
    for (let tile; (tile = next++) < columns * rows;) {
      await image.readTile(0, tile % columns, Math.floor(tile / columns));
    }
  };
  await Promise.all(Array.from({ length: 16 }, reader));
}

/**
 * Counts what the browser reports as long tasks. A stall is the wait between the ticks of a timer,
 * which may hold several tasks, and time in which other processes had the cores.
 */
function watchMainThread() {
  if (!PerformanceObserver.supportedEntryTypes.includes('longtask')) {
    throw new Error('this browser does not report long tasks');
  }
  const seen = { longTasks: 0, longestStall: 0 };
  const observer = new PerformanceObserver((list) => (seen.longTasks += list.getEntries().length));
  observer.observe({ type: 'longtask' });
  let last = performance.now();
  const timer = setInterval(() => {
    seen.longestStall = Math.max(seen.longestStall, performance.now() - last);
    last = performance.now();
  }, 1);
  return () => {
    clearInterval(timer);
    observer.disconnect();
    return seen;
  };
}

/** Shows a progressive file in a <still-image> of this CSS width. */
export async function watchLoad(src: string, width: string) {
  const element = Object.assign(document.createElement('still-image'), { src });
  element.style.width = width;
  const first = { bytes: 0, milliseconds: 0 };
  const start = performance.now();
  element.addEventListener('progress', ({ stage, loaded }) => {
    if (stage.index > 0) return;
    Object.assign(first, { bytes: loaded, milliseconds: performance.now() - start });
  });
  const stop = watchMainThread();
  await new Promise((resolve, reject) => {
    element.addEventListener('load', resolve);
    element.addEventListener('error', reject);
    document.body.append(element);
  });
  const milliseconds = performance.now() - start;
  await new Promise((resolve) => setTimeout(resolve, 100));
  return { first, milliseconds, ...stop() };
}

/** Until every picture has loaded and three frames have passed, by when the last has been drawn. */
export async function showGallery(tag: 'still-image' | 'img', sources: string[], hidden: boolean) {
  const stop = watchMainThread();
  const start = performance.now();
  const gallery = Object.assign(document.createElement('div'), { hidden });
  const loads = sources.map((src) => {
    const picture = gallery.appendChild(Object.assign(document.createElement(tag), { src }));
    picture.style.width = '200px';
    return new Promise((onload, onerror) => Object.assign(picture, { onload, onerror }));
  });
  document.body.append(gallery);
  await Promise.all(loads);
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  const milliseconds = performance.now() - start;
  await new Promise((resolve) => setTimeout(resolve, 300));
  return { milliseconds, ...stop() };
}
