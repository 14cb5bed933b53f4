// Where a page or worker finds the binaries. Bundlers recognize the `new URL` expressions.
import type { Inflater } from '../tiff/inflate.js';

/** A URL, the bytes, or the compiled module. */
export type Location = string | object;

const located = (url: URL): Location => url.href;

/**
 * Before version 8, Vite's development server moves this script and leaves its assets behind. Only
 * the server knows where the package is. `name` is the path of `url` within dist/.
 */
export async function relocate(url: string, name: string): Promise<string> {
  const [, base] = /^(.*?)\/(?:@fs\/.*\/)?node_modules\/\.vite\//.exec(url) ?? [];
  if (!base) return url;
  const asset = `${base}/@id/stillcodec/decoder.wasm?import&url`;
  const found = (await import(/* @vite-ignore */ /* webpackIgnore: true */ asset)) as {
    default: string;
  };
  return new URL(name, new URL(found.default, base)).href;
}

export const locateDecoder = () => located(new URL('../decoder.wasm', import.meta.url));
export const locateEncoder = () => located(new URL('../encoder.wasm', import.meta.url));
export const locateColor = () => located(new URL('../color.wasm', import.meta.url));
export const locateTiff = () => located(new URL('../tiff.wasm', import.meta.url));
export const locateTools = () => located(new URL('../tools.wasm', import.meta.url));

export interface InflaterLoader {
  /** Undefined if it could not be loaded, which matters only to a TIFF page in Deflate. */
  value?: Inflater;
  isSettled: boolean;
  load(): Promise<void>;
}

// To a bundler the script is an asset, like the binaries. It could not split a worker for import().
export const inflater: InflaterLoader = {
  isSettled: false,
  async load() {
    try {
      const url = await relocate(new URL('../inflate.js', import.meta.url).href, 'inflate.js');
      this.value = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)) as Inflater;
    } catch {
      this.value = undefined;
    }
    this.isSettled = true;
  },
};

/** The bytes at a location that needs no fetch. */
export const readLocal: (location: string) => Uint8Array | undefined = () => undefined;

/** An array that may hold anything, where that is quicker to get than one of zeros. */
export const allocateDirty: (length: number) => Uint8Array | undefined = () => undefined;

/** Room for more bytes than should stay in memory. */
export interface TemporaryFile {
  append(bytes: Uint8Array): Promise<void>;
  read(start: number, end: number): Promise<Uint8Array>;
  /** Removes it. */
  close(): Promise<void>;
}

/** Undefined where there is no file system to write to. */
export const openTemporaryFile = (): Promise<TemporaryFile | undefined> =>
  Promise.resolve(undefined);
