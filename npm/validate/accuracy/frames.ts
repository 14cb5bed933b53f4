// The coefficients or samples of a JPEG stream, as the validator's entropy decoder reads them.
import { perform, tools } from '../../wasm/tools.js';
import type { Finding } from '../validate.js';

export interface Point {
  x: number;
  y: number;
}

export interface PlaneShape {
  id: number;
  sampling: Point;
  width: number;
  height: number;
}

export interface CodedComponent extends PlaneShape {
  /** Blocks or samples in a row of `values`. */
  unitsAcross: number;
  /** 64 quantized coefficients for each block, or the samples modulo 2^16. */
  values: Int16Array;
  /** Q_SCALE for each block, which is 16 without variable quantization. */
  scales: Uint8Array;
  /** Absent in a lossless frame. */
  steps?: Uint16Array;
}

export interface CodedFrame {
  precision: number;
  lossless: boolean;
  differential: boolean;
  expansion: Point;
  refinedAt?: Point;
  tileAt?: Point;
  tileScale?: Point;
  components: CodedComponent[];
}

export interface CodedStream {
  /** The components of the whole image. */
  planes: PlaneShape[];
  frames: CodedFrame[];
  findings: Finding[];
  process: number;
}

export async function readFrames(stream: Uint8Array): Promise<CodedStream> {
  await tools.load();
  return perform('validate', stream, { frames: true }) as CodedStream;
}

/** The step of coefficient `k` of a block, in sixteenths (T.84 A.2). */
export const scaledStep = ({ steps, scales }: CodedComponent, block: number, k: number) =>
  (steps?.[k] ?? 1) * (k === 0 ? 16 : scales[block]);
