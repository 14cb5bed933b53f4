import type { Warning } from '../error.js';
import type { Level } from './levels.js';

export interface TileLocation {
  /** The offset of its DTT. */
  start: number;
  /** Of the tile and the marker after it. It may be a guess. */
  length: number;
  /** Segments with the tables that it takes from earlier tiles. Undefined if they are unknown. */
  inherited?: Uint8Array[];
}

/** Where the tiles of a file are. */
export interface Directory {
  /** From the finest to the coarsest. */
  levels: Level[];
  /** Undefined if the file lacks the tile. */
  locate(level: number, number: number): TileLocation | undefined;
  warnings: Warning[];
}
