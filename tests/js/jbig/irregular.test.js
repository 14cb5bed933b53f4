// JBIG streams that are cut, damaged, extreme or hostile.
import { decodeSync } from 'stillcodec';
import {
  chunkingDifference,
  decodeNative,
  decodingDifference,
} from '../../support/bilevel-decoding.js';
import {
  bitAt,
  cropBits,
  drawBits,
  jbgtopbm,
  makePage,
  pbmtojbg,
  pbmtojbg85,
  pictureDifference,
} from '../../support/bilevel.js';

const page = makePage(333, 217);
const single = pbmtojbg(page, '-q', '-s', 64, '-m', 0);
const firstStripeEnd = single.indexOf(Buffer.of(0xff, 2), 20) + 2;

const u32 = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const insert = (file, at, ...bytes) => join(file.subarray(0, at), ...bytes, file.subarray(at));
const patch = (file, at, bytes) =>
  join(file.subarray(0, at), bytes, file.subarray(at + bytes.length));
const comment = (text) => join([0xff, 7], u32(text.length), text);
const newlen = (height) => join([0xff, 5], u32(height));
const move = (x, y) => [0xff, 6, 0, 0, 0, 0, x, y];
const stripeEnds = (count) => Buffer.alloc(2 * count, Buffer.of(0xff, 2));
const header = ({ layers = 0, planes = 1, width, height, stripe = 2 ** 32 - 1, options = 0 }) =>
  join([0, layers, planes, 0], u32(width), u32(height), u32(stripe), [0, 0, 0, options]);
const rowsOf = (count) => drawBits(333, 217, (x, y) => y < count && bitAt(page, x, y));

