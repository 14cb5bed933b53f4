// Reading parts of a tiled image, without the rest of its file.
import { decodePixels } from '../decode/decode.js';
import { lookOf } from '../decode/look.js';
import type { CheckedOptions } from '../decode/options.js';
import type { Pixels } from '../decode/session.js';
import { badArgument, StillcodecError, toError, type Problem, type Warning } from '../error.js';
import type { Image, ImageFor, Output } from '../image.js';
import type { Info } from '../info.js';
import * as check from '../options/checks.js';
import { withDefaults } from '../options/limits.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import { checkRect, type Rect } from '../options/rect.js';
import { readHeader } from '../syntax.js';
import { isTiff } from '../tiff/module.js';
import { Feed } from './feed.js';
import { FileBytes } from './file-bytes.js';
import { HttpFile } from './http.js';
import { tileRect, type Level } from './levels.js';
import { checkOpenOptions, checkTileOptions } from './options.js';
import type { OpenTiledOptions, RegionOptions, TileOptions } from './options.js';
import { RangeLoader } from './range-loader.js';
import { isUrl, localReader, type TiledSource } from './reader.js';
import { TiffFile } from './tiff-file.js';
import { TiledFile, type OpenFile } from './tiled-file.js';
import { openWhole } from './whole-file.js';

/** An open file, of which only the parts that are asked for are read. */
export interface TiledImage {
  /** At the full resolution. */
  readonly width: number;
  /** At the full resolution. */
  readonly height: number;
  /** From the full resolution down. */
  readonly levels: readonly Level[];
  /** Of the full resolution. SPIFF entries that are stored after the image are not fetched. */
  readonly info: Info;
  /** About the file as a whole, such as a wrong index, or a server that ignores Range. */
  readonly warnings: readonly Warning[];
  /** One tile. Level 0 is the full resolution, and columns and rows count from 0. */
  readTile<O extends Output = 'rgba'>(
    level: number,
    column: number,
    row: number,
    options?: TileOptions<O>,
  ): Promise<ImageFor<O>>;
  /** `rect` is in pixels of the level, after `scale`. It is clipped to the picture. */
  readRegion<O extends Output = 'rgba'>(
    rect: Rect,
    options?: RegionOptions<O>,
  ): Promise<ImageFor<O>>;
  /** Stops all reads and empties the cache. A FileHandle stays open. */
  close(): void;
}

export type StreamDecoder = (
  stream: Uint8Array | AsyncIterable<Uint8Array>,
  options: CheckedOptions,
) => Promise<Pixels>;

function clip(rect: Rect, level: Level, { scale = 1, limits }: CheckedOptions): Rect {
  const [across, down] = [Math.ceil(level.width * scale), Math.ceil(level.height * scale)];
  const width = Math.min(rect.width, across - rect.x);
  const height = Math.min(rect.height, down - rect.y);
  if (width <= 0 || height <= 0) {
    throw badArgument(`the region is outside the picture of ${across} x ${down}`);
  }
  const { maxPixels } = withDefaults(limits);
  if (width * height > maxPixels) {
    const message = `a region of ${width} x ${height} is over limits.maxPixels (${maxPixels})`;
    throw new StillcodecError('limit', message);
  }
  return { ...rect, width, height };
}

