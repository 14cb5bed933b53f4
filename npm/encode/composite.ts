// Composite tiling (T.84 E.4): pictures of different sizes and codings, placed on one grid.
import { COLOR_SPACES } from '../enums.js';
import { concat } from '../concat.js';
import { badArgument, StillcodecError } from '../error.js';
import * as check from '../options/checks.js';
import type { Size } from '../options/rect.js';
import { toRawSpiff } from '../spiff/options.js';
import { encoderModule, rewrite, type Encoded } from './binding.js';
import { runJob } from './encode.js';
import { forbid } from '../options/forbid.js';
import { checkImage, type EncodeInput, type Layout, type Pixels } from './input.js';
import { jpegFields, numberOrSize, toSize, type JpegOptions } from './jpeg/options.js';
import { settleProcess } from './jpeg/process.js';
import { isExact } from './jpeg/raw.js';
import { planJob } from './job.js';
import { checkOptions, type EncodeOptions } from './options.js';

/** One picture of a composite. */
export interface CompositeTile {
  /** All tiles have the same channels and depth. */
  image: EncodeInput;
  /** Of its left edge, in grid units. */
  x: number;
  /** Of its top edge, in grid units. */
  y: number;
  /** Grid units in one pixel of the tile. Default 1. */
  scale?: number | Size;
  /** The offset of each component, in halves of the tile's pixels: 0 (the default) to 8. */
  registration?: readonly {
    /** Across. */
    x: number;
    /** Down. */
    y: number;
  }[];
  /** In place of the shared options of the same names. */
  options?: Omit<JpegOptions, (typeof SHARED)[number]>;
}

/** `width` and `height` are those of the reference grid. */
export interface Composite extends Size {
  /** Grid units in one pixel of the decoded picture. Default 1. */
  scale?: number | Size;
  /** Two or more. A later one covers an earlier one. */
  tiles: readonly CompositeTile[];
}

type CheckedTile = Omit<CompositeTile, 'image'> & { image: Pixels };

const EXCLUDED = ['tiling', 'maxBytes', 'abbreviated'] as const;
const SHARED = [...EXCLUDED, 'colorSpace', 'componentIds'] as const;

const checkHalves = check.integer(0, 8);

const checkTile = check.object<CheckedTile>(
  {
    image: (value, name) => checkImage(value, `${name}.`),
    x: check.integer(0),
    y: check.integer(0),
    scale: numberOrSize(),
    registration: check.arrayOf(
      check.object({ x: checkHalves, y: checkHalves }, ['x', 'y']),
      1,
      255,
    ),
    options: check.object(jpegFields),
  },
  ['image', 'x', 'y'],
);

const checkComposite = check.object<Omit<Composite, 'tiles'> & { tiles: CheckedTile[] }>(
  {
    width: check.integer(1),
    height: check.integer(1),
    scale: numberOrSize(65535),
    tiles: check.arrayOf(checkTile, 2),
  },
  ['width', 'height', 'tiles'],
);

function naming<T>(index: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof StillcodecError)) throw error;
    throw new StillcodecError(error.code, `in tiles[${index}]: ${error.message}`);
  }
}

// A fourth channel is alpha, unless it comes as a plane or is known to be ink.
const isColor = ({ channels, planes, colorSpace }: Layout) =>
  channels === 3 || (channels === 4 && !planes && !colorSpace);

/** All tiles have the same components, so one that is lossless keeps them all in RGB. */
function sharedOptions(tiles: CheckedTile[], options: EncodeOptions): EncodeOptions {
  const { channels, bitDepth, planes } = tiles[0].image.layout;
  const exact = tiles.map(({ image: { layout }, options: own = {} }, index) =>
    naming(index, () => {
      if (
        layout.channels !== channels ||
        layout.bitDepth !== bitDepth ||
        !layout.planes !== !planes
      ) {
        throw badArgument('channels, bitDepth and the use of planes must be as in the first tile');
      }
      forbid<JpegOptions>(own, SHARED, 'a single tile');
      return isExact(settleProcess({ ...options, ...own }, bitDepth));
    }),
  );
  const first = tiles[0].image.layout;
  const staysRgb = isColor(first) && !first.colorSpace && exact.includes(true);
  return staysRgb ? { colorSpace: 'rgb', ...options } : options;
}

/** The tiles were encoded one by one, so the container goes around them afterwards. */
function inSpiff(stream: Uint8Array, layout: Layout, options: EncodeOptions): Encoded {
  const usual = isColor(layout) ? 'ycbcr' : layout.channels === 1 ? 'gray' : 'unknown';
  return rewrite('wrapInSpiff', stream, {
    colorSpace: COLOR_SPACES.indexOf(options.colorSpace ?? layout.colorSpace ?? usual),
    spiff: toRawSpiff(options.spiff, options.resolution),
  });
}

/**
 * Puts several pictures on one grid in one file, each with its own resolution and coding. Browsers
 * do not open it.
 */
export async function encodeComposite(
  composite: Composite,
  options?: EncodeOptions,
): Promise<Encoded> {
  const { tiles, scale = 1, ...grid } = checkComposite(composite, 'composite');
  const gridScale = toSize(scale);
  if (grid.width % gridScale.width || grid.height % gridScale.height) {
    throw badArgument('composite.scale must divide the width and height of the grid');
  }
  const checked = checkOptions(options);
  if (checked.container === 'tiff') {
    throw badArgument("container 'tiff' cannot hold a composite image");
  }
  if ((checked.format ?? 'jpeg') !== 'jpeg') throw badArgument("format must be 'jpeg' for tiles");
  forbid(checked, EXCLUDED, 'composite tiling');
  const shared = sharedOptions(tiles, checked);
  await encoderModule.load();

  const parts = tiles.map(({ image, options: own, ...place }, index) =>
    naming(index, () => {
      const job = planJob({ ...image.layout, look: undefined }, { ...shared, ...own });
      const ends = { first: index === 0, last: index === tiles.length - 1 };
      const tile = { ...place, ...ends, scale: toSize(place.scale ?? 1), grid, gridScale };
      job.raw.jpeg = { ...job.raw.jpeg, composite: tile };
      job.raw.spiff = undefined;
      return runJob(job, image.chunks);
    }),
  );
  const stream = concat(parts) as Encoded;
  return shared.container === 'spiff' ? inSpiff(stream, tiles[0].image.layout, shared) : stream;
}
