// Where a page or worker finds the binaries. Bundlers recognize these exact expressions.

export const locateDecoder = (): URL | Uint8Array => new URL('../decoder.wasm', import.meta.url);
export const locateEncoder = (): URL | Uint8Array => new URL('../encoder.wasm', import.meta.url);
export const locateTools = (): URL | Uint8Array => new URL('../tools.wasm', import.meta.url);

/** The bytes at a location that needs no fetch. */
export const readLocal: (location: string) => Uint8Array | undefined = () => undefined;
