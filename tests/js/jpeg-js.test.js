// The drop-in, beside the real jpeg-js on the same calls.
import real from 'jpeg-js';
import ours, { decode, encode } from 'stillcodec/jpeg-js';
import { firstDifference } from '../support/bytes.js';
import { cjpeg, djpeg } from '../support/libjpeg.js';
import { makePicture } from '../support/pictures.js';
import { run } from '../support/programs.js';
import { thrownBy, withSegment } from './api/samples.js';

const picture = makePicture(70, 50);
const colour = cjpeg(picture, '-sample', '1x1');
const tagged = run('exiftool', ['-Artist=Somebody', '-Comment=A note', '-'], colour);
const frame = {
  width: 70,
  height: 50,
  data: Buffer.from(makePicture(70, 50, { channels: 4 }).data),
};

// The two IDCTs and colour conversions round differently.
const TOLERANCE = 4;

function expectAlike({ data, ...fields }, { data: realData, ...realFields }) {
  expect(fields).toStrictEqual(realFields);
  expect(Buffer.isBuffer(data)).toBe(Buffer.isBuffer(realData));
  expect(Object.prototype.toString.call(data)).toBe('[object Uint8Array]');
  expect(firstDifference(data, realData, TOLERANCE)).toBeUndefined();
}

test('it has the same exports', () => {
  expect(ours).toEqual({ decode, encode });
  expect(Object.keys(ours).sort()).toEqual(Object.keys(real).sort());
});

describe.each([
  ['colour', colour],
  ['progressive', cjpeg(picture, '-sample', '1x1', '-progressive')],
  ['grey', cjpeg(picture, '-grayscale')],
  ['EXIF and a comment', tagged],
  ['an Adobe transform', withSegment(colour, 0xee, Buffer.from('Adobe\0d\0\0\0\0\x01'))],
])('decoding %s', (_, file) => {
  test.each([
    undefined,
    null,
    { useTArray: true },
    { formatAsRGBA: false },
    { colorTransform: false },
    { colorTransform: true },
    { tolerantDecoding: false, somethingElse: 1 },
  ])('with %j', (options) => expectAlike(decode(file, options), real.decode(file, options)));
});

test.each([
  ['an array', [...colour]],
  ['an ArrayBuffer', new Uint8Array(colour).buffer],
  ['a Uint16Array', Uint16Array.from(colour)],
])('it decodes from %s', (_, input) => expectAlike(decode(input), real.decode(input)));

test.each([
  ['too many pixels', cjpeg(makePicture(1500, 1000)), { maxResolutionInMP: 0.2 }],
  ['too little memory for the output', colour, { maxMemoryUsageInMB: 0.001 }],
  ['too little memory to work in', colour, { maxMemoryUsageInMB: 0.015 }],
  ['what is no JPEG', Buffer.from('<html>'), {}],
])('it refuses %s in the same words', (_, file, options) => {
  expect(thrownBy(() => decode(file, options)).message).toBe(
    thrownBy(() => real.decode(file, options)).message,
  );
});

test.each([[[]], [['-progressive']]])(
  'it reads a file %j that lacks its last restart interval',
  (flags) => {
    const whole = cjpeg(picture, '-sample', '1x1', '-restart', '1', ...flags);
    const marker = whole.lastIndexOf(Buffer.from([0xff, 0xd5]));
    const file = Buffer.concat([whole.subarray(0, marker), whole.subarray(-2)]);
    const above = ({ data }) => data.subarray(0, 70 * 40 * 4);
    expect(
      firstDifference(above(decode(file)), above(real.decode(file)), TOLERANCE),
    ).toBeUndefined();

    const unmarked = Buffer.concat([whole.subarray(0, marker), whole.subarray(marker + 2)]);
    expect(() => real.decode(unmarked)).toThrow();
    expect(() => decode(unmarked)).toThrow('cut short');
  },
);

test.each([{ exifBuffer: null }, { width: '70', height: '50' }])(
  'it encodes an image with %j',
  (fields) => {
    const { data, ...size } = encode({ ...frame, ...fields });
    expect(real.encode({ ...frame, ...fields })).toMatchObject(size);
    expect(data).toEqual(encode(frame).data);
  },
);

test('it refuses a cut file too', () => {
  const cut = colour.subarray(0, -200);
  expect(() => real.decode(cut)).toThrow();
  expect(thrownBy(() => decode(cut)).code).toBe('truncated');
});

test.each([undefined, 0, -5, 1, 20, 75, '80', 100, 150])('it encodes at quality %j', (quality) => {
  const { data: file, ...size } = encode(frame, quality);
  const { data: realFile, ...realSize } = real.encode(frame, quality);
  expect(size).toEqual(realSize);
  expect(Buffer.isBuffer(file)).toBe(true);
  expect(Math.abs(file.length / realFile.length - 1)).toBeLessThan(0.03);
  const [a, b] = [djpeg(file).data, djpeg(realFile).data];
  expect(
    a.reduce((sum, value, index) => sum + Math.abs(value - b[index]), 0) / a.length,
  ).toBeLessThan(1.5);
});

test('what it decodes can be encoded again, with its metadata', () => {
  const file = encode(decode(tagged)).data;
  expect(run('exiftool', ['-s3', '-Artist', '-Comment', '-'], file).toString()).toBe(
    'Somebody\nA note\n',
  );
  expect(real.decode(file).exifBuffer).toEqual(real.decode(tagged).exifBuffer);
});

describe('the documented differences', () => {
  test('subsampled colour and RGB files have the pixels of libjpeg-turbo', () => {
    for (const file of [cjpeg(picture), cjpeg(picture, '-rgb')]) {
      const expected = djpeg(file).data;
      expect(firstDifference(decode(file, { formatAsRGBA: false }).data, expected)).toBeUndefined();
      expect(
        firstDifference(real.decode(file, { formatAsRGBA: false }).data, expected, 8),
      ).toBeDefined();
    }
  });

  test('arithmetic coding is read', () => {
    const file = cjpeg(picture, '-arithmetic');
    expect(() => real.decode(file)).toThrow();
    expect(decode(file).width).toBe(70);
  });

  test('comments are UTF-8', () => {
    const image = { ...frame, comments: ['5 €'] };
    expect(decode(encode(image).data).comments).toEqual(['5 €']);
    expect(real.decode(real.encode(image).data).comments).not.toEqual(['5 €']);
  });

  test('too few pixels are an error', () => {
    const image = { ...frame, data: frame.data.subarray(4) };
    expect(real.encode(image).width).toBe(70);
    expect(thrownBy(() => encode(image)).code).toBe('argument');
  });
});
