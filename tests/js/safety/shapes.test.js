// maxPixels bounds the working memory, however narrow or flat the picture is.
import { encodeSync } from 'stillcodec';
import { internal } from '../../support/internal.js';
import * as s from '../jpeg/streams.js';
import { bytesOf, EOD, spiffHeader } from '../validate/hex-streams.js';

const PIXELS = 2 ** 20;
const limits = { maxPixels: PIXELS };
const BOUND = 32 * PIXELS + 17 * 2 ** 20;
const VLENGTH = 0x20;

// One empty stripe for each layer and plane.
const jbig = (width, height, { planes = 16, layers = 0, options = 0, stripes = 1 } = {}) =>
  s.join(
    [0, layers, planes, 0, s.u32(width), s.u32(height)],
    [s.u32(stripes > 1 ? 2 ** 20 : 2 ** 32 - 1), 0, 0, 0, options],
    Array(planes * (layers + 1) * stripes).fill([0xff, 2]),
  );

// Arithmetic data may be empty.
const jpeg = (marker, width, height, count, factor) => {
  const components = s.range(count).map((id) => ({ id, h: factor, v: factor }));
  const [ss, se] = marker === 0xcb ? [1, 0] : [0, marker === 0xca ? 0 : 63];
  const scans = components.map(({ id }) => s.scan([id], ss, se));
  return s.image(s.quantization(1), s.frame(marker, 8, width, height, components), scans);
};

const fax = (width) => [Buffer.alloc(4, 0xff), { format: 'fax', fax: { scheme: 'mmr', width } }];
const raw = (fields) => bytesOf(spiffHeader({ compression: 0, ...fields }), EOD, '00');
const corner = (y) => ({ region: { x: 0, y, width: 1, height: 1 } });

test.each([
  ['JBIG, 1 x N', jbig(1, PIXELS)],
  ['JBIG, 1 x N in layers', jbig(1, PIXELS, { planes: 1, layers: 5 })],
  ['JBIG, 1 x N, scaled', jbig(1, PIXELS), { scale: 1 / 4 }],
  ['JBIG, 1 x N, its last pixel', jbig(1, PIXELS), corner(PIXELS - 1)],
  ['JBIG, 1 x unknown', jbig(1, 2 ** 32 - 1, { options: VLENGTH, stripes: 2 })],
  [
    'JBIG, 1024 N x unknown',
    jbig(2 ** 30, 2 ** 32 - 1, { options: VLENGTH, stripes: 2 }),
    { format: 'jbig' },
  ],
  ['fax, 128 N x unknown', ...fax(2 ** 27)],
  ['sequential JPEG, 1 x 65534', jpeg(0xc9, 1, 65534, 255, 4)],
  ['progressive JPEG, 65535 x 1', jpeg(0xca, 65535, 1, 255, 4)],
  ['lossless JPEG of 255 components', jpeg(0xcb, 1024, 1024, 255, 1)],
  ['raw SPIFF, N x 1', raw({ width: PIXELS, height: 1, channels: 255, space: 2 })],
])('%s is refused within the bound', (_, file, options = {}) => {
  expect(() => internal.decodeSync(file, { limits, ...options })).toThrow(/limits\.maxPixels/);
  expect(internal.decoderGauges().peakBytes).toBeLessThan(BOUND);
});

test('rows that are sure to be too many are refused before any is taken', () => {
  expect(() => internal.decodeSync(jbig(1, PIXELS), { limits })).toThrow(/limits\.maxPixels/);
  expect(internal.decoderGauges().peakBytes).toBeLessThan(2 ** 20);
});

const blank = (width, height, options) =>
  encodeSync(
    {
      width,
      height,
      channels: 1,
      bitDepth: 1,
      data: new Uint8Array(Math.ceil(width / 8) * height),
    },
    options,
  );

test.each([
  ['JBIG, 1 x N', blank(1, PIXELS, { format: 'jbig' })],
  ['JBIG, N x 1 in 16 planes', jbig(PIXELS, 1)],
  ['fax, 1 x N', blank(1, PIXELS, { format: 'fax', container: 'spiff' })],
  ['fax, N x 1', blank(PIXELS, 1, { format: 'fax', container: 'spiff' })],
  ['progressive CMYK, square', jpeg(0xca, 1024, 1024, 4, 1)],
])('%s is decoded within the bound', (_, file) => {
  const { width, height } = internal.decodeSync(file, { limits });
  expect(width * height).toBe(PIXELS);
  expect(internal.decoderGauges().peakBytes).toBeLessThan(BOUND);
});

test('a region of a larger picture may take the memory of that picture', () => {
  const options = { limits: { maxPixels: 1 }, ...corner(3999) };
  expect(internal.decodeSync(jpeg(0xca, 4000, 4000, 1, 1), options).width).toBe(1);
});
