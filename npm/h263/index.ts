/**
 * H.263 Annex W. Every function is synchronous: at once in Node, and elsewhere after
 * `await init({ tools: true })`.
 *
 * @module stillcodec/h263
 */
export { StillcodecError, type Warning } from '../error.js';
export { checkIdct, type Idct, type IdctReport } from '../validate/accuracy/idct.js';
export { init } from '../wasm/init.js';
export type { Message } from './message.js';
export { buildPsupp, parsePsupp } from './psupp.js';
export { insertMessages, readMessages, type Insertion, type Picture } from './stream.js';
export { fdct0, idct0, type TransformOptions } from './transforms.js';
