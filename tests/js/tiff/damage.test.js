// Files that are sloppy, damaged or greedy.
import { deflateSync } from 'node:zlib';
import { decodeSync, encodeSync, openTiled } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { cjpeg } from '../../support/libjpeg.js';
import { crop, makePicture } from '../../support/pictures.js';
import { buildTiff, byLibtiff, plainFields, tagsOf } from '../../support/tiff.js';

const grey = makePicture(200, 64, { channels: 1 });
const fields = plainFields(grey, 16);
const native = (file, options) => decodeSync(file, { output: 'native', ...options });
const failureOf = (file, options) => {
  try {
    return decodeSync(file, options).warnings;
  } catch ({ code, message }) {
    return `${code}: ${message}`;
  }
};

test.each([
  ['no byte counts', { counts: null }],
  ['byte counts of 0', { counts: [0, 0, 0, 0] }],
  ['byte counts that are too large', { counts: Array(4).fill(2 ** 31) }],
  ['no Photometric or SamplesPerPixel', { photometric: null, samples: null }],
  ['one strip with a wrong count', { ...plainFields(grey), rowsPerStrip: 2 ** 32 - 1, counts: 7 }],
  [
    'Deflate with no byte counts',
    { compression: 8, counts: null, chunks: fields.chunks.map((each) => deflateSync(each)) },
  ],
  ['a profile that is not in the file', { icc: { count: 99, offset: 2 ** 30 } }],
])('%s does no harm', async (_, change) => {
  const file = buildTiff({ ...fields, ...change });
  expect(sha256(native(file, { strict: true }).data)).toBe(sha256(grey.data));
  const region = await (
    await openTiled(file)
  ).readRegion({ x: 0, y: 0, width: 200, height: 64 }, { output: 'native' });
  expect([sha256(region.data), region.warnings]).toEqual([sha256(grey.data), []]);
});

test.each(['lzw', 'zip', 'packbits', 'jpeg', 'g4'])(
  'a damaged strip of %s costs that strip',
  async (coding) => {
    const file = byLibtiff(
      coding === 'g4' ? makePicture(200, 64, { bitDepth: 1 }) : grey,
      `-c ${coding} -r 16`,
    );
    const whole = decodeSync(file);
    const [, start, end] = tagsOf(file)[0].StripOffsets.split(' ').map(Number);
    file.fill(coding === 'packbits' ? 128 : coding === 'g4' ? 0 : 255, start + 9, end);
    const image = decodeSync(file);
    const warnings = [
      {
        code: 'malformed',
        message: expect.stringContaining('strip 1'),
        offset: start,
        pixelsLost: true,
      },
    ];
    expect(image.warnings).toEqual(warnings);
    for (const [y, height] of [
      [0, 16],
      [32, 32],
    ]) {
      const rect = { x: 0, y, width: 200, height };
      expect(sha256(crop(image, rect).data)).toBe(sha256(crop(whole, rect).data));
    }
    expect(failureOf(file, { strict: true })).toMatch(/^malformed: strip 1/);
    expect((await (await openTiled(file)).readTile(0, 0, 1)).warnings).toEqual(warnings);
  },
);

test('a wrong checksum of Deflate is noticed', () => {
  const chunks = fields.chunks.map((each) => deflateSync(each, { level: 0 }));
  chunks[2][99] ^= 1;
  expect(failureOf(buildTiff({ ...fields, compression: 8, chunks }))).toMatchObject([
    { message: 'strip 2: its Deflate data is damaged' },
  ]);
});

test('a cut file keeps its rows, is white below them, and warns once', () => {
  const file = buildTiff(fields);
  const { data, warnings } = native(file.subarray(0, file.length - 200 * 40));
  expect(sha256(data)).toBe(sha256(grey.data.slice().fill(255, 200 * 24)));
  expect(warnings).toMatchObject([{ code: 'truncated', pixelsLost: true }]);
});

