// Metadata as careless writers leave it, beside what ExifTool reads.
import { decodeSync, encodeSync, probe, transcode } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { run } from '../../support/programs.js';
import { decodeBothWays, expectDecoded, expectSame } from './checks.js';
import * as s from './streams.js';

const picture = makePicture(24, 16);
const bare = s.only(cjpeg(picture), (marker) => marker !== s.APP0);
const withSegments = (...segments) => s.join(s.SOI, segments, bare.subarray(2));
const exiftool = (file, ...tags) =>
  JSON.parse(run('exiftool', ['-j', '-n', ...tags, '-'], file))[0];

const [BYTE, SHORT, LONG, RATIONAL, SBYTE, SSHORT, SLONG] = [1, 3, 4, 5, 6, 8, 9];
const [ORIENTATION, X, Y, UNIT] = [0x112, 0x11a, 0x11b, 0x128];
const WIDTHS = { [BYTE]: 1, [SBYTE]: 1, [SHORT]: 2, [SSHORT]: 2, [LONG]: 4, [SLONG]: 4 };

/** Fields are [tag, type, value], and a fraction is [top, bottom]. `gap` comes before the directory. */
function tiff(order, fields, gap = 0) {
  const number = (value, width) =>
    order === 'MM' ? s.u32(value).slice(-width) : s.u32(value).reverse().slice(0, width);
  const fractions = 8 + gap + 2 + 12 * fields.length + 4;
  const entries = fields.map(([tag, type, value], index) => [
    [number(tag, 2), number(type, 2), number(1, 4)],
    type === RATIONAL
      ? number(fractions + 8 * index, 4)
      : [...number(value, WIDTHS[type]), 0, 0, 0].slice(0, 4),
  ]);
  const values = fields.map(([, type, value]) =>
    (type === RATIONAL ? value : [0, 0]).map((part) => number(part, 4)),
  );
  return s.join(
    order,
    number(42, 2),
    number(8 + gap, 4),
    Buffer.alloc(gap),
    number(fields.length, 2),
    entries,
    number(0, 4),
    values,
  );
}

const exif = (bytes) => s.segment(s.APP1, 'Exif', 0, 0, bytes);
const jfif = (unit, x, y) => s.segment(s.APP0, 'JFIF', 0, 1, 1, unit, s.u16(x), s.u16(y), 0, 0);

describe.each(['II', 'MM'])('EXIF in the order %s', (order) => {
  test.each([BYTE, SHORT, LONG, SBYTE, SSHORT, SLONG])('has an orientation of type %i', (type) => {
    const file = withSegments(exif(tiff(order, [[ORIENTATION, type, 6]])));
    expect(exiftool(file, '-Orientation').Orientation).toBe(6);
    expect(decodeSync(file, { orient: true })).toMatchObject({
      width: 16,
      info: { orientation: 6 },
    });
  });

  const density = [
    [X, RATIONAL, [2999994, 10000]],
    [Y, RATIONAL, [301, 2]],
  ];
  const inches = { x: 300, y: 150.5, unit: 'inch' };
  test.each([
    ['with no JFIF', [], [...density, [UNIT, SHORT, 2]], inches],
    ['with no unit', [], density, inches],
    ['in centimetres', [], [...density, [UNIT, SHORT, 3]], { ...inches, unit: 'centimeter' }],
    [
      'in whole numbers',
      [],
      [
        [X, SHORT, 96],
        [Y, LONG, 97],
      ],
      { x: 96, y: 97, unit: 'inch' },
    ],
    ['beside a JFIF that has none', jfif(0, 1, 1), density, inches],
    ['that yields to that of JFIF', jfif(1, 72, 72), density, { x: 72, y: 72, unit: 'inch' }],
    ['that divides by 0', [], [[X, RATIONAL, [300, 0]], density[1]], undefined],
  ])('has a resolution %s', async (_, first, fields, resolution) => {
    const file = withSegments(first, exif(tiff(order, fields)));
    expect((await probe(file)).resolution).toEqual(resolution);
    expect(decodeSync(file).info.resolution).toEqual(resolution);
  });
});

