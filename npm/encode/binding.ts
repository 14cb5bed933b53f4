// The encoder module, as bindings/encoder/ exports it.
import glue from 'glue:encoder';
import type { Status } from '../error.js';
import type { Limits } from '../options/limits.js';
import { encoderBinary } from '../wasm/binaries.js';
import { WasmModule, type Handle } from '../wasm/module.js';
import { performIn, type Operation } from '../wasm/operation.js';
import type { Layout } from './input.js';

/** Bytes over a buffer of their own, as Blob and Response want. */
export type Encoded = ReturnType<Uint8Array['slice']>;

/** The keys that bindings/encoder/encoder.cpp reads. */
export interface RawOptions {
  format: number;
  jpeg?: object;
  jbig?: object;
  fax?: object;
  spiff?: object;
  tiff?: object;
  maxBytes?: number;
  mayExceedQuality?: boolean;
  mayEndEarly?: boolean;
  spooled?: boolean;
}

/** A range of what an encoder has written. */
export interface Piece {
  /** Undefined for a tile that was coded elsewhere. */
  offset?: number;
  length: number;
}

export interface RawEncoder extends Handle {
  start(layout: Layout, options: RawOptions): Status;
  /** In place of start(). */
  writeTables(layout: Layout, options: RawOptions): Status;
  reserveInput(size: number): Status;
  inputAddress(): number;
  /** Takes `size` bytes from the input. */
  writeRows(size: number, count: number): Status;
  addOmittedTiles(lengths: number[]): Status;
  /** False if the rest of finish() cannot be divided, or will fail. */
  finishPart(): boolean;
  finish(): Status;
  takeOutput(): Encoded;
  /** Empty unless `spooled` has let the encoder write out of order. */
  fileOrder(): Piece[];
}

type Rewriting = 'transcode' | 'wrapInSpiff' | 'spiffToJfif' | 'linkTiffPages';

interface EncoderExports extends Record<Rewriting, Operation> {
  createEncoder(limits: Limits | undefined): RawEncoder | null;
}

export const encoderModule = new WasmModule<EncoderExports>(encoderBinary, glue);

/** Makes one file of another, in a module that has been loaded. */
export function rewrite(name: Rewriting, file: Uint8Array, request?: object): Encoded {
  return (performIn(encoderModule, name, file, request) as { bytes: Encoded }).bytes;
}
