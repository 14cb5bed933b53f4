export type { OpenTiledOptions, RegionOptions, TileOptions } from './options.js';
export type { Level } from './levels.js';
export type { RangeReader, TiledSource } from './reader.js';
export { openTiled, type TiledImage } from './tiled-image.js';
