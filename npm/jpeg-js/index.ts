// A drop-in for jpeg-js 0.4. docs/jpeg-js.md lists the differences.
import { decode } from './decode.js';
import { encode } from './encode.js';

export type { BufferLike, RawImageData } from './buffers.js';
export { decode, encode };
export default { decode, encode };
