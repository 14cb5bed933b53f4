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

export type Subsampling = keyof typeof SUBSAMPLINGS;

/** One resolution of a hierarchical file. */
export interface StageOptions {
  /** How many times smaller than the picture: that of the next stage, or twice it. Default 1. */
  reduction?: number | Size;
  quality?: number;
  /** After DCT stages, a last one that makes the picture exact. */
  lossless?: boolean;
  /** Keeps the stage to the MCUs that these touch (T.84). In pixels of the picture. */
  regions?: readonly Rect[];
}

export const DEFAULT_TILE_SIZE = 256;

export interface TilingOptions {
  type: 'simple' | 'pyramidal';
  /** Default 256. A multiple of the MCU: of 16 with 4:2:0, and of 8 without subsampling. */
  tileSize?: number | Size;
  /** Of a pyramid. By default it goes on until a level is one tile. */
  levels?: number;
}

export interface RefineOptions {
  /** What the regions alone get: the later stages, the later scans, or colour. */
  type: 'hierarchical' | 'progressive' | 'component';
  regions: readonly Rect[];
}

export interface QualityRegion extends Rect {
  quality: number;
}

/** Qualities of 1 to 100 in rows, stretched over the picture. */
export interface QualityMap extends Size {
  data: ArrayLike<number>;
}

export interface JpegOptions extends CodingOptions {
  /** 1 to 29, as in T.83: a preset for `progressive`, `lossless`, `arithmetic`, `hierarchical`. */
  process?: number;
  lossless?: boolean;
  /** A number of stages, each twice the size of the last (3 for `true`), or the stages. */
  hierarchical?: boolean | number | readonly StageOptions[];
  /**
   * 1 to 100, on libjpeg's scale. Default 75. From 90 on, set `subsampling` to '4:4:4': the default
   * can then give twice the bytes of that at a lower quality, and a worse picture.
   */
  quality?: number;
  /**
   * 'perceptual' gives about the same look for a `quality` in far fewer bytes, and any decoder opens
   * the file. The default, 'libjpeg', quantizes as libjpeg does, and is faster.
   */
  tune?: (typeof TUNES)[number];
  /** One to four tables of 64 steps in rows. `quality` scales them only if it is given. */
  quantizationTables?: readonly ArrayLike<number>[];
  /** Quantizes as finely as this size allows, and no finer than `quality` if that is given. */
  maxBytes?: number;
  /**
   * That of the file. 'cmyk' and 'ycck' take CMYK data, and 'unknown' stores the channels as they
   * are. By default RGB becomes 'ycbcr', or stays 'rgb' in a lossless file.
   */
  colorSpace?: 'gray' | 'ycbcr' | 'rgb' | 'cmyk' | 'ycck' | 'unknown';
  /** Default '4:2:0'. The perceptual tune chooses between that and '4:4:4'. */
  subsampling?: Subsampling;
  /** Factors of 1 to 4 for each component, in place of `subsampling`. */
  sampling?: readonly Sampling[];
  componentIds?: readonly number[];
  /** Leaves out the tables that encodeTables() gives. */
  abbreviated?: boolean;

  // The rest are extensions of T.84, which browsers and most other decoders do not read.

  tiling?: TilingOptions;
  refine?: RefineOptions;
  /** Parts of the picture with a quality of their own. */
  regions?: readonly QualityRegion[];
  qualityMap?: QualityMap;
  /** The scales that `regions` and `qualityMap` choose from. 'nonlinear', the default, is wider. */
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
