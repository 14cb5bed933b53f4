export { StillcodecError, type ErrorCode, type Warning } from './error.js';
export type { Limits } from './options/limits.js';
export type { Rect } from './options/rect.js';
export { init, type WasmSource, type WasmSources } from './wasm/init.js';
