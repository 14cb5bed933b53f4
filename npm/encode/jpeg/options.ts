// The options of the JPEG encoder, each checked by itself.
import { TUNES } from '../../enums.js';
import type { Sampling } from '../../info.js';
import * as check from '../../options/checks.js';
import { checkRect, type Rect, type Size } from '../../options/rect.js';
import { codingFields, type CodingOptions } from './coding.js';

/** The sampling factors of luma, where chroma has 1 x 1. */
export const SUBSAMPLINGS = {
  '4:4:4': { horizontal: 1, vertical: 1 },
  '4:2:2': { horizontal: 2, vertical: 1 },
  '4:2:0': { horizontal: 2, vertical: 2 },
  '4:4:0': { horizontal: 1, vertical: 2 },
  '4:1:1': { horizontal: 4, vertical: 1 },
  '4:1:0': { horizontal: 4, vertical: 2 },
};

/** The usual names for how much colour detail a JPEG keeps. */
export type Subsampling = keyof typeof SUBSAMPLINGS;

/** One resolution of a hierarchical file. */
export interface StageOptions {
  /** How many times smaller than the picture: that of the next stage, or twice it. Default 1. */
  reduction?: number | Size;
  /** In place of that of the whole file. */
  quality?: number;
  /** After DCT stages, a last one that makes the picture exact. */
  lossless?: boolean;
  /** Keeps the stage to the blocks that these touch. In pixels of the picture. */
  regions?: readonly Rect[];
}

export const DEFAULT_TILE_SIZE = 256;

/** How to cut a picture into tiles. */
export interface TilingOptions {
  /** 'pyramidal' adds levels of half the size, a quarter and so on, for deep zoom. */
  type: 'simple' | 'pyramidal';
  /** In pixels. Default 256. A multiple of 16 with 4:2:0, or of 8 without subsampling. */
  tileSize?: number | Size;
  /** Of a pyramid. By default it goes on until a level is one tile. */
  levels?: number;
}

/** Which detail only some regions get. */
export interface RefineOptions {
  /** What the regions alone get: the later stages, the later scans, or colour. */
  type: 'hierarchical' | 'progressive' | 'component';
  /** In pixels of the picture. They are widened to whole blocks, and united where they overlap. */
  regions: readonly Rect[];
}

/** A part of the picture with a quality of its own. Where several overlap, the best counts. */
export interface QualityRegion extends Rect {
  /** 1 to 100. */
  quality: number;
}

/** Qualities of 1 to 100 in rows, stretched over the picture. */
export interface QualityMap extends Size {
  /** `width` × `height` qualities. */
  data: ArrayLike<number>;
}

export interface JpegOptions extends CodingOptions {
  /** 1 to 29, as in T.83: a preset for `progressive`, `lossless`, `arithmetic`, `hierarchical`. */
  process?: number;
  /** Keeps every sample exact. Browsers do not open such a file. */
  lossless?: boolean;
  /**
   * Stores several sizes, each coded as its difference from the one before: their number (3 for
   * `true`), or a list. Browsers do not open such a file.
   */
  hierarchical?: boolean | number | readonly StageOptions[];
  /**
   * 1 to 100, on libjpeg's scale. Default 75. From 90 on, set `subsampling` to '4:4:4', as no
   * quality brings back the colour detail that the default drops.
   */
  quality?: number;
  /**
   * 'perceptual' gives about the same look for a `quality` in far fewer bytes, and any decoder opens
   * the file. The default, 'libjpeg', quantizes as libjpeg does, and is faster.
   */
  tune?: (typeof TUNES)[number];
  /**
   * One to four tables of 64 steps, in rows. Component n takes table n, or the last. `quality`
   * scales them only if it is given, and 50 leaves them as they are.
   */
  quantizationTables?: readonly ArrayLike<number>[];
  /**
   * The best quality whose whole file has at most this size. With `quality`, no better than that.
   */
  maxBytes?: number;
  /**
   * That of the file. 'cmyk' and 'ycck' take CMYK data, and 'unknown' stores the channels as they
   * are. By default RGB becomes 'ycbcr', or stays 'rgb' in a lossless file.
   */
  colorSpace?: 'gray' | 'ycbcr' | 'rgb' | 'cmyk' | 'ycck' | 'unknown';
  /**
   * How much colour detail is kept. The default, '4:2:0', halves it both ways, and '4:4:4' keeps
   * all of it. The perceptual tune chooses between those two. Lossless files keep all.
   */
  subsampling?: Subsampling;
  /**
   * In place of `subsampling`, one for each component. Few other decoders read ratios that are not
   * whole.
   */
  sampling?: readonly Sampling[];
  /** The number that names each component in the file. */
  componentIds?: readonly number[];
  /** Leaves out the tables that encodeTables() gives. */
  abbreviated?: boolean;

