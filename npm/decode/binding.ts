// The decoder module, as bindings/decoder/ exports it.
import glue from 'glue:decoder';
import type { Status, Warning } from '../error.js';
import type { Info, SpiffInfo } from '../info.js';
import type { Limits } from '../options/limits.js';
import type { Rect } from '../options/rect.js';
import type { RawEntry } from '../spiff/entry.js';
import { decoderBinary } from '../wasm/binaries.js';
import { WasmModule } from '../wasm/module.js';

/** The bits of `switches`, from the lowest, as in bindings/decoder/decoder.cpp. */
export type Switches = [
  asCoded: boolean,
  orient: boolean | undefined,
  strict: boolean | undefined,
  headersOnly: boolean,
  toFirstData: boolean,
  cornell: boolean | undefined,
  predictor6: boolean | undefined,
];

/** The options that every decode has. They cross as arguments, which is faster than by name. */
export type RawSettings = [
  output: number,
  colorSpace: number,
  scaleShift: number,
  idct: number,
  switches: number,
];

/** The options that most decodes lack. */
export interface RawExtras {
  region?: Rect;
  limits?: Limits;
  formats?: object;
  fit?: object;
  /** The object that bindings/decoder/script_converter.h calls. */
  converter?: object;
  icc?: Uint8Array;
}

export interface RawInfo extends Pick<Info, 'bitPlanes' | 'tiff' | 'pages' | 'alpha'> {
  /** A flag is 0 or 1. */
  basics: [
    format: number,
    container: number,
    width: number,
    height: number,
    bitDepth: number,
    colorSpace: number,
    invertedInk: number,
    orientation: Info['orientation'],
    layers: number,
    isJpeg: number,
    process: number,
    progressive: number,
    lossless: number,
    arithmetic: number,
    hierarchical: number,
    hasResolution: number,
    x: number,
    y: number,
    unit: number,
  ];
  /** Horizontal and vertical, in turn. */
  sampling: number[];
  tiling?: { type: number; tileWidth: number; tileHeight: number };
  spiff?: Omit<SpiffInfo, 'entries'>;
}

export const FAILED = -1;

/** The address of a C++ decoder. */
export type Handle = number;

/** The names with an underscore are plain exports, and the others are bound by Embind. */
export interface DecoderExports {
  /** `output` is the object that bindings/decoder/script_sink.h calls. Gives 0 without memory. */
  open(output: object, extras: RawExtras | undefined, ...settings: RawSettings): Handle;
  /** Gives the most working memory that the decoder held. */
  _close_decoder(decoder: Handle): number;
  readTables(decoder: Handle, tables: Uint8Array): Status;
  /** The address at which to write `count` bytes, or 0. */
  _extend_input(decoder: Handle, count: number): number;
  _close_input(decoder: Handle): void;
  /** An index into PROGRESS, or FAILED. */
  _advance(decoder: Handle): number;
  /** 0 or FAILED. */
  _render(decoder: Handle): number;
  /** 1 if there is more, 0 or FAILED. */
  _render_part(decoder: Handle): number;
  _stage_kind(decoder: Handle): number;
  _stage_index(decoder: Handle): number;
  _bytes_consumed(decoder: Handle): number;
  error(decoder: Handle): Warning | undefined;
  info(decoder: Handle): RawInfo;
  _warning_count(decoder: Handle): number;
  warning(decoder: Handle, index: number): Warning;
  _metadata_count(decoder: Handle): number;
  /** Only a SPIFF entry has more than `kind` and `data`. */
  metadata(decoder: Handle, index: number): RawEntry & { kind: number };
}

export const decoderModule = new WasmModule<DecoderExports>(decoderBinary, glue);
