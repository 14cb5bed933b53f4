// The directory of a file with a SPIFF tile index (T.84 F.2.3.2.14).
//
// The index is a bare list of offsets. The first tile of a level gives that level's grid, and so
// the entry at which the next level starts. To spare a request for each level, the rest of the
// pyramid is guessed as soon as possible, and the guess is tested on the count and the last level.
import { numberAt, placementOf, type Header, type Placement } from '../syntax.js';
import type { Directory } from './directory.js';
import type { FileBytes } from './file-bytes.js';
import { countTiles, fits, levelOf, type Level } from './levels.js';

// Holds the headers of a tile, even with tables of its own.
export const TILE_HEAD_BYTES = 1024;
const MAX_LEVELS = 64;

export class UnusableIndex extends Error {
  constructor(
    fault: string,
    readonly offset: number,
  ) {
    super(`the tile index ${fault}`);
  }
}

async function readOffsets(
  file: FileBytes,
  header: Header,
  maxBytes: number,
  signal?: AbortSignal,
) {
  const { start, count } = header.index as NonNullable<Header['index']>;
  if (4 * count > maxBytes) {
    throw new UnusableIndex(`of ${count} entries is over limits.maxMetadata`, start);
  }
  const list = await file.read(start, start + 4 * count, signal);
  if (list.length < 4 * count) throw new UnusableIndex('is cut short', start);
  const offsets = new Uint32Array(count).map((_, entry) => numberAt(list, 4 * entry, 4));
  if (offsets[0] !== header.end) throw new UnusableIndex('does not start at the first tile', start);
  const disorder = offsets.findIndex((offset, entry) => offset <= offsets[entry - 1]);
  if (disorder >= 0) throw new UnusableIndex('is not in rising order', start + 4 * disorder);
  return offsets;
}

/** The levels after `last`, if each doubles the one before and keeps its tiles' size. */
function guessRest(header: Header, last: Level): Level[] {
  const { tileWidth, tileHeight, columns, rows, scaleX, scaleY } = last;
  if (columns * rows === 1 || scaleX !== scaleY || !Number.isInteger(Math.log2(scaleX))) return [];
  // In a direction with one tile, the level does not show how large a tile can be.
  const side = Math.max(tileWidth, tileHeight);
  const size = { width: columns > 1 ? tileWidth : side, height: rows > 1 ? tileHeight : side };
  return Array.from({ length: Math.log2(scaleX) }, (_, step) => {
    const scale = scaleX / 2 ** (step + 1);
    return levelOf(header, { ...size, scaleX: scale, scaleY: scale });
  });
}

type HeadReader = (entry: number) => Promise<Placement>;

/** In the order of the file. */
async function findLevels(header: Header, offsets: Uint32Array, headOf: HeadReader) {
  const levels: Level[] = [];
  for (let entry = 0; entry < offsets.length; entry = countTiles(levels)) {
    const tile = await headOf(entry);
    const level = levelOf(header, tile);
    const coarser = levels.at(-1);
    const isFiner = !coarser || level.scaleX * level.scaleY < coarser.scaleX * coarser.scaleY;
    if (!isFiner || !fits(tile, level, 0) || levels.push(level) > MAX_LEVELS) {
      throw new UnusableIndex(`has no start of a level at entry ${entry}`, offsets[entry]);
    }
    const rest = guessRest(header, level);
    const finest = rest.at(-1);
    if (finest && countTiles([...levels, ...rest]) === offsets.length) {
      const first = await headOf(offsets.length - countTiles([finest]));
      if (fits(first, finest, 0)) return [...levels, ...rest];
    }
  }
  const finest = levels[levels.length - 1];
  if (countTiles(levels) === offsets.length && finest.scaleX * finest.scaleY === 1) return levels;
  throw new UnusableIndex(`has ${offsets.length} entries, which do not fill the image`, offsets[0]);
}

/** Throws UnusableIndex if the index does not agree with the file. */
export async function readIndex(
  file: FileBytes,
  header: Header,
  maxBytes: number,
  signal?: AbortSignal,
): Promise<Directory> {
  const offsets = await readOffsets(file, header, maxBytes, signal);
  const inFileOrder = await findLevels(header, offsets, async (entry) => {
    const start = offsets[entry];
    const { syntax } = await file.tile(start, TILE_HEAD_BYTES, (tile) => tile.described, signal);
    if (!syntax?.described) {
      throw new UnusableIndex(`has an entry, ${entry}, that is at no tile`, start);
    }
    const placement = placementOf(syntax, header);
    if (placement.scaleX * placement.scaleY === 0) {
      throw new UnusableIndex('leads to a tile of scale 0', start);
    }
    return placement;
  });
  const levels = inFileOrder.toReversed();
  const firsts = levels.map((_, level) => countTiles(levels.slice(level + 1)));
  return {
    levels,
    warnings: [],
    locate(level, number) {
      const entry = firsts[level] + number;
      const start = offsets[entry];
      // Nothing says where the last tile ends. It is probably like the one before.
      const next = offsets.at(entry + 1) ?? start + 2 * (start - (offsets.at(entry - 1) ?? 0));
      return { start, length: Math.min(Math.max(next - start + 2, 64), file.longestGuess) };
    },
  };
}
