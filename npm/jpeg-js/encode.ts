import { encodeSync } from '../encode/encode.js';
import { toBuffer, toBytes, type BufferLike, type RawImageData } from './buffers.js';

export interface ImageToEncode extends RawImageData<BufferLike> {
  /** Written as UTF-8. */
  comments?: string[];
  /** As `decode` gives it. */
  exifBuffer?: BufferLike | null;
}

const DEFAULT_QUALITY = 50;

/** `data` is RGBA. Like jpeg-js, this writes a baseline file without subsampling. */
export function encode(image: ImageToEncode, quality?: number): RawImageData<Buffer> {
  const { exifBuffer } = image;
  // jpeg-js takes what arithmetic makes of a size, such as a string from a form or a query.
  const [width, height] = [image.width, image.height].map(Number);
  const data = toBytes(image.data).subarray(0, width * height * 4);
  const exif = exifBuffer ? toBytes(exifBuffer) : undefined;
  const file = encodeSync(
    { width, height, data },
    {
      quality: Math.min(Math.max(Math.round(quality || DEFAULT_QUALITY), 1), 100),
      subsampling: '4:4:4',
      comments: image.comments?.filter((comment) => typeof comment === 'string'),
      // decode() leaves a zero before the TIFF header.
      exif: exif?.[0] === 0 ? exif.subarray(1) : exif,
    },
  );
  return { data: toBuffer(file), width: image.width, height: image.height };
}
