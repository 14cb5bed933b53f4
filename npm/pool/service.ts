// What a worker of createPool() does.
import { decode } from '../decode/decode.js';
import type { DecodeOptions } from '../decode/options.js';
import { encode } from '../encode/encode.js';
import type { EncodeInput } from '../encode/input.js';
import type { EncodeOptions } from '../encode/options.js';
import { transcode, type TranscodeOptions } from '../rewrite/transcode.js';
import { init, type WasmSources } from '../wasm/init.js';
import { answering, type Parcel } from '../workers/jobs.js';

export type Call =
  | { name: 'decode'; input: Uint8Array; options: DecodeOptions }
  | { name: 'encode'; input: EncodeInput; options: EncodeOptions }
  | { name: 'transcode'; input: Uint8Array; options: TranscodeOptions };

/** It brings the compiled modules that it needs, so a worker has no files to find. */
export type Request = Call & { modules: WasmSources };

async function perform(request: Request): Promise<Parcel<unknown>> {
  await init(request.modules);
  if (request.name === 'decode') {
    const image = await decode(request.input, request.options);
    return { value: image, transfer: [image.data.buffer] };
  }
  if (request.name === 'encode') {
    const bytes = await encode(request.input, request.options);
    return { value: bytes, transfer: [bytes.buffer] };
  }
  const bytes = await transcode(request.input, request.options);
  return { value: { bytes: bytes.subarray(), warnings: bytes.warnings }, transfer: [bytes.buffer] };
}

export const serve = answering(perform);
