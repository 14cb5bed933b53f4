// The options of transcode() that change the picture or its metadata.
import { FLIPS } from '../enums.js';
import * as check from '../options/checks.js';
import { checkRect, type Rect } from '../options/rect.js';

export const STRIPPABLE = [
  'gps',
  'exif',
  'xmp',
  'iptc',
  'comments',
  'thumbnails',
  'trailer',
] as const;

/** They lose nothing of what they keep, and apply in this order. */
export interface Edits {
  /** Applies the EXIF or SPIFF orientation. */
  orient?: boolean;
  /** Degrees clockwise. */
  rotate?: 0 | 90 | 180 | 270;
  /** Mirrors left and right, or top and bottom. */
  flip?: 'horizontal' | 'vertical';
  /** Of the turned picture, to which it is clipped. Its corner must be on the grid of blocks. */
  region?: Rect;
  /** Drops the colour of a YCbCr file, and its profile. */
  gray?: boolean;
  /** Allows dropping the part-blocks at an edge that a turn would have to move. */
  trim?: boolean;
  /** The metadata to remove. `true` leaves only the orientation and the profile. */
  strip?: boolean | readonly (typeof STRIPPABLE)[number][];
}

const checkNames = check.arrayOf(check.oneOf(STRIPPABLE));

export const editFields: check.Fields<Edits> = {
  orient: check.boolean,
  rotate: check.oneOf([0, 90, 180, 270]),
  flip: check.oneOf(['horizontal', 'vertical']),
  region: checkRect,
  gray: check.boolean,
  trim: check.boolean,
  strip: (value, name) => (typeof value === 'boolean' ? value : checkNames(value, name)),
};

export function toRawEdits({ orient, rotate, flip, region, gray, trim, strip = false }: Edits) {
  const names = strip === true ? [...STRIPPABLE, 'others'] : strip || [];
  return {
    edits: { orient, rotate, flip: FLIPS.indexOf(flip ?? 'none'), region, gray, trim },
    strip: Object.fromEntries(names.map((name) => [name, true])),
  };
}
