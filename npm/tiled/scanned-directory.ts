// The directory of a file without a usable index, from one pass over all of it.
import { StillcodecError, type Problem, type Warning } from '../error.js';
import {
  inspectTile,
  placementOf,
  writeTable,
  type Header,
  type Placement,
  type TileSyntax,
} from '../syntax.js';
import type { Directory, TileLocation } from './directory.js';
import type { FileBytes } from './file-bytes.js';
import { fits, levelOf, type Level } from './levels.js';

const READ_AHEAD = 2 ** 20;
const MAX_WARNINGS = 16;
// About what a tile's record takes.
const RECORD_BYTES = 256;

type Found = Placement & TileLocation;

async function* tilesOf(file: FileBytes, start: number, signal?: AbortSignal) {
  let bytes = file.head.subarray(start);
  for (let ended = false; ;) {
    const syntax = inspectTile(bytes);
    if (!syntax?.length && !ended && (syntax || bytes.length < 32)) {
      const length = bytes.length + Math.max(READ_AHEAD, bytes.length);
      bytes = await file.extend(bytes, start, start + length, signal);
      ended = bytes.length < length;
      continue;
    }
    if (!syntax) return;
    const length = syntax.length ?? bytes.length;
    yield { syntax, start, length };
    start += length;
    bytes = bytes.subarray(length);
  }
}

/** Follows the tables that tiles leave behind, as the streams of T.84 Annex G rely on. */
class Inheritance {
  private readonly segments = new Map<number, Uint8Array>();

  /** Returns what the tile takes from earlier ones. */
  add({ borrowed, tables }: TileSyntax): Uint8Array[] {
    const taken = [...borrowed].flatMap((slot) => this.segments.get(slot) ?? []);
    for (const [slot, table] of tables) this.segments.set(slot, writeTable(slot, table));
    return taken;
  }
}

/** The grid is that of the largest tile, so that it survives the loss of the first. */
function gridOf(header: Header, tiles: Found[]): Level {
  const largest = (side: 'width' | 'height') =>
    tiles.reduce((most, tile) => Math.max(most, tile[side]), 0);
  const corner = tiles.find(({ x, y }) => x === 0 && y === 0);
  return levelOf(
    header,
    corner ?? { ...tiles[0], width: largest('width'), height: largest('height') },
  );
}

function placeTiles(level: Level, tiles: Found[], warn: (fault: Problem) => void) {
  // The convention for offsets is the one that puts more tiles on the grid.
  const numbering = (unitX: number, unitY: number) =>
    tiles.map((tile) => {
      const [column, row] = [tile.x / unitX / level.tileWidth, tile.y / unitY / level.tileHeight];
      const inGrid = column < level.columns && row < level.rows;
      const number = row * level.columns + column;
      return inGrid &&
        Number.isInteger(column) &&
        Number.isInteger(row) &&
        fits(tile, level, number)
        ? number
        : -1;
    });
  const strays = (numbers: number[]) => numbers.filter((number) => number < 0).length;
  const [own, full] = [numbering(1, 1), numbering(level.scaleX, level.scaleY)];
  const numbers = strays(full) < strays(own) ? full : own;

  const placed = new Map<number, TileLocation>();
  tiles.forEach((tile, index) => {
    const number = numbers[index];
    if (number >= 0 && !placed.has(number)) return void placed.set(number, tile);
    const fault = number < 0 ? 'is not on the grid of its level' : 'overlaps another';
    const message = `the tile at ${tile.x}, ${tile.y} ${fault}, and is left out`;
    warn({ code: 'malformed', message, offset: tile.start });
  });
  const missing = level.columns * level.rows - placed.size;
  if (missing > 0) {
    const message = `the level of scale ${level.scaleX} lacks ${missing} of its tiles`;
    warn({ code: 'truncated', message, offset: tiles[0].start });
  }
  return placed;
}

export async function scanFile(
  file: FileBytes,
  header: Header,
  maxMemory: number,
  signal?: AbortSignal,
): Promise<Directory> {
  const warnings: Warning[] = [];
  // Each fault that is found here leaves a tile out.
  const warn = (fault: Problem) =>
    warnings.length < MAX_WARNINGS && warnings.push({ ...fault, pixelsLost: true });
  const inheritance = new Inheritance();
  const groups = new Map<string, Found[]>();
  let count = 0;
  for await (const { syntax, start, length } of tilesOf(file, header.end, signal)) {
    if (++count * RECORD_BYTES > maxMemory) {
      throw new StillcodecError(
        'limit',
        `a list of ${count} tiles is over limits.maxMemory`,
        start,
      );
    }
    const { x, y, width, height, scaleX, scaleY } = placementOf(syntax, header);
    const inherited = inheritance.add(syntax);
    if (!syntax.described || scaleX * scaleY === 0) {
      warn({ code: 'malformed', message: `the tile at ${x}, ${y} has no picture`, offset: start });
      continue;
    }
    const key = `${scaleX} ${scaleY}`;
    const group = groups.get(key) ?? [];
    group.push({ x, y, width, height, scaleX, scaleY, start, length: length + 2, inherited });
    groups.set(key, group);
  }
  if (groups.size === 0) {
    throw new StillcodecError('truncated', 'the file has no tile with a picture', header.end);
  }

  const area = ([{ scaleX, scaleY }]: Found[]) => scaleX * scaleY;
  const sorted = [...groups.values()].sort((a, b) => area(a) - area(b));
  if (area(sorted[0]) > 1) {
    const message = `the pyramid stops at a level of scale ${sorted[0][0].scaleX}`;
    warn({ code: 'truncated', message, offset: sorted[0][0].start });
  }
  const levels = sorted.map((tiles) => gridOf(header, tiles));
  const placed = sorted.map((tiles, level) => placeTiles(levels[level], tiles, warn));
  return { levels, warnings, locate: (level, number) => placed[level].get(number) };
}
