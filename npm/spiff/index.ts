export type { SpiffEntry, SpiffScan, SpiffText, SpiffThumbnail } from './entry.js';
export type { SpiffOptions } from './options.js';
export { thumbnailFile } from './thumbnail.js';
