// An open page of a TIFF file, from which any strips or tiles can be cut as an excerpt.
import { CHUNK_STATES } from '../enums.js';
import type { Warning } from '../error.js';
import type { Info } from '../info.js';
import type { Rect, Size } from '../options/rect.js';
import { loadTiff } from '../tiff/module.js';
import type { Batch, Piece } from './feed.js';
import type { FileBytes } from './file-bytes.js';
import type { Level } from './levels.js';
import type { OpenTiledOptions } from './options.js';
import { TiffSurvey, type ChunkPlace, type StoredLevel } from './tiff-survey.js';
import type { OpenFile } from './tiled-file.js';

// What is fetched together, before any of it is decoded.
const BATCH_BYTES = 2 ** 23;
const BATCH_CHUNKS = 1024;
// `fit` may have JPEG decoded at an eighth, and widens its region to whole pixels of that.
const ALIGNMENT = 8;

/** One number for both sides, unless the copy has plainly been reduced by another than a whole one. */
function scaleOf(full: Size, copy: Size): number {
  const side = full.width >= full.height ? 'width' : 'height';
  const ratio = full[side] / copy[side];
  const fits = (scale: number) => Math.abs(full[side] / scale - copy[side]) < 1;
  return [2 ** Math.round(Math.log2(ratio)), Math.round(ratio)].find(fits) ?? ratio;
}

function levelOf(full: Size, { width, height, chunkWidth, chunkHeight }: StoredLevel): Level {
  const scale = scaleOf(full, { width, height });
  const [tileWidth, tileHeight] = [Math.min(chunkWidth, width), Math.min(chunkHeight, height)];
  const [columns, rows] = [Math.ceil(width / tileWidth), Math.ceil(height / tileHeight)];
  return { width, height, scaleX: scale, scaleY: scale, tileWidth, tileHeight, columns, rows };
}

/** In the order in which the decoder takes them. */
function* chunksUnder(level: Level, planes: number, area: Rect): Generator<number> {
  const { columns, rows, tileWidth, tileHeight } = level;
  const span = (start: number, length: number, step: number, count: number) => [
    Math.floor((start - (start % ALIGNMENT)) / step),
    Math.min(Math.ceil((Math.ceil((start + length) / ALIGNMENT) * ALIGNMENT) / step), count),
  ];
  const [left, right] = span(area.x, area.width, tileWidth, columns);
  const [top, bottom] = span(area.y, area.height, tileHeight, rows);
  for (let row = top; row < bottom; row++) {
    for (let plane = 0; plane < planes; plane++) {
      for (let column = left; column < right; column++) {
        yield (plane * rows + row) * columns + column;
      }
    }
  }
}

/** What comes before a chunk in an excerpt. See src/tiff/decode/excerpt.h. */
function recordOf(index: number, place: ChunkPlace, length: number): Uint8Array {
  const record = new DataView(new ArrayBuffer(20));
  record.setUint32(0, index);
  record.setUint32(4, length < place.length ? CHUNK_STATES.indexOf('cut') : place.state);
  record.setBigUint64(8, BigInt(place.offset));
  record.setUint32(16, length);
  return new Uint8Array(record.buffer);
}

export class TiffFile implements OpenFile {
  readonly levels: Level[];
  readonly keepsOffsets = true;
  readonly close: () => void;

  static async open(file: FileBytes, options: OpenTiledOptions): Promise<TiffFile> {
    await loadTiff();
    const survey = new TiffSurvey(file, options);
    try {
      const { info, levels, fault } = await survey.read(options.signal);
      const warnings = fault ? [{ ...fault, pixelsLost: false }] : [];
      return new TiffFile(info, warnings, file, survey, levels);
    } catch (error) {
      survey.close();
      throw error;
    }
  }

  private constructor(
    readonly info: Info,
    readonly warnings: Warning[],
    private readonly file: FileBytes,
    private readonly survey: TiffSurvey,
    private readonly stored: StoredLevel[],
  ) {
    this.levels = stored.map((level) => levelOf(info, level));
    this.close = survey.close;
  }

  async *excerpt(level: number, area: Rect, signal?: AbortSignal): AsyncGenerator<Batch> {
    const { head, planes } = this.stored[level];
    const indexes = chunksUnder(this.levels[level], planes, area);
    let before: Piece[] = [{ bytes: head, offset: 0 }];
    for (let next = indexes.next(); !next.done; before = []) {
      const batch: [number, ChunkPlace][] = [];
      for (
        let bytes = 0;
        !next.done && bytes < BATCH_BYTES && batch.length < BATCH_CHUNKS;
        next = indexes.next()
      ) {
        const place = await this.survey.locate(level, next.value, signal);
        batch.push([next.value, place]);
        bytes += place.length;
      }
      const chunks = await Promise.all(
        batch.map(([index, place]) => this.cut(index, place, signal)),
      );
      yield { pieces: [...before, ...chunks.flat()], last: next.done === true };
    }
  }

  private async cut(index: number, place: ChunkPlace, signal?: AbortSignal): Promise<Piece[]> {
    const { offset, length } = place;
    const bytes =
      length > 0 ? await this.file.read(offset, offset + length, signal) : new Uint8Array(0);
    return [recordOf(index, place, bytes.length), bytes].map((bytes) => ({ bytes, offset }));
  }
}