  // The rest are extensions of T.84, which browsers and most other decoders do not read.

  /** Stores the picture in tiles, which can be read alone. Browsers do not open such a file. */
  tiling?: TilingOptions;
  /** Sends only some regions in full detail. Browsers do not open such a file. */
  refine?: RefineOptions;
  /** Parts of the picture with a quality of their own. Browsers do not open such a file. */
  regions?: readonly QualityRegion[];
  /**
   * A quality for each part of the picture, in place of `quality`. Browsers do not open such a
   * file.
   */
  qualityMap?: QualityMap;
  /**
   * The factors that `regions` and `qualityMap` choose from. 'nonlinear', the default, runs from
   * 1/16 to 7, and 'linear' from 1/8 to 31/8.
   */
  scaleTable?: 'linear' | 'nonlinear';
}

const checkQuality = check.integer(1, 100);
const checkFactor = check.integer(1, 4);
const checkRegions = check.arrayOf(checkRect, 1, 1000);

export const checkSampling = check.object<Sampling>(
  { horizontal: checkFactor, vertical: checkFactor },
  ['horizontal', 'vertical'],
);

export function numberOrSize(max?: number): check.Check<number | Size> {
  const side = check.integer(1, max);
  const size = check.object<Size>({ width: side, height: side }, ['width', 'height']);
  return (value, name) => (typeof value === 'object' ? size : side)(value, name);
}

export const toSize = (size: number | Size): Size =>
  typeof size === 'number' ? { width: size, height: size } : size;

const checkStages = check.arrayOf(
  check.object<StageOptions>({
    reduction: numberOrSize(2 ** 16),
    quality: checkQuality,
    lossless: check.boolean,
    regions: checkRegions,
  }),
  1,
  64,
);

const checkQualityRegion = check.object<QualityRegion>(
  {
    x: check.integer(0),
    y: check.integer(0),
    width: check.integer(1),
    height: check.integer(1),
    quality: checkQuality,
  },
  ['x', 'y', 'width', 'height', 'quality'],
);

export const jpegFields: check.Fields<JpegOptions> = {
  ...codingFields,
  process: check.integer(1, 29),
  lossless: check.boolean,
  hierarchical: (value, name) => {
    if (typeof value === 'boolean') return value;
    return (typeof value === 'object' ? checkStages : check.integer(1, 17))(value, name);
  },
  quality: checkQuality,
  tune: check.oneOf(TUNES),
  quantizationTables: check.arrayOf(check.arrayOf(check.integer(1, 32767), 64, 64), 1, 4),
  maxBytes: check.integer(1, Number.MAX_SAFE_INTEGER),
  colorSpace: check.oneOf(['gray', 'ycbcr', 'rgb', 'cmyk', 'ycck', 'unknown']),
  subsampling: check.oneOf(Object.keys(SUBSAMPLINGS) as Subsampling[]),
  sampling: check.arrayOf(checkSampling, 1, 255),
  componentIds: check.arrayOf(check.integer(0, 255), 1, 255),
  abbreviated: check.boolean,
  tiling: check.object<TilingOptions>(
    {
      type: check.oneOf(['simple', 'pyramidal']),
      tileSize: numberOrSize(65535),
      levels: check.integer(1, 32),
    },
    ['type'],
  ),
  refine: check.object<RefineOptions>(
    { type: check.oneOf(['hierarchical', 'progressive', 'component']), regions: checkRegions },
    ['type', 'regions'],
  ),
  regions: check.arrayOf(checkQualityRegion, 0, 1000),
  qualityMap: check.object<QualityMap>(
    { width: check.integer(1), height: check.integer(1), data: check.arrayOf(checkQuality) },
    ['width', 'height', 'data'],
  ),
  scaleTable: check.oneOf(['linear', 'nonlinear']),
};
