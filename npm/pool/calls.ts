// A call of a pool as a request for a worker: checked, read, and with the modules that it needs.
import { checkOptions as checkDecodeOptions, type DecodeOptions } from '../decode/options.js';
import { checkShape, type EncodeInput, type PlanarInput } from '../encode/input.js';
import { checkOptions as checkEncodeOptions } from '../encode/options.js';
import { badArgument } from '../error.js';
import { asBytes } from '../bytes.js';
import { checkOptions as checkTranscodeOptions } from '../rewrite/transcode.js';
import { isTiff } from '../tiff/module.js';
import { colorBinary, decoderBinary, encoderBinary, tiffBinary } from '../wasm/binaries.js';
import type { Binary } from '../wasm/binary.js';
import { readWhole } from '../whole-source.js';
import type { Parcel } from '../workers/jobs.js';
import type { Call, Request } from './service.js';

/** The options are checked at once. The input is not touched before its turn. */
export interface Order {
  signal?: AbortSignal;
  read: () => Promise<Parcel<Request>>;
}

async function pack(
  call: Call,
  binaries: Binary[],
  transfer?: ArrayBufferLike,
): Promise<Parcel<Request>> {
  await Promise.all(binaries.map((binary) => binary.load()));
  const modules = Object.fromEntries(binaries.map((binary) => [binary.name, binary.get()]));
  return { value: { ...call, modules }, transfer: transfer && [transfer] };
}

/** A message would copy the whole buffer of a view, and a transfer would take it from the caller. */
async function readOwn(...args: Parameters<typeof readWhole>): Promise<Uint8Array> {
  const bytes = await readWhole(...args);
  return asBytes(args[0]) ? new Uint8Array(bytes) : bytes;
}

export function orderDecode(source: unknown, given: unknown): Order {
  const { signal, ...options } = checkDecodeOptions(given);
  if (options.into) {
    throw badArgument('into cannot be filled by a pool, whose results are transferred');
  }
  async function read() {
    const input = await readOwn(source, { limits: options.limits, signal });
    const binaries = [!options.format && isTiff(input) ? tiffBinary : decoderBinary];
    if (options.convertTo) binaries.push(colorBinary);
    return pack(
      { name: 'decode', input, options: options as DecodeOptions },
      binaries,
      input.buffer,
    );
  }
  return { signal, read };
}

export function orderTranscode(source: unknown, given: unknown): Order {
  const { signal, ...options } = checkTranscodeOptions(given ?? {}, 'options');
  async function read() {
    const input = await readOwn(source, { limits: options.limits, signal });
    return pack({ name: 'transcode', input, options }, [encoderBinary], input.buffer);
  }
  return { signal, read };
}

// An ImageData keeps these on its prototype, and another object may have methods too.
const OF_IMAGE = [
  'width',
  'height',
  'channels',
  'bitDepth',
  'data',
  'planes',
  'colorSpace',
  'info',
  'look',
];

export function orderEncode(image: EncodeInput, given: unknown): Order {
  checkShape(image);
  const { signal } = checkEncodeOptions(given);
  const options = { ...(given as object), signal: undefined };
  const fields = OF_IMAGE.map((key) => [key, image[key as keyof EncodeInput]]);
  const input = Object.fromEntries(fields) as EncodeInput &
    Partial<PlanarInput> & { data?: unknown };
  async function read() {
    // A detached buffer is named here, as a message could not carry it.
    for (const each of Array.isArray(input.planes) ? input.planes : [input]) {
      asBytes((Object(each) as typeof input).data);
    }
    return pack({ name: 'encode', input, options }, [encoderBinary]);
  }
  return { signal, read };
}
