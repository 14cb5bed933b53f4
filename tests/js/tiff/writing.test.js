// What is written, as libtiff, libvips and geotiff.js read it.
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import {
  createEncoder,
  decodeSync,
  encode,
  encodePages,
  encodeStream,
  encodeSync,
} from 'stillcodec';
import { chunksOf, firstDifference, sha256 } from '../../support/bytes.js';
import { scene } from '../../support/phone-photo.js';
import { makePicture, psnr, withAlpha } from '../../support/pictures.js';
import { DISPLAY_P3 } from '../../support/profiles.js';
import { ROOT, run } from '../../support/programs.js';
import { buildTiff, plainFields, readByLibtiff, tagsOf } from '../../support/tiff.js';

const container = 'tiff';
const pages = [1, 2, 3].map((seed) => makePicture(1728, 50 + seed, { bitDepth: 1, seed }));
const photo = scene(601, 333);
const native = (file, options) => decodeSync(file, { output: 'native', strict: true, ...options });

/** geotiff.js needs ES modules, which Jest cannot load. `expression` gives bytes from `tiff`. */
function byGeotiff(file, expression) {
  const script = `import { fromArrayBuffer } from 'geotiff';
    import { arrayBuffer } from 'node:stream/consumers';
    const tiff = await fromArrayBuffer(await arrayBuffer(process.stdin));
    process.stdout.write(Uint8Array.from(${expression}));`;
  return run(process.execPath, ['--input-type=module', '-e', script], file, { cwd: ROOT });
}

describe('bi-level pages', () => {
  test.each([
    [{}, { Compression: '4', Group4Options: '0', FillOrder: '1' }],
    [{ fax: { lsbFirst: true } }, { Compression: '4', FillOrder: '2' }],
    [{ fax: { scheme: 'mh' } }, { Compression: '3', Group3Options: '0' }],
    [
      { fax: { scheme: 'mh', byteAligned: true, lsbFirst: true } },
      { Compression: '3', Group3Options: '4' },
    ],
    [{ fax: { scheme: 'mr' } }, { Compression: '3', Group3Options: '1' }],
    [{ fax: { scheme: 'mr', byteAligned: true } }, { Compression: '3', Group3Options: '5' }],
    [{ format: 'jbig' }, { Compression: '34661' }],
    [{ format: 'raw' }, { Compression: '1' }],
  ])('%j', async (options, coding) => {
    const file = await encodePages(pages, { ...options, resolution: { x: 204, y: 98 } });
    const directories = tagsOf(file);
    expect(directories).toHaveLength(3);
    let end = 8;
    directories.forEach((tags, page) => {
      // All that RFC 2306 requires, in its order: each directory, then its values, then one strip.
      expect(tags).toMatchObject({
        ...{
          SubFileType: '2',
          Photometric: '0',
          BitsPerSample: '1',
          SamplesPerPixel: '1',
          ...coding,
        },
        ...{ XResolution: '204', YResolution: '98', ResolutionUnit: '2', PageNumber: `${page} 3` },
        ...{ RowsPerStrip: tags.ImageLength, offset: String(end + (end % 2)) },
      });
      end = Number(tags.StripOffsets) + Number(tags.StripByteCounts);
      expect(sha256(readByLibtiff(file, page).data)).toBe(sha256(pages[page].data));
      expect(sha256(native(file, { page }).data)).toBe(sha256(pages[page].data));
    });
    expect(end).toBe(file.length);
  });

  test('a page of fax width gets a resolution of the RFC, and a decoded one keeps its own', async () => {
    const first = await encode(pages[0], { container });
    expect(tagsOf(first)[0]).toMatchObject({
      XResolution: '200',
      YResolution: '200',
      PageNumber: '0 1',
    });
    const decoded = native(
      await encode(pages[0], { container, resolution: { x: 80.37, y: 38.5, unit: 'centimeter' } }),
    );
    expect(native(await encodePages([decoded])).info.resolution).toEqual({
      x: 80.37,
      y: 38.5,
      unit: 'centimeter',
    });
  });

  test('libvips reads them', async () => {
    const { data } = await sharp(await encodePages(pages), { page: 2 })
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    expect(sha256(data)).toBe(sha256(decodeSync(encodeSync(pages[2], { format: 'jbig' })).data));
  });

  test.each(['fax', 'jbig'])('grey becomes black and white in %s', (format) => {
    const grey = makePicture(64, 40, { channels: 1 });
    const expected = decodeSync(encodeSync(grey, { format: 'jbig', jbig: { threshold: 0.5 } }), {
      output: 'native',
    });
    expect(readByLibtiff(encodeSync(grey, { container, format })).data).toEqual(expected.data);
  });
});

