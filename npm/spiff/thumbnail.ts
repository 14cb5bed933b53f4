// A thumbnail entry as a file of its own.
import * as check from '../options/checks.js';
import { writeThumbnailFile } from '../syntax.js';
import type { SpiffThumbnail } from './entry.js';
import { thumbnailFields } from './write.js';

/** A SPIFF file whose image is the thumbnail, for decode(). */
export function thumbnailFile(thumbnail: SpiffThumbnail): Uint8Array {
  const checkThumbnail = check.object<SpiffThumbnail>(
    { type: check.oneOf(['thumbnail']), ...thumbnailFields() },
    ['width', 'height', 'colorSpace', 'bitDepth', 'compression', 'data'],
  );
  return writeThumbnailFile(checkThumbnail(thumbnail, 'thumbnail'));
}
