// An open file, from which any tiles of a level can be cut as a stream of their own.
import { asBytes } from '../bytes.js';
import { concat } from '../concat.js';
import { probe } from '../decode/decode.js';
import { StillcodecError, type Warning } from '../error.js';
import { withDefaults } from '../options/limits.js';
import type { Info } from '../info.js';
import type { Rect } from '../options/rect.js';
import {
  DTT_BYTES,
  END_OF_IMAGE,
  placementOf,
  slotsIn,
  writeHeader,
  writeTileStart,
  type Header,
} from '../syntax.js';
import type { Directory, TileLocation } from './directory.js';
import type { Batch, Piece } from './feed.js';
import type { FileBytes } from './file-bytes.js';
import { readIndex, TILE_HEAD_BYTES, UnusableIndex } from './indexed-directory.js';
import { fits, tileRect, tilesUnder, type Level } from './levels.js';
import type { OpenTiledOptions } from './options.js';
import { scanFile } from './scanned-directory.js';

// How far reading runs ahead of decoding.
const LOOK_AHEAD_BYTES = 2 ** 24;
const LOOK_AHEAD_TILES = 1024;

export interface OpenFile {
  info: Info;
  levels: Level[];
  warnings: Warning[];
  /** Faults in an excerpt come with the offsets of the file already. */
  keepsOffsets?: boolean;
  close?(): void;
  /** A stream that has the level as its image, and no more of it than `area` needs. */
  excerpt(level: number, area: Rect, signal?: AbortSignal): AsyncGenerator<Batch>;
}

export class TiledFile implements OpenFile {
  readonly levels: Level[];
  readonly warnings: Warning[];
  private readonly headers: Uint8Array[] = [];
  private scanned?: Promise<Directory>;

  static async open(file: FileBytes, header: Header, options: OpenTiledOptions) {
    const { tables, limits, signal } = options;
    for (const slot of slotsIn(asBytes(tables) ?? new Uint8Array(0))) header.slots.add(slot);
    const first = await file.tile(header.end, TILE_HEAD_BYTES, (tile) => tile.described, signal);
    const start = concat([file.head.subarray(0, header.end), first.bytes]);
    const info = await probe(start, { tables, limits, signal });
    const { maxMemory, maxMetadata } = withDefaults(limits);
    const scan = (stop?: AbortSignal) => scanFile(file, header, maxMemory, stop);
    let directory;
    try {
      directory = await (header.index
        ? readIndex(file, header, maxMetadata, signal)
        : scan(signal));
    } catch (error) {
      if (!(error instanceof UnusableIndex)) throw error;
      const { message, offset } = error;
      if (options.strict) throw new StillcodecError('malformed', message, offset);
      directory = await scan(signal);
      directory.warnings.unshift({ code: 'malformed', message, offset, pixelsLost: false });
    }
    // The headers show only the coarsest level.
    const [{ tileWidth, tileHeight }] = directory.levels;
    info.tiling &&= { ...info.tiling, tileWidth, tileHeight };
    info.layers = directory.levels.length;
    return new TiledFile(info, file, header, directory, scan);
  }

  private constructor(
    readonly info: Info,
    private readonly file: FileBytes,
    private readonly header: Header,
    private readonly directory: Directory,
    private readonly scan: () => Promise<Directory>,
  ) {
    ({ levels: this.levels, warnings: this.warnings } = directory);
  }

  async *excerpt(level: number, area: Rect, signal?: AbortSignal): AsyncGenerator<Batch> {
    const ahead: { pieces: Promise<Piece[]>; length: number }[] = [];
    const located = this.locateAll(level, area);
    let next = located.next();
    if (next.done) {
      const message = `level ${level} has no tile at ${area.x}, ${area.y}`;
      throw new StillcodecError('truncated', message);
    }
    const header = (this.headers[level] ??= writeHeader(this.header, this.levels[level]));
    let before: Piece[] = [{ bytes: header, offset: 0, madeUp: true }];
    for (let waiting = 0; ;) {
      // Tiles are asked for in bursts, so that they can share requests.
      const isLow = waiting < LOOK_AHEAD_BYTES / 2 && ahead.length < LOOK_AHEAD_TILES / 2;
      while (isLow && !next.done && waiting < LOOK_AHEAD_BYTES && ahead.length < LOOK_AHEAD_TILES) {
        const [number, location] = next.value;
        const pieces = this.cut(level, number, location, signal);
        pieces.catch(() => undefined); // It is awaited in its turn, or not at all.
        ahead.push({ pieces, length: location.length });
        waiting += location.length;
        next = located.next();
      }
      const tile = ahead.shift();
      if (!tile) return;
      waiting -= tile.length;
      const [head, data] = await tile.pieces;
      const pieces = [...before, head, data];
      before = [];
      const last = ahead.length === 0 && next.done === true;
      if (last) {
        pieces.push({ bytes: END_OF_IMAGE, offset: data.offset + data.bytes.length, madeUp: true });
      }
      yield { pieces, last };
    }
  }

  private *locateAll(level: number, area: Rect): Generator<[number, TileLocation]> {
    for (const number of tilesUnder(this.levels[level], area)) {
      const location = this.directory.locate(level, number);
      if (location) yield [number, location];
    }
  }

  private async cut(level: number, number: number, location: TileLocation, signal?: AbortSignal) {
    const { start: offset, length } = location;
    const grid = this.levels[level];
    const { x, y } = tileRect(grid, number);
    const { bytes, syntax } = await this.file.tile(offset, length, () => false, signal);
    if (!syntax || !fits(placementOf(syntax, this.header), grid, number)) {
      const tile = `the tile at ${x}, ${y} of level ${level}`;
      throw bytes.length < length && !syntax?.described
        ? new StillcodecError('truncated', `the file ends before ${tile}`, offset)
        : new StillcodecError(
            'malformed',
            `${tile} is not where it should be: the tile index is wrong, or the file has changed`,
            offset,
          );
    }
    const selfContained = [...syntax.borrowed].every((slot) => this.header.slots.has(slot));
    const inherited =
      location.inherited ?? (selfContained ? [] : await this.inheritedBy(level, number));
    return [
      { bytes: concat([writeTileStart(x, y), ...inherited]), offset, madeUp: true },
      { bytes: bytes.subarray(DTT_BYTES, syntax.length), offset: offset + DTT_BYTES },
    ];
  }

  /** Only a pass over the file can tell which tile last defined a table. All reads share it. */
  private async inheritedBy(level: number, number: number): Promise<Uint8Array[]> {
    this.scanned ??= this.scan().catch((error: unknown) => {
      this.scanned = undefined;
      throw error;
    });
    const directory = await this.scanned;
    return (level < directory.levels.length && directory.locate(level, number)?.inherited) || [];
  }
}
