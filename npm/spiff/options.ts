// What a caller asks of a SPIFF file.
import { COLOR_SPACES } from '../enums.js';
import { toRawResolution, type MetadataOptions } from '../options/metadata.js';
import type { ColorSpace } from '../info.js';
import * as check from '../options/checks.js';
import type { SpiffEntry } from './entry.js';
import { writeEntry } from './write.js';

/** The options that only SPIFF has. */
export interface SpiffOptions {
  /**
   * The subset of SPIFF to keep to: 0 (the default) none, 1 base, 2 progressive, 3 bi-level fax, 4
   * colour fax. A file that would break it is an error.
   */
  profile?: number;
  /** What the samples mean. They are stored as they are, with no conversion. */
  colorSpace?: ColorSpace;
  /** The metadata, in order. Those of `info.spiff` can be passed as they are. */
  entries?: readonly SpiffEntry[];
  /** False leaves out the index that a tiled image gets by default. */
  tileIndex?: boolean;
}

export const spiffFields: check.Fields<SpiffOptions> = {
  profile: check.integer(0, 4),
  colorSpace: check.oneOf(COLOR_SPACES),
  // toRawSpiff() checks each.
  entries: check.arrayOf((entry) => entry as SpiffEntry),
  tileIndex: check.boolean,
};

export function toRawSpiff(
  options: SpiffOptions = {},
  resolution?: MetadataOptions['resolution'],
): object {
  const { profile, colorSpace, entries = [], tileIndex = true } = options;
  const wanted = entries.filter(
    (entry: SpiffEntry | null) => tileIndex || entry?.type !== 'tile-index',
  );
  return {
    profile,
    colorSpace: colorSpace && COLOR_SPACES.indexOf(colorSpace),
    resolution: toRawResolution(resolution),
    entries: check.arrayOf(writeEntry)(wanted, 'spiff.entries'),
    tileIndex,
  };
}
