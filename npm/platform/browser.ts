// Where a page or worker finds the binaries. Bundlers recognize these exact expressions.

export const locateDecoder = (): URL | Uint8Array => new URL('../decoder.wasm', import.meta.url);
export const locateEncoder = (): URL | Uint8Array => new URL('../encoder.wasm', import.meta.url);
export const locateTools = (): URL | Uint8Array => new URL('../tools.wasm', import.meta.url);

/** The bytes at a location that needs no fetch. */
export const readLocal: (location: string) => Uint8Array | undefined = () => undefined;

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
