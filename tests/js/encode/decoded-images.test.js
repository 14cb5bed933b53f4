// What decode() gives can be encoded again, and looks the same.
import { createEncoder, decodeSync, encodeComposite, encodeStream, encodeSync } from 'stillcodec';
import { chunksOf, firstDifference, sha256 } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';

const exact = { lossless: true };
const rgba = (file) => decodeSync(file, { strict: true }).data;
const expectLook = (file, original, tolerance) =>
  expect(firstDifference(rgba(file), rgba(original), tolerance)).toBeUndefined();

describe.each([
  ['Adobe CMYK', 8, { colorSpace: 'cmyk' }],
  ['Adobe YCCK', 8, { colorSpace: 'ycck' }],
  ['CMYK without a mark', 8, { colorSpace: 'unknown' }],
  ['CMYK in SPIFF', 12, { colorSpace: 'cmyk', container: 'spiff' }],
  ['YCCK in SPIFF', 8, { colorSpace: 'ycck', container: 'spiff' }],
])('%s', (_, bitDepth, coding) => {
  const original = encodeSync(makePicture(24, 16, { channels: 4, bitDepth }), {
    ...exact,
    ...coding,
  });
  const [native, planes] = ['native', 'planes'].map((output) => decodeSync(original, { output }));
  const tolerance = coding.colorSpace === 'ycck' ? 2 : 0;

  test.each([undefined, 'spiff'])('keeps its look in container %s', async (container) => {
    const options = { ...exact, container };
    for (const image of [native, planes]) {
      expectLook(encodeSync(image, options), original, tolerance);
    }

    const encoder = await createEncoder(native, options);
    const parts = chunksOf(new Uint8Array(native.data.buffer), 77).map(encoder.write);
    expect(sha256(Buffer.concat([...parts, encoder.end()]))).toBe(
      sha256(encodeSync(native, options)),
    );

    const tiles = [0, 0].map((x) => ({ image: native, x, y: 0 }));
    expectLook(
      await encodeComposite({ width: 24, height: 16, tiles }, options),
      original,
      tolerance,
    );
  });

  test('keeps its look uncompressed', () => {
    expectLook(encodeSync(native, { format: 'raw' }), original, tolerance);
  });

  test('is stored as it is on request', () => {
    const file = encodeSync(native, { ...exact, colorSpace: 'unknown' });
    expect(
      firstDifference(decodeSync(file, { output: 'native' }).data, native.data),
    ).toBeUndefined();
  });

  test.each([
    { colorSpace: 'gray' },
    { colorSpace: 'ycbcr' },
    { format: 'jbig' },
    { format: 'fax' },
  ])('is not taken for RGBA with %j', (options) =>
    expect(() => encodeSync(native, options)).toThrow('the image is CMYK'),
  );
});

test.each(['ycbcr-709', 'ycbcr-601-video', 'photo-ycc', 'cmy', 'cielab'])(
  'planes of %s keep their space in SPIFF, and are refused elsewhere',
  (colorSpace) => {
    const original = encodeSync(makePicture(24, 16), { spiff: { colorSpace } });
    const planes = decodeSync(original, { output: 'planes' });
    expectLook(encodeSync(planes, { ...exact, container: 'spiff' }), original);
    expect(() => encodeSync(planes)).toThrow(`planes of '${colorSpace}' need container 'spiff'`);
  },
);

test('planes are not taken for rows', async () => {
  const planes = decodeSync(encodeSync(makePicture(8, 8), exact), { output: 'planes' });
  await expect(createEncoder(planes)).rejects.toThrow('planes cannot be streamed');
  await expect(encodeStream(planes, [planes.data]).next()).rejects.toThrow(
    'planes cannot be streamed',
  );
});
