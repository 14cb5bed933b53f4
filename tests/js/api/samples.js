// Small files for the tests of the API's behaviour, and what djpeg makes of them.
import { firstDifference } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';

export const [WIDTH, HEIGHT] = [203, 117];
export const picture = makePicture(WIDTH, HEIGHT);
export const baseline = cjpeg(picture);
export const progressive = cjpeg(picture, '-progressive');
export const rgb = djpeg(baseline).data;
export const rgba = new Uint8Array(WIDTH * HEIGHT * 4).map((_, index) =>
  index % 4 === 3 ? 255 : rgb[index - (index >> 2)],
);

export function expectPicture(image) {
  expect([image.width, image.height]).toEqual([WIDTH, HEIGHT]);
  expect(firstDifference(image.data, rgba)).toBeUndefined();
}

/** Puts a marker segment right after SOI. */
export function withSegment(file, marker, body) {
  const header = Buffer.from([0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 255]);
  return Buffer.concat([file.subarray(0, 2), header, Buffer.from(body), file.subarray(2)]);
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

/** A stream that gives `bytes` and then stalls. `cancelled` says whether its reader gave up. */
export function stallingStream(bytes) {
  const source = { cancelled: false };
  source.stream = new ReadableStream({
    start: (controller) => controller.enqueue(bytes),
    cancel: () => void (source.cancelled = true),
  });
  return source;
}
