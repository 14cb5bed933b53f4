/**
 * A tile source for OpenSeadragon 6, which reads one file by ranges and decodes on workers.
 *
 * @module stillcodec/openseadragon
 */
import type { ColorTarget } from '../npm/decode/color.js';
import { StillcodecError, type Warning } from '../npm/error.js';
import type { Image, RgbaData } from '../npm/image.js';
import * as check from '../npm/options/checks.js';
import type { Level, OpenTiledOptions, TiledImage, TiledSource } from '../npm/tiled/index.js';
import { openTiledWith } from '../npm/tiled/tiled-image.js';
import { hasProfile, loadColor } from './color.js';
import { decoderOn } from './workers/pool-decoder.js';
import { createViewerPool, sharedPool } from './workers/pool.js';

/** The options of `createTileSource`. */
export interface TileSourceOptions extends OpenTiledOptions {
  /** The size of a pool of its own, or 0 for the main thread. By default it shares one. */
  workers?: number;
}

/** As much of OpenSeadragon's ImageJob as is used. */
export interface TileJob {
  /** Which tile is wanted. */
  tile: {
    /** From the coarsest, which is 0. */
    level: number;
    /** Its column. */
    x: number;
    /** Its row. */
    y: number;
  };
  /** Hands the pixels over. */
  finish(data: unknown, request: null, type: string): void;
  /** Reports a failure. */
  fail(message: string, request: null): void;
}

/** OpenSeadragon takes it wherever it takes a tile source. Its level 0 is the coarsest. */
export interface TileSource {
  /** The open file. Its reads run on the workers too. */
  image: TiledImage;
  /** At the full resolution. */
  width: number;
  /** At the full resolution. */
  height: number;
  /** At the full resolution. */
  tileWidth: number;
  /** At the full resolution. */
  tileHeight: number;
  /** The coarsest level. */
  minLevel: number;
  /** The full resolution. */
  maxLevel: number;
  /** The size of a level, as a share of the full one. */
  getLevelScale(level: number): number;
  /** The width of a level's tiles. */
  getTileWidth(level: number): number;
  /** The height of a level's tiles. */
  getTileHeight(level: number): number;
  /** A name for OpenSeadragon's cache. It is never fetched. */
  getTileUrl(level: number, column: number, row: number): string;
  /** Whether the picture has alpha. */
  hasTransparency(): boolean;
  /** Starts to read and decode a tile. */
  downloadTileStart(job: TileJob): void;
  /** Stops that. */
  downloadTileAbort(job: TileJob): void;
}

/** A level of the file, decoded at a scale. */
interface Layer extends Level {
  level: number;
  scale: number;
}

// A canvas and a texture of this side exist everywhere.
const MAX_TILE_SIDE = 4096;
const LEAST_STRIP_HEIGHT = 512;

let sourceCount = 0;

/** Where the coarsest level is still many tiles, the decoder's scales stand in for more levels. */
function layersOf({ levels, info }: TiledImage): Layer[] {
  if (levels.some(({ scaleX, scaleY }) => scaleX !== scaleY)) {
    throw new StillcodecError('unsupported', 'OpenSeadragon needs levels that keep their shape');
  }
  const layers = levels.map((grid, level) => {
    const tileWidth = Math.min(grid.tileWidth, MAX_TILE_SIDE);
    // The strips of a TIFF may be a row or two each.
    const rows = info.tiff && !info.tiling ? Math.ceil(LEAST_STRIP_HEIGHT / grid.tileHeight) : 1;
    const tileHeight = Math.min(grid.tileHeight * rows, MAX_TILE_SIDE);
    return { ...grid, tileWidth, tileHeight, level, scale: 1 };
  });
  const last = layers[layers.length - 1];
  const tilesAcross = Math.max(last.width / last.tileWidth, last.height / last.tileHeight);
  for (let scale = 1 / 2; scale >= 1 / 8 && tilesAcross * scale > 1 / 2; scale /= 2) {
    layers.push({ ...last, scale });
  }
  return layers.reverse();
}

function toContext({ width, height, data }: Image<RgbaData>): CanvasRenderingContext2D | null {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  context?.putImageData(new ImageData(data, width), 0, 0);
  return context;
}

function sourceFor(image: TiledImage, convertTo?: ColorTarget): TileSource {
  const layers = layersOf(image);
  // OpenSeadragon's cache knows tiles by their URLs.
  const name = `stillcodec:${sourceCount++}`;
  const running = new WeakMap<TileJob, AbortController>();

  async function download(job: TileJob, signal: AbortSignal): Promise<void> {
    const layer = layers[job.tile.level];
    const { level, scale, tileWidth: width, tileHeight: height } = layer;
    // OpenSeadragon rounds the sides of a level up, where a TIFF may have rounded them down.
    const x = Math.min(job.tile.x * width, Math.ceil(layer.width * scale) - 1);
    const y = Math.min(job.tile.y * height, Math.ceil(layer.height * scale) - 1);
    const rect = { x, y, width, height };
    try {
      const tile = await image.readRegion(rect, { level, scale, convertTo, signal });
      job.finish(toContext(tile), null, 'context2d');
    } catch (error) {
      // OpenSeadragon fails the jobs that it aborts itself.
      if (!signal.aborted) job.fail((error as Error).message, null);
    }
  }

  return {
    image,
    width: image.width,
    height: image.height,
    tileWidth: image.levels[0].tileWidth,
    tileHeight: image.levels[0].tileHeight,
    minLevel: 0,
    maxLevel: layers.length - 1,
    getLevelScale: (level) => (level in layers ? layers[level].scale / layers[level].scaleX : NaN),
    getTileWidth: (level) => (layers.at(level) ?? layers[0]).tileWidth,
    getTileHeight: (level) => (layers.at(level) ?? layers[0]).tileHeight,
    getTileUrl: (level, column, row) => `${name}/${level}/${column}/${row}`,
    hasTransparency: () => image.info.alpha ?? false,
    downloadTileStart(job) {
      const controller = new AbortController();
      running.set(job, controller);
      void download(job, controller.signal);
    },
    downloadTileAbort: (job) => running.get(job)?.abort(),
  };
}

/** Opens a pyramid in one file, for the `tileSources` of OpenSeadragon. */
export async function createTileSource(
  source: TiledSource,
  { workers, ...options }: TileSourceOptions = {},
): Promise<TileSource> {
  const pool =
    workers === undefined
      ? sharedPool()
      : createViewerPool(check.integer(0, 64)(workers, 'workers'));
  pool.prepare();
  const image = await openTiledWith(decoderOn(pool), source, options);
  if (!hasProfile(image.info)) return sourceFor(image);
  const warning = await loadColor();
  if (warning) (image.warnings as Warning[]).push(warning);
  // OpenSeadragon's own canvas is sRGB.
  return sourceFor(image, warning ? undefined : 'srgb');
}
