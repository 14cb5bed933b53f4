import { encodeSync } from '../encode/encode.js';
import { toBuffer, toBytes, type BufferLike, type RawImageData } from './buffers.js';

export interface ImageToEncode extends RawImageData<BufferLike> {
  comments?: string[];
  exifBuffer?: BufferLike;
}

const DEFAULT_QUALITY = 50;

/** `data` is RGBA. Like jpeg-js, this writes a baseline file without subsampling. */
export function encode(image: ImageToEncode, quality?: number): RawImageData<Buffer> {
  const { width, height, comments, exifBuffer } = image;
  const data = toBytes(image.data).subarray(0, width * height * 4);
  const exif = exifBuffer && toBytes(exifBuffer);
  const file = encodeSync(
    { width, height, data },
    {
      quality: Math.min(Math.max(Math.round(quality || DEFAULT_QUALITY), 1), 100),
      subsampling: '4:4:4',
      comments,
      // decode() leaves a zero before the TIFF header.
      exif: exif?.[0] === 0 ? exif.subarray(1) : exif,
    },
  );
  return { data: toBuffer(file), width, height };
}
