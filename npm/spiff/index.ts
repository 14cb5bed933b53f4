export type { SpiffEntry, SpiffScan, SpiffText, SpiffThumbnail } from './entry.js';
export type { SpiffOptions } from './options.js';
export { thumbnailFile } from './thumbnail.js';
export { toJfif } from './to-jfif.js';
export { toSpiff, type ToSpiffOptions } from './to-spiff.js';
