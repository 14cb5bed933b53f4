/**
 * A drop-in for jpeg-js 0.4. The page "Moving from jpeg-js" lists the differences.
 *
 * @module stillcodec/jpeg-js
 */
import { decode } from './decode.js';
import { encode } from './encode.js';

export type { BufferLike, RawImageData } from './buffers.js';
export { decode, encode };
/** Both functions, for `import jpeg from 'stillcodec/jpeg-js'`. */
export default {
  /** Decodes a JPEG to RGBA, at once. */
  decode,
  /** Encodes RGBA as a baseline JPEG, at once. */
  encode,
};
