// A thumbnail entry as a file of its own.
import * as check from '../options/checks.js';
import type { SpiffThumbnail } from './entry.js';
import { ascii, segment, u32, withoutEntries } from './syntax.js';
import { thumbnailFields } from './write.js';

/** A SPIFF file whose image is the thumbnail, for decode(). */
export function thumbnailFile(thumbnail: SpiffThumbnail): Uint8Array {
  const { width, height, colorSpace, bitDepth, compression, data } = check.object<SpiffThumbnail>(
    { type: check.oneOf(['thumbnail']), ...thumbnailFields() },
    ['width', 'height', 'colorSpace', 'bitDepth', 'compression', 'data'],
  )(thumbnail, 'thumbnail');
  // The entry does not count them, so they follow from S (T.84 F.2.1.1).
  const components = [0, 2, 8, 15].includes(colorSpace) ? 1 : [12, 13].includes(colorSpace) ? 4 : 3;
  const image = [components, ...u32(height), ...u32(width), colorSpace, bitDepth, compression];
  const header = segment(0xe8, [...ascii('SPIFF\0'), 1, 0, 0, ...image, 0, ...u32(1), ...u32(1)]);
  return withoutEntries(Uint8Array.of(0xff, 0xd8, ...header), data);
}