test('a resolution that ExifTool has written is read', async () => {
  const tags = ['-exif:XResolution=600', '-exif:YResolution=600', '-exif:ResolutionUnit=inches'];
  const { resolution } = await probe(run('exiftool', [...tags, '-'], bare));
  expect(resolution).toEqual({ x: 600, y: 600, unit: 'inch' });
});

test('EXIF over several segments is joined, and written so again', async () => {
  const whole = tiff('MM', [[ORIENTATION, SHORT, 8]], 70_000);
  const parts = [[0, 100], [100, 60_000], [60_000]].map((ends) => exif(whole.subarray(...ends)));
  const { info } = await decodeBothWays(withSegments(parts));
  expect([info.orientation, whole.equals(info.exif)]).toEqual([8, true]);
  const copy = encodeSync(picture, { exif: info.exif });
  expect(exiftool(copy, '-Orientation').Orientation).toBe(8);
  expect(whole.equals((await probe(copy)).exif)).toBe(true);
});

test('of two EXIF blocks the first counts, unless it is none', async () => {
  const [six, three] = [6, 3].map((value) => exif(tiff('II', [[ORIENTATION, SHORT, value]])));
  const first = await probe(withSegments(six, three));
  expect([first.orientation, first.exif.length]).toEqual([6, six.length - 10]);
  expect((await probe(withSegments(exif('junk'), three))).orientation).toBe(3);
});

describe('an ICC profile that is written twice', () => {
  const profile = s.join(s.u32(12), 'abcdefgh');
  const chunk = (number, count, bytes) => s.segment(s.APP2, 'ICC_PROFILE', 0, number, count, bytes);
  const [whole, head, tail] = [
    chunk(1, 1, profile),
    chunk(1, 2, profile.subarray(0, 5)),
    chunk(2, 2, profile.subarray(5)),
  ];

  test.each([
    ['whole', [whole, whole]],
    ['in two chunks', [head, tail, head, tail]],
    ['chunk by chunk', [head, head, tail, tail]],
    ['whole, then in chunks', [whole, head, tail]],
    ['before another', [head, tail, chunk(1, 1, s.join(s.u32(5), 'z'))]],
  ])('%s is read once', async (_, chunks) => {
    expect(Buffer.from((await probe(withSegments(chunks))).icc)).toEqual(profile);
  });
});

describe('a thumbnail is not taken for the picture', () => {
  const thumbnail = cjpeg(makePicture(8, 8));
  const fields = tiff('MM', [[ORIENTATION, SHORT, 6]]);
  // Maker notes are full of bytes that look like markers.
  const whole = exif([fields, [0xff, 0xc0, 0, 9, 0xff, 0xd9], thumbnail]);
  const plain = exif([fields, thumbnail, 0, 0]);
  const changed = (segment, at, ...bytes) =>
    s.join(segment.subarray(0, at), bytes, segment.subarray(at + bytes.length));

  test.each([
    ['its marker starts with 0', changed(whole, 0, 0)],
    ['its marker ends with 0', changed(whole, 1, 0)],
    ['its marker has become SOF1', changed(whole, 1, s.SOF1)],
    ['its length ends before it', changed(plain, 2, 0, 20)],
    ['its length ends just at it', changed(plain, 2, ...s.u16(8 + fields.length))],
    ['its marker is missing', plain.subarray(2)],
    ['that of JFXX is damaged', changed(s.segment(s.APP0, 'JFXX', 0, 0x10, thumbnail), 0, 0x7f)],
  ])('if %s', async (_, segment) => {
    const file = withSegments(segment);
    const image = await expectDecoded(file, djpeg(bare).data, { warning: /marker/ });
    expect(image.warnings).toMatchObject([{ pixelsLost: false }]);
    expect((await probe(file)).width).toBe(24);
    expectSame(djpeg(await transcode(file)).data, djpeg(bare).data);
  });

  test('and a picture after a second SOI is not taken for a thumbnail', () =>
    expectDecoded(s.join(s.SOI, bare, thumbnail), djpeg(bare).data, { warning: /second SOI/ }));
});
