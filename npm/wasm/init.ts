import { inflater } from '#platform';
import { kindOf } from '../bytes.js';
import * as check from '../options/checks.js';
import { colorBinary, decoderBinary, encoderBinary, tiffBinary, toolsBinary } from './binaries.js';

/** A URL (in Node also a path), a Response, the bytes, or a compiled WebAssembly.Module. */
export type WasmSource = string | object;

/** The modules to load. `true` stands for the packaged file. */
export interface WasmSources {
  /** For decoding JPEG, SPIFF, JBIG and fax. */
  decoder?: WasmSource | true;
  /** For encoding and `transcode`. */
  encoder?: WasmSource | true;
  /** For `validate`, the accuracy checks and H.263. */
  tools?: WasmSource | true;
  /** For `convertTo`. */
  color?: WasmSource | true;
  /** For decoding TIFF. */
  tiff?: WasmSource | true;
}

/**
 * Loads WebAssembly ahead of its first use, or from a place of the caller's choice.
 * One source, or none, means the decoder. A module that is loaded stays as it is.
 */
export async function init(wasm?: WasmSources | WasmSource): Promise<void> {
  const source = await Promise.resolve(wasm);
  if (kindOf(source) !== 'Object') return decoderBinary.load(source);

  const any = (value: unknown) => value as WasmSource | true;
  const fields = { decoder: any, encoder: any, tools: any, color: any, tiff: any };
  const sources = check.object<WasmSources>(fields)(source, 'wasm');
  await Promise.all(
    [decoderBinary, encoderBinary, toolsBinary, colorBinary, tiffBinary].map(async (binary) => {
      const chosen = await Promise.resolve(sources[binary.name as keyof WasmSources]);
      if (chosen !== undefined) await binary.load(chosen === true ? undefined : chosen);
      if (chosen !== undefined && binary === tiffBinary) await inflater.load();
    }),
  );
}