/** The pixels after `scale` that start within `rect`. */
function scaleRect({ x, y, width, height }: Rect, scale: number): Rect {
  const [left, top, right, bottom] = [x, y, x + width, y + height].map((n) => Math.ceil(n * scale));
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function imageOf(
  file: OpenFile,
  defaults: CheckedOptions,
  decoder: StreamDecoder,
  close: () => void,
): TiledImage {
  const { info, levels, warnings } = file;
  const checkLevel = (level: unknown) => check.integer(0, levels.length - 1)(level, 'level');

  async function read(level: number, rect: Rect, given: CheckedOptions): Promise<Image> {
    const options = { ...defaults, ...given };
    const region = clip(rect, levels[level], options);
    const area = scaleRect(region, 1 / (options.scale ?? 1));
    const feed = new Feed(file.excerpt(level, area, options.signal));
    const locate = ({ code, message, offset }: Problem) =>
      file.keepsOffsets ? { code, message, offset } : feed.locate({ code, message, offset });
    try {
      // An excerpt has none of the file's metadata.
      const icc = options.convertTo && (options.icc ?? info.icc);
      const stream = await feed.stream();
      const { conversion, ...pixels } = await decoder(stream, { ...options, region, icc });
      const warnings = pixels.warnings.map((warning) => ({
        ...locate(warning),
        pixelsLost: warning.pixelsLost,
      }));
      return Object.assign(pixels, { info, look: lookOf(info, options, conversion), warnings });
    } catch (error) {
      if (error === feed.failure || !(error instanceof StillcodecError)) throw error;
      throw toError({ ...locate(error), pixelsLost: error.pixelsLost }, error);
    }
  }

  async function readTile(level: number, column: number, row: number, options?: TileOptions) {
    const grid = levels[checkLevel(level)];
    check.integer(0, grid.columns - 1)(column, 'column');
    check.integer(0, grid.rows - 1)(row, 'row');
    const checked = checkTileOptions(options);
    const rect = tileRect(grid, row * grid.columns + column);
    return read(level, scaleRect(rect, checked.scale ?? 1), checked);
  }

  async function readRegion(rect: Rect, options: RegionOptions = {}) {
    if (Object(options) !== options) check.reject('options', 'an object', options);
    const { level = 0, ...rest } = options;
    return read(checkLevel(level), checkRect(rect, 'rect'), checkTileOptions(rest));
  }

  const { width, height } = info;
  return { width, height, levels, info, warnings, readTile, readRegion, close } as TiledImage;
}

async function openByFormat(file: FileBytes, options: OpenTiledOptions): Promise<OpenFile> {
  let header;
  while (!header && (await file.extendHead(options.signal))) {
    if (isTiff(file.head)) return TiffFile.open(file, options);
    if (options.page) throw badArgument(`page is ${options.page}, but the file has only page 0`);
    header = readHeader(file.head);
    if (!header && file.head.length > withDefaults(options.limits).maxMetadata) {
      throw new StillcodecError('limit', 'the header is over limits.maxMetadata', file.head.length);
    }
  }
  return typeof header === 'object'
    ? TiledFile.open(file, header, options)
    : openWhole(file, options);
}

async function openFile(file: FileBytes, options: OpenTiledOptions): Promise<OpenFile> {
  const opened = await openByFormat(file, options);
  const fault = options.strict ? opened.warnings.at(0) : undefined;
  if (fault) throw toError(fault);
  return opened;
}

/** As openTiled(), with a decoder that may work elsewhere. */
export async function openTiledWith(
  decoder: StreamDecoder,
  source: TiledSource,
  options?: OpenTiledOptions,
): Promise<TiledImage> {
  const checked = checkOpenOptions(options);
  const { tables, strict, limits } = checked;
  const http = isUrl(source) ? new HttpFile(source, checked) : undefined;
  const loader = new RangeLoader(http?.read ?? (await localReader(source, checked)), checked);
  const bytes = new FileBytes(loader, withDefaults(limits).maxMemory);
  const file = await openFile(bytes, checked);
  file.warnings.push(...(http?.warnings ?? []));
  const defaults = checkTileOptions({ tables, strict, limits });
  return imageOf(file, defaults, decoder, () => {
    bytes.close();
    file.close?.();
  });
}

/** Opens a file for reading in parts. Of a TIFF, or with a SPIFF tile index, only those parts are fetched. */
export function openTiled(
  source: TiledSource,
  ...rest: Trailing<OpenTiledOptions>
): Promise<TiledImage> {
  return openTiledWith(decodePixels, source, optionsIn(rest));
}
