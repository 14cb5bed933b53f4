// Starting the peers that need it, once, when a row first asks.
import { createRequire } from 'node:module';

export const require = createRequire(import.meta.url);

export function once<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= create());
}

/** On one thread and without its cache of results, like the other contenders. */
export const loadVips = once(async () => {
  const vips = await (await import('wasm-vips')).default({ dynamicLibraries: [] });
  vips.concurrency(1);
  vips.Cache.max(0);
  return vips;
});

export const loadSharp = once(async () => {
  const { default: sharp } = await import('sharp');
  sharp.concurrency(1);
  sharp.cache(false);
  return sharp;
});
