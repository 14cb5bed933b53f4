// Small files that ask for endless memory or work. The limits are the defaults.
import {
  decodeSync,
  encodeSync,
  listSegments,
  toJfif,
  toSpiff,
  transcode,
  validate,
} from 'stillcodec';
import { internal } from '../../support/internal.js';
import { makePicture } from '../../support/pictures.js';
import { failureOf } from '../jpeg/checks.js';
import * as s from '../jpeg/streams.js';

const TABLES = [s.quantization(1), s.PLAIN_HUFFMAN];
const times = (count, part) => Buffer.concat(Array(count).fill(s.join(part)));
const [SOF9, SOF10, SOF11, SOF15] = [0xc9, 0xca, 0xcb, 0xcf];
const many = s.range(255).map((id) => ({ id }));

// Arithmetic data may be empty, and then decodes as if it were zeros without end.
const empty = (marker, side) => [
  s.frame(marker, 8, side, side),
  s.scan([1], marker === SOF11 ? 1 : 0, marker === SOF9 ? 63 : 0),
];
const tiled = (type, side) => [
  s.segment(s.VER, 1, 0, 3, 32 * (type + 1)),
  s.segment(s.DTI, type, 0, 1, 0, 1, s.u32(side), s.u32(side)),
];
const tile = (scale) => s.segment(s.DTT, [scale, scale, 0, 0].map(s.u32));
const jbig = (layers, planes, width, height, stripe, options = 0) => [
  0,
  layers,
  planes,
  0,
  [width, height, stripe].map(s.u32),
  0,
  0,
  0,
  options,
];
const SDNORM = [0xff, 2];

const FILES = {
  'a JPEG of 65535 x 65535': [/maxPixels/, s.image(TABLES, empty(SOF9, 65535))],
  'a progressive JPEG of 255 components': [
    /maxSamples|maxMemory/,
    s.image(
      TABLES,
      s.frame(s.SOF2, 8, 16000, 16000, many),
      many.map(({ id }) => s.scan([id], 0, 0)),
    ),
  ],
  'a JPEG whose height never comes': [
    /maxPixels/,
    s.image(TABLES, s.frame(s.SOF0, 8, 65535, 0), s.scan([1]), s.segment(s.DNL, s.u16(65535))),
  ],
  'endless scans': [
    /maxScans/,
    s.image(TABLES, s.frame(s.SOF2, 8, 512, 512), times(2000, s.scan([1], 1, 63, 1, 0))),
  ],
  'endless arithmetic scans': [
    /maxSamples/,
    s.image(TABLES, s.frame(SOF10, 8, 2048, 2048), times(999, s.scan([1], 1, 63, 1, 0))),
  ],
  'endless frames': [
    /maxSamples/,
    s.image(s.frame(s.DHP, 8, 512, 512), empty(SOF11, 512), times(5000, empty(SOF15, 512))),
  ],
  'endless tiles in one place': [
    /maxSamples/,
    s.image(TABLES, tiled(0, 512), times(5000, [tile(1), empty(SOF9, 512)])),
  ],
  'endless tiles that each fill the picture': [
    /maxSamples/,
    s.image(TABLES, tiled(2, 2048), times(5000, [tile(2048), empty(SOF9, 1)])),
  ],
  'a tiled image of 2^64 pixels': [
    /maxPixels/,
    s.image(TABLES, tiled(1, 2 ** 32 - 1), tile(2 ** 31), empty(SOF9, 2)),
  ],
  'endless comments': [
    /maxMetadata/,
    s.image(times(1.1e6, s.segment(s.COM)), TABLES, empty(SOF9, 8)),
  ],
  'a JBIG of 2^40 pixels': [/maxPixels/, s.join(jbig(0, 1, 2 ** 20, 2 ** 20, 128), SDNORM)],
  'a JBIG of 255 layers and planes': [
    /maxPixels/,
    s.join(jbig(255, 255, 2 ** 20, 2 ** 20, 1), times(5000, SDNORM)),
  ],
  'a JBIG of 255 planes that each fit the limit': [
    /maxSamples/,
    s.join(jbig(0, 255, 16000, 16000, 16000), times(255, SDNORM)),
  ],
  'a JBIG whose height never comes': [
    /maxPixels/,
    s.join(jbig(0, 1, 2 ** 20, 2 ** 32 - 1, 2 ** 32 - 1, 0x20), times(3, SDNORM)),
  ],
  'a JBIG comment of 4 GiB': [
    /maxMetadata/,
    s.join(jbig(0, 1, 8, 8, 8), 0xff, 7, s.u32(2 ** 32 - 1), 'text'),
  ],
};

test.each(Object.keys(FILES))('%s is refused', (name) => {
  const [limit, file] = FILES[name];
  expect(() => decodeSync(file, { output: 'native' })).toThrow(
    expect.objectContaining({ code: 'limit', message: expect.stringMatching(limit) }),
  );
  expect(decodeSync(encodeSync(makePicture(8, 8))).width).toBe(8);
});

// The others are valid, or cost little unless their pixels are drawn.
test.each([
  'a JPEG of 65535 x 65535',
  'a JPEG whose height never comes',
  'endless scans',
  'endless frames',
  'endless tiles in one place',
])('%s is refused by validate and transcode too', async (name) => {
  const [, file] = FILES[name];
  expect(await validate(file).catch(({ code }) => ({ valid: false, code }))).toMatchObject({
    valid: false,
  });
  await expect(transcode(file, { strict: false })).rejects.toMatchObject({
    code: expect.stringMatching(/limit|malformed/),
  });
});

// Done one after another, the scans of each of these would take from seconds to minutes.
test.each([
  ['scans', [s.frame(SOF10, 8, 8000, 8000), times(999, s.scan([1], 1, 63, 1, 0))]],
  ['frames', [s.frame(s.DHP, 8, 8000, 8000), empty(SOF11, 8000), times(99, empty(SOF15, 8000))]],
  ['tiles', [tiled(0, 8000), times(99, [tile(1), empty(SOF9, 8000)])]],
  ['composite tiles', [tiled(2, 8000), times(99, [tile(8000), empty(SOF9, 1)])]],
])('endless %s of a large picture are refused at the first of them', (_, parts) => {
  const file = s.image(TABLES, parts);
  const { code, offset } = failureOf(file);
  expect(code).toBe('limit');
  expect(offset).toBeLessThan(s.join(s.SOI, TABLES).length + 100);
});

test('the calls that only rearrange a file take limits too', async () => {
  const jpeg = encodeSync(makePicture(64, 64), { comments: ['x'.repeat(999)] });
  const spiff = await toSpiff(jpeg);
  for (const call of [
    () => toSpiff(jpeg, { limits: { maxMetadata: 99 } }),
    () => toJfif(spiff, { limits: { maxMetadata: 99 } }),
    () => listSegments(jpeg, { limits: { maxMemory: 99 } }),
  ]) {
    await expect(call()).rejects.toMatchObject({ code: 'limit' });
  }
});

test('a photo of 100 megapixels is within the limits, and streams through 4 MiB', () => {
  // Eight empty blocks are 13 bytes.
  const coded = Buffer.alloc((1280 * 1250 * 13) / 8, s.codedBlocks(Array(8).fill([0])));
  const file = s.image(TABLES, s.frame(s.SOF0, 8, 10240, 10000), s.scan([1]), coded);
  const { width, height, data } = internal.decodeSync(file, { output: 'native', strict: true });
  expect([width, height, data[0], data.at(-1)]).toEqual([10240, 10000, 128, 128]);
  expect(internal.decoderGauges().peakBytes).toBeLessThan(4 * 2 ** 20);
});
