export { thumbnailFile, toJfif, toSpiff, type ToSpiffOptions } from './convert.js';
export type { SpiffEntry, SpiffScan, SpiffText, SpiffThumbnail } from './entry.js';
export type { SpiffOptions } from './options.js';
