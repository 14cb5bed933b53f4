// sampleType, bitsStored, colorSpace 'unknown', signed input and background.
import { decodeProgressive, decodeSync, encode, encodeStream, encodeSync } from 'stillcodec';
import { buffer } from 'node:stream/consumers';
import { firstDifference, streamOf } from '../../support/bytes.js';
import { dcmdjpeg } from '../../support/dicom.js';
import { cjpeg, djpeg, referenceJpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';

const row = (bitDepth, data) => ({ width: data.length, height: 1, channels: 1, bitDepth, data });
const lossless = (bitDepth, ...values) =>
  referenceJpeg(row(bitDepth, (bitDepth > 8 ? Uint16Array : Uint8Array).from(values)), '-p', '-c');
const native = (file, options) => decodeSync(file, { output: 'native', ...options }).data;

test.each([
  [16, [63536, 32767, 32768], { sampleType: 'int16' }, Int16Array.of(-2000, 32767, -32768)],
  [12, [2096, 2047, 4095], { sampleType: 'int16' }, Int16Array.of(-2000, 2047, -1)],
  [
    16,
    [2096, 63536, 0x1005],
    { sampleType: 'int16', bitsStored: 12 },
    Int16Array.of(-2000, -2000, 5),
  ],
  [16, [0xf123, 7], { bitsStored: 12 }, Uint16Array.of(0x123, 7)],
  [16, [0x1ff, 7], { sampleType: 'uint8', bitsStored: 8 }, Uint8Array.of(255, 7)],
  [8, [255, 127], { sampleType: 'int8' }, Int8Array.of(-1, 127)],
  [8, [255, 127], { sampleType: 'int16' }, Int16Array.of(-1, 127)],
  [8, [255, 127], { sampleType: 'int16', bitsStored: 16 }, Int16Array.of(255, 127)],
  [8, [255, 127], { sampleType: 'uint16' }, Uint16Array.of(255, 127)],
])('%i bits of %j with %j', (bitDepth, values, options, expected) => {
  expect(native(lossless(bitDepth, ...values), options)).toEqual(expected);
  expect(native(lossless(bitDepth, ...values), { ...options, output: 'planes' })).toEqual(expected);
});

const photo = cjpeg(makePicture(70, 50), '-progressive');

test('an 8-bit file fills a Uint16Array with samples, not with packed bytes', () => {
  const into = new Uint16Array(70 * 50 * 3);
  expect(native(photo, { into }).buffer).toBe(into.buffer);
  expect(firstDifference(into, djpeg(photo).data)).toBeUndefined();
});

test('updates have the type too', async () => {
  let image;
  const options = { output: 'native', sampleType: 'uint16' };
  for await ({ image } of decodeProgressive(streamOf(photo, [99]), options));
  expect(image.data).toEqual(Uint16Array.from(djpeg(photo).data));
});

test.each([
  [{ sampleType: 'uint8' }, "sampleType 'uint8' cannot hold samples of 12 bits"],
  [{ sampleType: 'int16', output: 'rgba' }, "sampleType needs output 'native'"],
  [{ sampleType: 'int16', scale: 1 / 2 }, 'scale cannot be used with signed samples'],
  [{ bitsStored: 9, fit: { width: 1 } }, 'fit cannot be used with bitsStored'],
  [{ colorSpace: 'unknown', convertTo: 'srgb' }, "cannot be used with colorSpace 'unknown'"],
])('%j is refused', (options, words) => {
  expect(() => native(lossless(12, 1, 2), options)).toThrow(words);
});

test("colorSpace 'unknown' gives the components, upsampled and unconverted", () => {
  // To djpeg, a file with an Adobe segment of transform 0 and no JFIF needs no conversion.
  const adobe = Buffer.from('ffd8ffee000e41646f626500640000000000', 'hex');
  const expected = djpeg(Buffer.concat([adobe, photo.subarray(20)])).data;
  expect(firstDifference(native(photo, { colorSpace: 'unknown' }), expected)).toBeUndefined();
  const rgba = decodeSync(photo, { colorSpace: 'unknown' }).data;
  expect(
    firstDifference(
      rgba.filter((_, index) => index % 4 < 3),
      expected,
    ),
  ).toBeUndefined();
});

describe('signed input', () => {
  const data = Int16Array.of(-2000, 2047, -1, 0);

  test("is written in two's complement", () => {
    const file = encodeSync({ width: 4, height: 1, channels: 1, data }, { lossless: true });
    expect([...dcmdjpeg(Buffer.from(file), 4, 1)]).toEqual([63536, 2047, 65535, 0]);
    expect([...native(encodeSync(row(12, data), { lossless: true }))]).toEqual([
      2096, 2047, 4095, 0,
    ]);
  });

  test('must fit its depth, and be coded without loss', () => {
    expect(() => encodeSync(row(11, data), { lossless: true })).toThrow(
      'data[0] must be from -1024 to 1023',
    );
    expect(() => encodeSync(row(12, data))).toThrow('signed samples need a lossless JPEG');
  });
});

describe('background', () => {
  const data = Uint8Array.of(10, 20, 30, 255, 10, 20, 30, 0, 0, 100, 200, 51);
  const image = { width: 3, height: 1, data };

  test.each([
    [undefined, [10, 20, 30, 0, 100, 200]],
    ['white', [255, 255, 255, 204, 224, 244]],
    ['#F00', [255, 0, 0, 204, 20, 40]],
    ['#0a141e', [10, 20, 30, 8, 36, 64]],
    [
      [0, 0, 255],
      [0, 0, 255, 0, 20, 244],
    ],
  ])('%j shows through, and the input stays as it was', async (background, expected) => {
    const options = { lossless: true, background };
    expect([...native(await encode(image, options))]).toEqual([10, 20, 30, ...expected]);
    const streamed = await buffer(encodeStream(image, streamOf(data, [5]), options));
    expect([...native(streamed)]).toEqual([10, 20, 30, ...expected]);
    expect(data[7]).toBe(0);
  });

  test('follows the depth, and leaves CMYK alone', () => {
    const deep = { width: 1, height: 1, bitDepth: 12, data: Uint16Array.of(1, 2, 3, 0) };
    const options = { lossless: true, background: 'white' };
    expect([...native(encodeSync(deep, options))]).toEqual([4095, 4095, 4095]);
    expect([...native(encodeSync(deep, { ...options, colorSpace: 'cmyk' }))]).toEqual([1, 2, 3, 0]);
  });

  test.each(['pink', '#ffff', 'constructor', [1, 2], [0, 0, 256], 0xffffff])(
    '%j is refused',
    (background) => {
      expect(() => encodeSync(image, { background })).toThrow(/^background/);
    },
  );
});
