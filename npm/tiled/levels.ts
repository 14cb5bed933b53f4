// The resolutions of a tiled image, and their grids (T.84 E.2, E.3).
import type { Rect, Size } from '../options/rect.js';
import type { Placement } from '../syntax.js';

/** One size of a tiled picture. */
export interface Level extends Size {
  /** Pixels of the full resolution in one of this level's, across. */
  scaleX: number;
  /** The same, down. */
  scaleY: number;
  /** Tiles of the last column may be narrower. */
  tileWidth: number;
  /** Tiles of the last row may be lower. */
  tileHeight: number;
  /** The number of tiles across. */
  columns: number;
  /** The number of tiles down. */
  rows: number;
}

/** The level that starts with `tile`. */
export function levelOf(image: Size, tile: Omit<Placement, 'x' | 'y'>): Level {
  const { scaleX, scaleY } = tile;
  const [width, height] = [Math.ceil(image.width / scaleX), Math.ceil(image.height / scaleY)];
  const [tileWidth, tileHeight] = [Math.min(tile.width, width), Math.min(tile.height, height)];
  const [columns, rows] = [Math.ceil(width / tileWidth), Math.ceil(height / tileHeight)];
  return { width, height, scaleX, scaleY, tileWidth, tileHeight, columns, rows };
}

export const countTiles = (levels: readonly Level[]) =>
  levels.reduce((sum, { columns, rows }) => sum + columns * rows, 0);

/** Tiles are numbered in raster order within their level. */
export function tileRect(level: Level, number: number): Rect {
  const x = (number % level.columns) * level.tileWidth;
  const y = Math.floor(number / level.columns) * level.tileHeight;
  const width = Math.min(level.tileWidth, level.width - x);
  return { x, y, width, height: Math.min(level.tileHeight, level.height - y) };
}

/** Offsets count in the level (B.5.3) or in the full image (Table E.4). Either will do. */
export function fits(tile: Placement, level: Level, number: number): boolean {
  const { x, y, width, height } = tileRect(level, number);
  const { scaleX, scaleY } = level;
  return (
    tile.scaleX === scaleX &&
    tile.scaleY === scaleY &&
    tile.width === width &&
    tile.height === height &&
    ((tile.x === x && tile.y === y) || (tile.x === x * scaleX && tile.y === y * scaleY))
  );
}

export function* tilesUnder(level: Level, { x, y, width, height }: Rect): Generator<number> {
  const right = Math.min(Math.ceil((x + width) / level.tileWidth), level.columns);
  const bottom = Math.min(Math.ceil((y + height) / level.tileHeight), level.rows);
  for (let row = Math.floor(y / level.tileHeight); row < bottom; row++) {
    for (let column = Math.floor(x / level.tileWidth); column < right; column++) {
      yield row * level.columns + column;
    }
  }
}
