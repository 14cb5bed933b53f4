// A thumbnail entry as a file of its own.
import type { Encoded } from '../encode/binding.js';
import * as check from '../options/checks.js';
import { writeThumbnailFile } from '../syntax.js';
import type { SpiffThumbnail } from './entry.js';
import { thumbnailFields } from './write.js';

/** A SPIFF file whose image is the thumbnail, for decode(). */
export function thumbnailFile(thumbnail: SpiffThumbnail): Encoded {
  const checkThumbnail = check.object<SpiffThumbnail>(
    { type: check.oneOf(['thumbnail']), ...thumbnailFields() },
    ['width', 'height', 'colorSpace', 'bitDepth', 'compression', 'data'],
  );
  return writeThumbnailFile(checkThumbnail(thumbnail, 'thumbnail')) as Encoded;
}
