// What a caller asks of a SPIFF file.
import { COLOR_SPACES } from '../enums.js';
import { toRawResolution, type MetadataOptions } from '../options/metadata.js';
import type { ColorSpace } from '../info.js';
import * as check from '../options/checks.js';
import type { SpiffEntry } from './entry.js';
import { writeEntry } from './write.js';

export interface SpiffOptions {
  /** 0 (the default) for none, or the profile of T.84 F.1.2 that the file must keep to, 1 to 4. */
  profile?: number;
  /** What the samples mean. They are stored as they are, with no conversion. */
  colorSpace?: ColorSpace;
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
