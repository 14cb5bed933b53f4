export type { Background } from './background.js';
export { encodeComposite, type Composite, type CompositeTile } from './composite.js';
export { encode, encodeSync, encodeTables } from './encode.js';
export type { FaxEncodeOptions } from './fax-options.js';
export type { EncodeInput, InterleavedInput, PlanarInput, Samples, Shape } from './input.js';
export type { JbigEncodeOptions } from './jbig-options.js';
export type { ScanOptions } from './jpeg/coding.js';
export type {
  QualityMap,
  QualityRegion,
  RefineOptions,
  StageOptions,
  Subsampling,
  TilingOptions,
} from './jpeg/options.js';
export type { EncodeOptions, TiffOptions } from './options.js';
export { encodePages, type PageInput } from './pages.js';
export { createEncoder, encodeStream, type Encoder, type Rows } from './stream.js';
