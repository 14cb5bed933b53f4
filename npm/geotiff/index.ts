/**
 * Importing this makes geotiff.js 3 decode JPEG and fax with stillcodec.
 *
 * @module stillcodec/geotiff
 */
import { addDecoder } from 'geotiff';
import { BlockDecoder, COMPRESSIONS, describeBlocks } from './decoders.js';

/** For another copy of geotiff.js than the one that an import finds, such as one from a CDN. */
export function registerDecoders(geotiff: {
  /** As geotiff.js exports it. */
  addDecoder(...args: never[]): void;
}): void {
  const add = geotiff.addDecoder.bind(geotiff) as (...args: unknown[]) => void;
  // The workers of its own Pool would not know these decoders.
  const prefersWorker = false;
  add(COMPRESSIONS, () => Promise.resolve(BlockDecoder), describeBlocks, prefersWorker);
}

registerDecoders({ addDecoder });
