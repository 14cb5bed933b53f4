export { decode, encode, type BufferLike, type RawImageData } from 'stillcodec/jpeg-js';
