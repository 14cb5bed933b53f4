// The script's half of bindings/decoder/script_converter.h. It carries a profile and pixels between
// the decoder's memory and that of the colour module, bindings/color/.
import { COLOR_TARGETS, DEVICE_SPACES } from '../enums.js';
import { colorBinary } from '../wasm/binaries.js';
import { WasmModule, type Instance } from '../wasm/module.js';

export type ColorTarget = (typeof COLOR_TARGETS)[number];

export interface Conversion {
  /** False if there was none, and the pixels were taken for sRGB. */
  usedProfile: boolean;
  /** That of the result, where it needs one. */
  profile?: Uint8Array;
}

interface ColorExports {
  _initialize(): void;
  color_create(target: number): number;
  color_destroy(session: number): void;
  color_room(session: number, bytes: number): number;
  color_open(session: number, profileBytes: number, ...request: number[]): number;
  color_problem(session: number): number;
  color_convert(session: number, from: number, to: number, count: number): number;
  color_profile(session: number): number;
}

interface Loader {
  instantiateWasm(imports: WebAssembly.Imports, receive: () => void): ColorExports;
}

function glue(module: object): void {
  const ignore = () => undefined;
  const imports = { env: { emscripten_notify_memory_growth: ignore } };
  Object.assign(module, (module as Loader).instantiateWasm(imports, ignore))._initialize();
}

export const colorModule = new WasmModule<ColorExports>(colorBinary, glue);

// Pixels cross in batches that stay in the fastest cache.
const BATCH_PIXELS = 4096;
const MAX_PIXEL_BYTES = 8;
const BATCH_BYTES = BATCH_PIXELS * MAX_PIXEL_BYTES;

/** WebAssembly calls open() and convert(), which never throw. */
export class Converter {
  /** Set once the pixels are sure to be in the target's colours. */
  outcome?: Conversion;

  private readonly color = colorModule.get();
  private readonly wasm = this.color.exports;
  private session = 0;
  private room = 0;
  private fromBytes = 0;
  private toBytes = 0;

  constructor(
    private readonly decoder: Instance<unknown>,
    private readonly target: ColorTarget,
  ) {}

  open(icc: number, length: number, requestAt: number, problem: number, size: number): number {
    const { wasm, color, decoder } = this;
    const session = (this.session = wasm.color_create(COLOR_TARGETS.indexOf(this.target)));
    const own = session && wasm.color_profile(session);
    this.room = own && wasm.color_room(session, Math.max(length, 2 * BATCH_BYTES));
    if (!this.room) return -1;

    color.heap.set(decoder.heap.subarray(icc, icc + length), this.room);
    const request = new Uint32Array(decoder.heap.buffer, requestAt, 6);
    const answer = wasm.color_open(session, length, ...request);
    if (answer < 0) {
      const at = wasm.color_problem(session);
      decoder.heap.set(color.heap.subarray(at, at + size), problem);
      return answer;
    }
    const bytesAt = (index: number) => request[index] * Math.ceil(request[index + 1] / 8);
    [this.fromBytes, this.toBytes] = [bytesAt(2), bytesAt(4)];
    // No profile is needed for sRGB, nor for grey, which is the same in both targets.
    const isGray = DEVICE_SPACES[request[0]] === 'gray' || request[4] === 1;
    const end = own + new DataView(color.heap.buffer).getUint32(own);
    const profile = this.target === 'srgb' || isGray ? undefined : color.heap.slice(own, end);
    this.outcome = { usedProfile: length > 0, profile };
    return answer;
  }

  convert(from: number, to: number, count: number): boolean {
    const { room, fromBytes, toBytes } = this;
    const [outer, inner] = [this.decoder.heap, this.color.heap];
    const result = fromBytes === toBytes ? room : room + BATCH_BYTES;
    for (let done = 0; done < count; done += BATCH_PIXELS) {
      const pixels = Math.min(BATCH_PIXELS, count - done);
      const start = from + done * fromBytes;
      inner.set(outer.subarray(start, start + pixels * fromBytes), room);
      this.wasm.color_convert(this.session, room, result, pixels);
      outer.set(inner.subarray(result, result + pixels * toBytes), to + done * toBytes);
    }
    return true;
  }

  close(): void {
    this.wasm.color_destroy(this.session);
    this.session = 0;
    colorModule.trim();
  }
}
