import { PNG } from 'pngjs';
import sharp from 'sharp';
import { encodePages } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { scene } from '../../support/phone-photo.js';
import { makePicture, psnr } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';
import { buildTiff, plainFields, readByLibtiff, tagsOf } from '../../support/tiff.js';
import { expectFailure, folder, stillcodec, succeed } from './command.js';

const pages = [1, 2, 3].map((seed) => makePicture(200, 90 + seed, { bitDepth: 1, seed }));
const photo = scene(600, 300);
const hashes = (pictures) => pictures.map(({ data }) => sha256(data));
const pagesIn = (name) =>
  tagsOf(folder.read(name)).map((_, page) => readByLibtiff(folder.read(name), page));

test.each([
  ['', '4'],
  ['--compression g3', '3'],
  ['--compression g3-2d --big-tiff', '3'],
  ['--compression jbig', '34661'],
  ['--compression none', '1'],
])('PNG, and PBM of two pictures, become pages: %s', (flags, Compression) => {
  folder.write('a.png', run('pnmtopng', [], writePnm(pages[0])));
  succeed(
    `encode a.png - fax.tif --resolution 204x98 ${flags}`,
    Buffer.concat(pages.slice(1).map(writePnm)),
  );
  expect(hashes(pagesIn('fax.tif'))).toEqual(hashes(pages));
  expect(tagsOf(folder.read('fax.tif'))[2]).toMatchObject({
    Compression,
    YResolution: '98',
    PageNumber: '2 3',
  });
});

describe('of a mixed file', () => {
  beforeEach(async () =>
    folder.write(
      'in.tif',
      await encodePages([...pages, photo], { resolution: { x: 204, y: 98 }, quality: 95 }),
    ),
  );

  test('every page goes into a new TIFF, each in its own coding', () => {
    succeed('encode in.tif out.tif --quality 90');
    expect(
      tagsOf(folder.read('out.tif')).map((tags) => `${tags.Compression} ${tags.YResolution}`),
    ).toEqual(['4 98', '4 98', '4 98', '7 98']);
    expect(hashes(pagesIn('out.tif').slice(0, 3))).toEqual(hashes(pages));
    expect(psnr(pagesIn('out.tif')[3], photo)).toBeGreaterThan(35);
  });

  test('%d gives a file for each page, and --page one of them', () => {
    succeed('decode in.tif page-%02d.png');
    expect(folder.list()).toEqual(['in.tif', ...[0, 1, 2, 3].map((page) => `page-0${page}.png`)]);
    const second = readPnm(run('pngtopnm', [], folder.read('page-01.png')));
    expect(hashes([second, readPnm(succeed('decode in.tif - --page 2'))])).toEqual(
      hashes(pages.slice(1)),
    );
    expectFailure('decode in.tif out.png --page 4', '', 2, /0 to 3/);
  });

  test.each(['decode in.tif out.pbm', 'encode in.tif out.jbg'])(
    '%s says that it takes one page',
    (line) => {
      expect(stillcodec(line)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('page 0 of 4'),
      });
    },
  );

  test('info lists the pages, also from a pipe', () => {
    const text = String(succeed('info in.tif'));
    expect(text).toMatch(
      /^Format +G4 in TIFF$.*^Pages +4$.*^Page 3 +600 x 300; JPEG; 3 x 8-bit, ycbcr; 204 x 98 per inch$/ms,
    );
    const { pageList, height } = JSON.parse(
      succeed('info - --json --page 1', folder.read('in.tif')),
    );
    expect([height, ...pageList.map((page) => page.height)]).toEqual([92, 91, 92, 93, 300]);
  });
});

test('info names a page that cannot be read', () => {
  folder.write(
    'in.tif',
    buildTiff(plainFields(pages[0]), { ...plainFields(photo), compression: 34712 }),
  );
  expect(String(succeed('info in.tif'))).toMatch(/Page 1 .*JPEG 2000/);
});

test('alpha stays in PNG, and is laid over white where it cannot', () => {
  const data = Uint8Array.of(10, 20, 30, 255, 40, 50, 60, 0);
  folder.write(
    'in.tif',
    buildTiff({
      ...plainFields({ width: 2, height: 1, channels: 4, bitDepth: 8, data }),
      extra: 2,
    }),
  );
  expect([...PNG.sync.read(succeed('decode in.tif - -f png')).data]).toEqual([...data]);
  expect([...readPnm(succeed('decode in.tif -')).data]).toEqual([10, 20, 30, 255, 255, 255]);
  expect([...readByLibtiff(succeed('encode in.tif - -f tiff --compression none')).data]).toEqual([
    10, 20, 30, 255, 255, 255,
  ]);
});

test('tile writes a pyramid that libvips reads', async () => {
  succeed('tile - map.tif --tile-size 128 --quality 90', writePnm(photo));
  const file = folder.read('map.tif');
  expect((await sharp(file).metadata()).pages).toBe(4);
  expect(psnr({ ...photo, data: await sharp(file).raw().toBuffer() }, photo)).toBeGreaterThan(38);
});

test('a bad input is named, and nothing is written', () => {
  folder.write('a.pbm', writePnm(pages[0]));
  folder.write('b.pbm', writePnm(pages[1]).subarray(0, 99));
  expectFailure('encode a.pbm b.pbm out.tif', '', 1, /^stillcodec: b\.pbm/);
  expectFailure('encode a.pbm a.pbm out.jpg', '', 2, /only a TIFF/);
});

test('the tools for the ITU formats say that it is TIFF', () => {
  folder.write('in.tif', buildTiff(plainFields(photo)));
  expectFailure('info in.tif --segments', '', 1, /is a TIFF file/);
  const { status, stdout, stderr } = stillcodec('validate in.tif');
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('is a TIFF file')]);
});
