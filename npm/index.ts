/**
 * Decoding, encoding, lossless edits, reading tiles and validation.
 *
 * @module stillcodec
 */
export * from './decode/index.js';
export * from './encode/index.js';
export type {
  Image,
  ImageFor,
  Look,
  Output,
  PlanarImage,
  Plane,
  RgbaData,
  SampleData,
  SampleType,
  Stage,
  Update,
} from './image.js';
export type {
  ColorSpace,
  Info,
  Resolution,
  Sampling,
  SpiffInfo,
  TiffInfo,
  Tiling,
} from './info.js';
export { StillcodecError, type ErrorCode, type Warning } from './error.js';
export type { Limits, LimitsOption } from './options/limits.js';
export type { Rect, Size } from './options/rect.js';
export { init, type WasmSource, type WasmSources } from './wasm/init.js';
export * from './tiled/index.js';
export * from './validate/index.js';
export * from './spiff/index.js';
export * from './rewrite/index.js';
export * from './pool/index.js';
