// The decoder module, as bindings/decoder/ exports it.
import glue from 'glue:decoder';
import type { Status } from '../error.js';
import type { Info, SpiffInfo } from '../info.js';
import type { Limits } from '../options/limits.js';
import type { Rect } from '../options/rect.js';
import { decoderBinary } from '../wasm/binaries.js';
import { WasmModule, type Handle } from '../wasm/module.js';

export interface RawOptions {
  output: number;
  colorSpace: number;
  scaleShift: number;
  region?: Rect;
  idct: number;
  orient?: boolean;
  strict?: boolean;
  headersOnly: boolean;
  limits?: Limits;
  formats: object;
}

export interface RawInfo extends Pick<
  Info,
  'width' | 'height' | 'channels' | 'bitDepth' | 'invertedInk' | 'orientation' | 'layers'
> {
  format: number;
  container: number;
  colorSpace: number;
  /** Horizontal and vertical, in turn. */
  sampling: Uint8Array;
  resolution?: { x: number; y: number; unit: number };
  tiling?: { type: number; tileWidth: number; tileHeight: number };
  jpeg?: Pick<Info, 'process' | 'progressive' | 'lossless' | 'arithmetic' | 'hierarchical'>;
  spiff?: Omit<SpiffInfo, 'entries'>;
}

export const FAILED = -1;
export const STAGE_DONE = 1;
export const FINISHED = 2;

export interface RawDecoder extends Handle {
  readTables(tables: Uint8Array): Status;
  /** The address at which to write `count` bytes, or 0. */
  extendInput(count: number): number;
  closeInput(): void;
  /** 0 if it needs input, or one of the constants above. */
  advance(): number;
  /** 0 or FAILED. */
  render(): number;
  error(): Status;
  stageKind(): number;
  stageIndex(): number;
  bytesConsumed(): number;
  peakMemory(): number;
  info(): RawInfo;
  warning(index: number): Status;
  metadata(index: number): { kind: number; tag: number; data: Uint8Array } | undefined;
}

interface DecoderExports {
  /** `output` is the object that bindings/decoder/script_sink.h calls. */
  createDecoder(options: RawOptions, output: object): RawDecoder | null;
}

export const decoderModule = new WasmModule<DecoderExports>(decoderBinary, glue);