/** Decodes a file that must give just one warning, the same however it is cut. */
async function decodeWarned(file, message) {
  const image = decodeNative(file);
  expect(image.warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
  expect(() => decodeNative(file, { strict: true })).toThrow(message);
  expect(await chunkingDifference(file)).toBeUndefined();
  return image;
}

test('comments may stand before, between and after the stripes, and hold markers', async () => {
  const between = insert(single, firstStripeEnd, comment(Buffer.of(0xff, 2)), comment(''));
  const file = join(insert(between, 20, comment('first')), comment('last'));
  expect(decodingDifference(file, page)).toBeUndefined();
  const { comments } = decodeNative(file).info;
  expect([comments.length, comments[0], comments[3]]).toEqual([4, 'first', 'last']);
  expect(await chunkingDifference(file)).toBeUndefined();
});

test.each([
  [[0]],
  [[0xff]],
  [[0xff, 0xd9, 1, 2]],
  [[0xff, 2]],
  [Array(40).fill(1)],
  [[...single.subarray(0, 30)]],
])('data after the last stripe is ignored: %j', async (bytes) => {
  expect(decodingDifference(join(single, bytes), page)).toBeUndefined();
  expect(await chunkingDifference(join(single, bytes))).toBeUndefined();
});

test('zeros at the end of a stripe are legal', () => {
  expect(
    decodingDifference(insert(single, firstStripeEnd - 2, Array(300).fill(0)), page),
  ).toBeUndefined();
});

describe('NEWLEN', () => {
  const open = patch(patch(single, 8, u32(2 ** 32 - 1)), 19, [single[19] | 32]);

  test.each([
    ['before the first stripe', insert(open, 20, newlen(217))],
    ['last, without its own end marker', join(open, newlen(217))],
    ['last, after a comment', join(open, comment('x'), newlen(217), stripeEnds(1))],
    ['just before the end marker', insert(open, open.length - 2, newlen(217))],
    ['never, though VLENGTH is set', patch(open, 8, u32(217))],
  ])('may come %s', async (_, file) => {
    expect(decodingDifference(file, page)).toBeUndefined();
    expect(await chunkingDifference(file)).toBeUndefined();
  });

  test('may follow all the layers of the last stripe', async () => {
    const layered = pbmtojbg(page, '-d', 2, '-s', 16, '-o', 4);
    const late = patch(patch(layered, 8, u32(9999)), 19, [layered[19] | 32]);
    const file = join(late, newlen(217), stripeEnds(1));
    expect(decodingDifference(file, page)).toBeUndefined();
    expect(await chunkingDifference(file)).toBeUndefined();
  });

  test('may take back rows that were coded', async () => {
    const file = join(open, newlen(195), stripeEnds(1));
    expect(decodingDifference(file, cropBits(page, 333, 195))).toBeUndefined();
    expect(await chunkingDifference(file, { scale: 1 / 2 })).toBeUndefined();
  });

  test('if the stream ends first, the picture has the rows that came', async () => {
    const image = await decodeWarned(open.subarray(0, firstStripeEnd), /ends in stripe 1/);
    expect(pictureDifference(image, cropBits(page, 333, 64))).toBeUndefined();
    const cut = await decodeWarned(
      pbmtojbg85(page, '-s', 2 ** 32 - 1, '-Y', 2 ** 32 - 1, 216).subarray(0, 900),
      /ends/,
    );
    expect(pictureDifference(cut, cropBits(page, 333, cut.height))).toBeUndefined();
  });
});

test.each([
  ['ABORT', [0xff, 4], 64, /ABORT/],
  ['a reserved marker', [0xff, 1], 64, /unknown marker 0xFF01/],
  ['an ATMOVE to pixels not yet coded', move(-3 & 255, 0), 64, /forbidden offset \(-3, 0\)/],
  ['an ATMOVE beyond MY', move(0, 9), 64, /forbidden offset/],
  ['a NEWLEN without VLENGTH', newlen(100), 217, /NEWLEN is not allowed/],
])('%s keeps the rows before it', async (_, bytes, rows, message) => {
  const image = await decodeWarned(insert(single, firstStripeEnd, bytes), message);
  expect(pictureDifference(image, rowsOf(rows))).toBeUndefined();
});

test('an ATMOVE beyond MX is followed, with a warning', async () => {
  const file = pbmtojbg(page, '-q', '-s', 16);
  expect(file.includes(Buffer.of(0xff, 6))).toBe(true);
  const { warnings, ...image } = decodeNative(patch(file, 16, [0]));
  expect(warnings[0].message).toMatch(/forbidden offset/);
  expect(pictureDifference(image, page)).toBeUndefined();
  expect(await chunkingDifference(patch(file, 16, [0]))).toBeUndefined();
});

test('a stripe with more data than its rows use is reported', async () => {
  await decodeWarned(
    insert(single, firstStripeEnd - 2, Array(20).fill(0), [7]),
    /stripe 0 of layer 0 is damaged/,
  );
});

test('a cut stream has only right rows, and white below them', () => {
  let rows = 0;
  for (let length = 200; length < single.length - 2; length += 37) {
    const image = decodeNative(single.subarray(0, length));
    expect(image.warnings).toMatchObject([{ code: 'truncated', offset: length }]);
    const end = image.data.findLastIndex((byte) => byte !== 0);
    expect(Math.floor(end / 42) + 1).toBeGreaterThanOrEqual(rows);
    rows = Math.floor(end / 42) + 1;
    expect(
      Buffer.compare(image.data.subarray(0, rows * 42), page.data.subarray(0, rows * 42)),
    ).toBe(0);
  }
  expect(rows).toBeGreaterThan(210);
});

test('a cut progressive stream shows the layers that came', async () => {
  const first = pbmtojbg(page, '-d', 1, '-o', 0, '-h', 0);
  const image = await decodeWarned(
    pbmtojbg(page, '-d', 1, '-o', 0).subarray(0, first.length),
    /layer 1/,
  );
  const low = jbgtopbm(first);
  expect(
    pictureDifference(
      image,
      drawBits(333, 217, (x, y) => bitAt(low, x >> 1, y >> 1)),
    ),
  ).toBeUndefined();
});

test('255 layers and 255 planes are read', () => {
  const deep = join(header({ layers: 255, width: 9, height: 9 }), stripeEnds(256));
  expect(decodeNative(deep, { strict: true })).toMatchObject({
    width: 9,
    height: 9,
    info: { layers: 256 },
  });
  const wide = decodeNative(join(header({ planes: 255, width: 2, height: 2 }), stripeEnds(255)));
  expect(wide).toMatchObject({ bitDepth: 16, warnings: [{ code: 'unsupported' }] });
});

const huge = { width: 2 ** 16, height: 2 ** 32 - 1 };

test.each([
  [single.subarray(0, 20), {}, 'truncated', /ends in stripe 0/],
  [single.subarray(0, 11), { format: 'jbig' }, 'truncated', /header is cut short/],
  [patch(single, 19, [6]).subarray(0, 1000), {}, 'truncated', /header is cut short/],
  [patch(single, 8, u32(0)), {}, 'malformed', /height of 0/],
  [patch(single, 12, u32(0)), {}, 'malformed', /stripes of 0 rows/],
  [patch(single, 18, [7]), {}, 'malformed', /stripe order/],
  [patch(single, 3, [1]), {}, 'unrecognized', /not JPEG/],
  [patch(single, 3, [1]), { format: 'jbig', strict: true }, 'malformed', /byte 3/],
  [
    join([0, 0, 1, 0, 1, 0, 16, 16, 0, 0, 1, 0, 32, 0, 104, 4, 0, 0, 6, 0]),
    {},
    'unrecognized',
    /not JPEG/,
  ],
  [header(huge), {}, 'limit', /maxPixels/],
  [header({ width: 1, height: 2 ** 25 }), { output: 'native' }, 'limit', /maxSamples/],
  [join(header({ ...huge, options: 32 }), stripeEnds(1)), {}, 'limit', /maxPixels/],
  [join(header({ ...huge, layers: 3, options: 32 }), stripeEnds(4)), {}, 'limit', /maxPixels/],
  [
    join(header(huge), stripeEnds(1)),
    { scale: 2 ** -16, limits: { maxSamples: 1e7 } },
    'limit',
    /maxSamples/,
  ],
  [pbmtojbg(page, '-d', 1), { limits: { maxMemory: 20000 } }, 'limit', /maxMemory/],
  [insert(single, 20, [0xff, 7], u32(2 ** 32 - 1)), {}, 'limit', /maxMetadata/],
])('fails clearly, case %#', (file, options, code, message) => {
  expect(() => decodeSync(file, options)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});
