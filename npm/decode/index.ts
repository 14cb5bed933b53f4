export { decode, decodeProgressive, decodeSync, probe } from './decode.js';
export { createDecoder, type Decoder } from './decoder.js';
export type { DecodeOptions, Fit } from './options.js';
export type { Source } from '../source.js';
export type { FaxDecodeOptions, JbigDecodeOptions } from './bilevel-options.js';
