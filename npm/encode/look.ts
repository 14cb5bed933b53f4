// A copy of a decoded image gets the orientation and the profile that its pixels still need, and
// never those that have been applied already.
import { asBytes } from '../bytes.js';
import type { Header } from '../options/metadata.js';
import type { SpiffEntry } from '../spiff/entry.js';
import type { Layout } from './input.js';
import { listedScans } from './jpeg/coding.js';
import type { EncodeOptions } from './options.js';
import { isInk } from './own-colors.js';
import type { OwnLook } from './own-look.js';

type Options = EncodeOptions & Header;

/** The colour space in a profile's header. */
const spaceOf = (icc: Uint8Array) => String.fromCharCode(...icc.subarray(16, 20));

/** The same for the file that will be written. */
function spaceWritten({ channels }: Layout, { colorSpace }: Options): string {
  if (colorSpace === 'gray' || channels < 3) return 'GRAY';
  return isInk(colorSpace) || (colorSpace === 'unknown' && channels === 4) ? 'CMYK' : 'RGB ';
}

const isSame = (a?: Uint8Array, b?: Uint8Array) =>
  a !== undefined && a.length === b?.length && a.every((byte, index) => byte === b[index]);

function profileFor(layout: Layout, look: OwnLook, options: Options): Options['icc'] {
  const isSpent = look.converted && isSame(asBytes(options.icc), look.source.icc);
  if (options.icc !== undefined && !isSpent) return options.icc;
  if (!look.icc) return undefined;
  const [space, written] = [spaceOf(look.icc), spaceWritten(layout, options)];
  // A grey file that came with an RGB profile keeps it.
  const fits = space === written || (space === 'RGB ' && layout.channels === 1);
  return fits ? look.icc : undefined;
}

// SPIFF's rotation and flip for each number of EXIF, from 1 on.
const ROTATIONS = [0, 0, 180, 180, 90, 90, 270, 270] as const;
const FLIPPED = [2, 4, 5, 7];

const entryFor = (orientation: number) =>
  ({
    type: 'orientation',
    rotation: ROTATIONS[orientation - 1],
    flip: FLIPPED.includes(orientation),
  }) as const;

function entriesFor(needed: number, applied: number, given: readonly SpiffEntry[] = []) {
  const { rotation, flip } = entryFor(applied);
  const isTurn = (entry: SpiffEntry | null) => entry?.type === 'orientation';
  const entries = given.filter(
    (entry) =>
      !isTurn(entry) || applied === 1 || entry.rotation !== rotation || !entry.flip === flip,
  );
  return needed === 1 || entries.some(isTurn) ? entries : [...entries, entryFor(needed)];
}

export function settleLook(layout: Layout, options: EncodeOptions): Options {
  const { look, width, height } = layout;
  if (!look) return options;
  const settled: Options = { ...options };
  const needed = options.exif === undefined ? look.orientation : 1;
  const applied = look.orientation === 1 ? (look.source.orientation ?? 1) : 1;
  if (options.container === 'spiff') {
    settled.spiff = {
      ...options.spiff,
      entries: entriesFor(needed, applied, options.spiff?.entries),
    };
  } else {
    settled.orientation = needed;
  }
  if (applied !== 1) settled.upright = { turn: applied, width, height };
  const { format = 'jpeg', container } = options;
  const holdsProfile = format === 'jpeg' || (format === 'raw' && container === 'tiff');
  if (holdsProfile) settled.icc = profileFor(layout, look, options);
  return settled;
}

// These options count on the components that RGBA usually becomes.
const OF_COMPONENTS = ['colorSpace', 'subsampling', 'sampling', 'componentIds', 'refine'] as const;

/** RGBA from a grey file can keep its grey profile only in a grey file, if it is still grey. */
export function keepGray(
  layout: Layout,
  pixels: Uint8Array,
  options: EncodeOptions,
): EncodeOptions {
  const { look, channels, planes } = layout;
  const { format = 'jpeg', icc, spiff } = options;
  const isChosen =
    spiff?.colorSpace ??
    (listedScans(options).length > 0 || OF_COMPONENTS.some((key) => options[key] !== undefined));
  if (format !== 'jpeg' || icc !== undefined || isChosen || channels !== 4 || planes) {
    return options;
  }
  if (!look?.icc || spaceOf(look.icc) !== 'GRAY') return options;
  for (let at = 0; at < pixels.length; at += 4) {
    if (options.background && pixels[at + 3] < 255) return options;
    if (pixels[at] !== pixels[at + 1] || pixels[at] !== pixels[at + 2]) return options;
  }
  return { ...options, colorSpace: 'gray' };
}