test('a fax strip with too few rows is finished in white', () => {
  const chunks = [encodeSync(makePicture(200, 60, { bitDepth: 1 }), { format: 'fax' })];
  const image = native(buildTiff({ width: 200, height: 64, compression: 4, chunks }));
  expect([image.height, image.warnings.length, ...new Set(image.data.subarray(25 * 60))]).toEqual([
    64, 1, 0,
  ]);
});

test('a tile with an offset of 0 is empty on purpose, and such a strip is lost', () => {
  const tile = { ...fields, width: 16, height: 16, offsets: 0, counts: 0 };
  const image = native(buildTiff({ ...tile, tileWidth: 16, tileHeight: 16 }));
  expect([image.warnings, ...new Set(image.data)]).toEqual([[], 0]);
  expect(failureOf(buildTiff(tile))).toMatch(/no offset for strip 0/);
});

test('a loop of directories ends the pages, with a warning', () => {
  const image = decodeSync(buildTiff(fields, { ...fields, next: 0 }));
  expect(image.info.pages).toBe(2);
  expect(image.warnings).toMatchObject([
    { message: expect.stringContaining('loop'), pixelsLost: false },
  ]);
});

describe('what would cost too much is refused', () => {
  const emptyBlocks = Buffer.concat([
    Buffer.of(0x78, 1),
    ...Array(40_000).fill(Buffer.of(0, 0, 0, 255, 255)),
  ]);
  const many = (value) => Array(20_000).fill(value);
  const hugeJpeg = cjpeg(grey);
  hugeJpeg.writeUInt32BE(0xfff0fff0, hugeJpeg.indexOf('ffc0', 0, 'hex') + 5);

  test.each([
    ['a huge page', { width: 2 ** 20, height: 2 ** 20 }, /^limit.*maxPixels/],
    ['a side of 2^32', { width: 2 ** 32 - 1 }, /^malformed.*size/],
    ['a page of a billion rows', { width: 1, height: 2 ** 27 }, /^limit.*maxSamples/],
    ['huge tiles', { tileWidth: 2 ** 30, tileHeight: 2 ** 30 }, /^limit/],
    ['a huge profile', { icc: { count: 2 ** 31, offset: 8 } }, /^limit.*maxMetadata/],
    ['a huge table of offsets', { offsets: { count: 2 ** 32 - 1, offset: 2 ** 31 } }, /^truncated/],
    [
      'a JPEG far larger than its strip',
      { ...plainFields(grey), compression: 7, chunks: [hugeJpeg] },
      /^limit/,
    ],
    [
      'strips that all read the same bytes',
      {
        compression: 8,
        height: 20_000,
        rowsPerStrip: 1,
        offsets: many(160_200),
        counts: many(200_000),
        xmp: emptyBlocks,
      },
      /^malformed.*overlap/,
    ],
  ])('%s', (_, change, failure) => {
    expect(failureOf(buildTiff({ ...fields, ...change }))).toMatch(failure);
  });

  test('more directories than limits.maxDirectories', async () => {
    const [file, limits] = [buildTiff(fields, fields, fields), { maxDirectories: 2 }];
    expect(failureOf(file, { limits })).toMatch(/^limit.*maxDirectories/);
    await expect(openTiled(file, { limits })).rejects.toMatchObject({ code: 'limit' });
  });

  test('directories that overlap', () => {
    // One starts at every twelfth byte, and its last four bytes lead to the next.
    const [count, file] = [1000, Buffer.alloc(30_000)];
    file.write('II*\0\x08', 'latin1');
    for (let at = 8; at < 12 * count; at += 12) {
      file.writeUInt16LE(count, at);
      file.writeUInt32LE(at + 12, at + 2 + 12 * count);
    }
    expect(failureOf(file)).toMatch(/^malformed.*overlap/);
  });
});

test('every start of a file gives an error that says it is cut, or pixels with a warning', () => {
  const file = buildTiff(plainFields(makePicture(8, 8), 2));
  for (let length = 12; length < file.length; length++) {
    const outcome = failureOf(file.subarray(0, length));
    expect([length, outcome.at(0).code ?? outcome.split(':')[0]]).toEqual([length, 'truncated']);
  }
});
