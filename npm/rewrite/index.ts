export { toJfif } from './to-jfif.js';
export { toSpiff, type ToSpiffOptions } from './to-spiff.js';
export type { Edits } from './edits.js';
export { transcode, type Transcoded, type TranscodeOptions } from './transcode.js';
