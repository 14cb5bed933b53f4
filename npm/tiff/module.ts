// The decoder module that also reads TIFF. It is loaded when the first such file shows itself.
import glue from 'glue:decoder';
import { inflater } from '#platform';
import type { DecoderExports } from '../decode/binding.js';
import { tiffBinary } from '../wasm/binaries.js';
import { WasmModule } from '../wasm/module.js';
import type { Inflater } from './inflate.js';

export interface TiffExports extends DecoderExports {
  setInflater(inflater?: Inflater): void;
}

export const SIGNATURE_BYTES = 4;

export function isTiff([a, b, c, d]: Uint8Array): boolean {
  const version = a === 0x49 && d === 0 ? c : a === 0x4d && c === 0 ? d : 0;
  return a === b && (version === 42 || version === 43);
}

export const tiffModule = /* @__PURE__ */ new WasmModule<TiffExports>(tiffBinary, glue);

export async function loadTiff(source?: unknown): Promise<void> {
  await Promise.all([tiffBinary.load(source), inflater.load()]);
}

export const isTiffLoaded = () => tiffBinary.loaded && inflater.isSettled;
