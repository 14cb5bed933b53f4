// openTiled on TIFF files, and what it costs.
import sharp from 'sharp';
import { decode, encode, encodePages, openTiled } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { DISPLAY_P3 } from '../../support/profiles.js';
import { serveFile } from '../../support/range-server.js';
import { buildTiff, byLibtiff, plainFields, tiffcp } from '../../support/tiff.js';

const photo = makePicture(500, 300);

async function served(file, work) {
  const server = await serveFile(file);
  try {
    return {
      result: await work(server.url),
      requests: server.methods.length,
      bytes: server.bytesSent,
    };
  } finally {
    server.close();
  }
}

describe.each([
  '-c lzw -r 7',
  '-c jpeg -r 16',
  '-c jpeg -8 -B -t -w 64 -l 48',
  '-c zip -p separate -t -w 64 -l 48',
])('%s', (flags) => {
  test.each([{}, { scale: 1 / 4 }, { fit: { width: 9 } }, { output: 'native' }])(
    '%j reads as decode does',
    async (options) => {
      const file = byLibtiff(photo, flags);
      const region = { x: 33, y: 21, width: 80, height: 50 };
      const image = await (await openTiled(new Blob([file]))).readRegion(region, options);
      const expected = await decode(file, { ...options, region });
      expect([image.warnings, image.info, sha256(image.data)]).toEqual([
        [],
        expected.info,
        sha256(expected.data),
      ]);
    },
  );
});

test('levels have the sizes of their copies, and the profile of the page', async () => {
  const copy = (width, height) => ({ ...plainFields(makePicture(width, height)), subfile: 1 });
  const image = await openTiled(
    buildTiff({ ...plainFields(photo, 100), icc: DISPLAY_P3 }, copy(62, 37), copy(166, 100)),
  );
  expect(image.levels.map(({ width, scaleX, rows }) => [width, scaleX, rows])).toEqual([
    [500, 1, 3],
    [166, 3, 1],
    [62, 8, 1],
  ]);
  const tile = await image.readTile(2, 0, 0, { convertTo: 'srgb' });
  const expected = await decode(buildTiff({ ...copy(62, 37), icc: DISPLAY_P3 }), {
    convertTo: 'srgb',
  });
  expect(sha256(tile.data)).toBe(sha256(expected.data));
  image.close();
  await expect(image.readTile(0, 0, 0)).rejects.toMatchObject({ code: 'argument' });
});

describe('a window of a 50-megapixel pyramid takes 12 requests and 5% of the file', () => {
  const large = { width: 8660, height: 5774, channels: 3 };
  let data;
  beforeAll(async () => {
    const { data: tile, ...raw } = makePicture(866, 722);
    data = await sharp(tile, { raw })
      .extend({ right: 8660 - 866, bottom: 5774 - 722, extendWith: 'repeat' })
      .raw()
      .toBuffer();
  });

  test.each([
    [
      'ours',
      () => encode({ ...large, data }, { container: 'tiff', tiling: { type: 'pyramidal' } }),
    ],
    [
      'that of libvips',
      () => sharp(data, { raw: large }).tiff({ tile: true, pyramid: true }).toBuffer(),
    ],
  ])('%s', async (_, make) => {
    const file = await make();
    const region = { x: 4000, y: 3000, width: 1024, height: 768 };
    const { result, requests, bytes } = await served(file, async (url) =>
      (await openTiled(url)).readRegion(region, { output: 'native' }),
    );
    const expected = await sharp(file)
      .extract({ left: 4000, top: 3000, width: 1024, height: 768 })
      .raw()
      .toBuffer();
    expect(sha256(result.data)).toBe(sha256(expected));
    expect(requests).toBeLessThanOrEqual(12);
    expect(bytes).toBeLessThan(file.length * 0.05);
  });
});

test.each([
  ['ours', (file) => file],
  ['that of libtiff', (file) => tiffcp(file, '-c g4')],
])('a page of a fax of 500 costs the directories and its own bytes: %s', async (_, rewrite) => {
  const sheets = [1, 2, 3].map((seed) => makePicture(1728, 1000, { bitDepth: 1, seed }));
  const file = rewrite(
    await encodePages(Array.from({ length: 500 }, (_, page) => sheets[page % 3])),
  );
  const { result, bytes } = await served(file, async (url) => {
    const image = await openTiled(url, { page: 250 });
    return image.readRegion({ x: 0, y: 0, width: 1728, height: 1000 }, { output: 'native' });
  });
  expect([result.info.pages, sha256(result.data)]).toEqual([500, sha256(sheets[1].data)]);
  expect(bytes).toBeLessThan(500 * 600 + 2 ** 15 + file.length / 500);
});