describe('JPEG pages', () => {
  const pyramid = { type: 'pyramidal', tileSize: 128 };

  test.each([
    [{}],
    [{ subsampling: '4:4:4', optimize: true }],
    [{ colorSpace: 'gray' }],
    [{ colorSpace: 'rgb' }],
    [{ tiling: pyramid }],
    [{ tiling: pyramid, tiff: { bigTiff: true }, subsampling: '4:2:2' }],
    [{ tiling: { type: 'simple', tileSize: { width: 256, height: 64 } }, optimize: true }],
  ])('%j is read alike by all', async (options) => {
    const file = await encode(withAlpha(photo), { container, quality: 90, ...options });
    const ours = native(file);
    expect(ours.info.tiff.bigTiff).toBe(Boolean(options.tiff));
    if (ours.channels === 3) expect(psnr(ours, photo)).toBeGreaterThan(38);
    expect(firstDifference(ours.data, readByLibtiff(file).data)).toBeUndefined();
    const space = ours.channels === 3 ? 'srgb' : 'b-w';
    expect(
      psnr(ours, { ...ours, data: await sharp(file).toColourspace(space).raw().toBuffer() }),
    ).toBeGreaterThan(50);
    const read = ours.channels === 3 ? 'readRGB' : 'readRasters';
    const data = byGeotiff(file, `await (await tiff.getImage()).${read}({ interleave: true })`);
    expect(psnr(ours, { ...ours, data })).toBeGreaterThan(38);
  });

  test('a pyramid has its directories first, and then its levels from the smallest up', async () => {
    const file = await encode(photo, {
      container,
      quality: 95,
      tiling: pyramid,
      resolution: { x: 300, y: 300 },
    });
    const directories = tagsOf(file);
    expect(
      directories.map((tags) => [tags.SubFileType, tags.ImageWidth, tags.XResolution].join()),
    ).toEqual(['0,601,300', '1,301,150', '1,151,75', '1,76,37.5']);
    const places = [
      ...directories.map(({ offset }) => +offset),
      ...directories.map((tags) => parseInt(tags.TileOffsets)).reverse(),
    ];
    expect(places).toEqual(places.toSorted((a, b) => a - b));
    const level = readByLibtiff(file, 2);
    expect(sha256(native(file, { scale: 1 / 4 }).data)).toBe(sha256(level.data));
    expect(psnr(level, native(buildTiff(plainFields(photo)), { scale: 1 / 4 }))).toBeGreaterThan(
      35,
    );
    expect([...byGeotiff(file, '[await tiff.getImageCount()]')]).toEqual([4]);
  });

  test('encodeStream writes the same file in memory that holds a few rows of tiles', async () => {
    const tall = makePicture(512, 12_000);
    const options = { container, tiling: pyramid, quality: 98 };
    const limits = { maxMemory: 1_200_000 };
    const file = await buffer(
      encodeStream(tall, chunksOf(tall.data, 100_001), { ...options, limits }),
    );
    expect(file.length).toBeGreaterThan(limits.maxMemory);
    expect(sha256(file)).toBe(sha256(await encode(tall, options)));
  });

  test('CMYK keeps its inks, which a JPEG file counts the other way', async () => {
    const jpeg = encodeSync({ ...withAlpha(photo), colorSpace: 'cmyk' }, { quality: 100 });
    const file = await encode(native(jpeg), { container, quality: 100 });
    expect(tagsOf(file)[0].Photometric).toBe('5');
    expect(psnr(decodeSync(file), decodeSync(jpeg))).toBeGreaterThan(45);
    expect(
      psnr(decodeSync(encodeSync(native(file), { quality: 100 })), decodeSync(jpeg)),
    ).toBeGreaterThan(45);
  });

  test('metadata and the look of a decoded image go into the directory', async () => {
    const source = decodeSync(
      buildTiff({ ...plainFields(photo), orientation: 6, icc: DISPLAY_P3 }),
    );
    const xmp = Buffer.from('<x:xmpmeta/>');
    const file = await encode(source, { container, xmp, comments: ['One', 'Two'] });
    const found = await sharp(file).metadata();
    expect([found.orientation, sha256(found.icc), String(found.xmp)]).toEqual([
      6,
      sha256(DISPLAY_P3),
      String(xmp),
    ]);
    expect(native(file).info.comments).toEqual(['One\nTwo']);
  });
});

test.each([
  [1, 8],
  [3, 8],
  [1, 16],
  [3, 16],
])('%d channels of %d bits, uncompressed', async (channels, bitDepth) => {
  const picture = makePicture(301, 203, { channels, bitDepth });
  const encoder = await createEncoder(picture, { container, format: 'raw' });
  const file = Buffer.concat([encoder.write(picture.data), encoder.end()]);
  expect(sha256(readByLibtiff(file).data)).toBe(sha256(picture.data));
});

test('pages of different kinds come from an async iterable that reuses its buffer', async () => {
  async function* images() {
    const page = { ...pages[0], data: pages[0].data.slice() };
    yield page;
    yield await Promise.resolve({ image: photo, options: { tiling: { type: 'pyramidal' } } });
    page.data.fill(255);
    yield page;
  }
  const file = await encodePages(images(), {
    tiff: { bigTiff: true },
    quality: 80,
    fax: { lsbFirst: true },
  });
  expect(tagsOf(file).map((tags) => tags.Compression + tags.SubFileType)).toEqual([
    '42',
    '72',
    '71',
    '71',
    '42',
  ]);
  expect(sha256(native(file).data)).toBe(sha256(pages[0].data));
  expect(native(file, { page: 1 }).info).toMatchObject({ pages: 3, layers: 3 });
  expect(new Set(native(file, { page: 2 }).data)).toEqual(new Set([255]));
});

test.each([
  [[], {}, 'empty'],
  [photo, {}, 'iterable'],
  [[photo, { width: 1 }], {}, 'page 1: height'],
  [[photo], { container: 'spiff' }, "container 'tiff'"],
  [[photo], { hierarchical: true }, 'hierarchical'],
  [[photo], { exif: Buffer.alloc(9) }, 'exif'],
  [[photo], { tiling: { type: 'simple', tileSize: 24 } }, 'multiples of 16'],
  [pages, { fax: { byteAligned: true } }, 'byteAligned'],
  [pages, { format: 'fax', tiling: { type: 'simple' } }, 'tiling'],
])('a wrong argument is named (%#)', async (images, options, words) => {
  await expect(encodePages(images, options)).rejects.toMatchObject({
    code: 'argument',
    message: expect.stringContaining(words),
  });
});

test.each([
  ['mixed-pages.tif', [0, 1, 2, 3, 4]],
  ['pyramid.tif', [0]],
  ['big-pyramid.tif', [0]],
])('the sample %s of a released encoder opens whole', (name, pages) => {
  const file = readFileSync(`${ROOT}/tests/samples/tiff/${name}`);
  expect(native(file).info.pages).toBe(pages.length);
  for (const page of pages) {
    expect(sha256(native(file, { page }).data)).toBe(sha256(readByLibtiff(file, page).data));
  }
});
