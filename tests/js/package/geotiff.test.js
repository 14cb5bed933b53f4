// geotiff.js with the decoders of stillcodec/geotiff, on files that libtiff wrote.
import { readFileSync } from 'node:fs';
import { firstDifference } from '../../support/bytes.js';
import { referenceJpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { buildTiff, byLibtiff, readByLibtiff, tiffcp } from '../../support/tiff.js';
import { Project } from './project.js';

const project = new Project();
beforeAll(() => {
  project.installTarball();
  project.link('geotiff');
});
afterAll(() => project.remove());

function byGeotiff(file, call = 'readRasters') {
  project.write({ 'in.tif': file });
  project.script(`
    import { writeFileSync } from 'node:fs';
    import { fromFile, Pool } from 'geotiff';
    import 'stillcodec/geotiff';
    const image = await (await fromFile('in.tif')).getImage();
    const pool = new Pool(1);
    writeFileSync('out', await image.${call}({ interleave: true, pool }).finally(() => pool.destroy()));`);
  return new Uint8Array(readFileSync(project.path('out')));
}

const colour = makePicture(150, 101);
const page = makePicture(203, 101, { bitDepth: 1 });

test.each([
  [colour, '-c jpeg:r -r 16'],
  [colour, '-c jpeg:r -t -w 64 -l 32'],
  [colour, '-c jpeg:r -p separate -t -w 64 -l 32'],
  [makePicture(150, 101, { channels: 1 }), '-c jpeg -r 32'],
])('JPEG %# has the samples of libtiff', (picture, flags) => {
  const file = byLibtiff(picture, flags);
  expect(firstDifference(byGeotiff(file), readByLibtiff(file).data)).toBeUndefined();
});

test('YCbCr stays so, for geotiff.js to convert', () => {
  const file = byLibtiff(colour, '-c jpeg -t -w 64 -l 32');
  expect(firstDifference(byGeotiff(file, 'readRGB'), readByLibtiff(file).data, 1)).toBeUndefined();
});

test('12-bit JPEG has its samples', () => {
  const picture = makePicture(33, 20, { channels: 1, bitDepth: 12 });
  const chunks = [referenceJpeg(picture, '-p', '-c')];
  const file = buildTiff({
    width: 33,
    height: 20,
    bits: 12,
    samples: 1,
    compression: 7,
    photometric: 1,
    rowsPerStrip: 20,
    chunks,
  });
  expect(firstDifference(new Uint16Array(byGeotiff(file).buffer), picture.data)).toBeUndefined();
});

test.each([
  '-c g4',
  '-c g4 -r 30 -f lsb2msb',
  '-c g3 -r 30',
  '-c g3:2d:fill -r 30',
  '-c g4 -t -w 64 -l 48',
])('fax of %s has the bits of the uncompressed file', (flags) => {
  const file = byLibtiff(page, flags);
  const plain = tiffcp(file, '-c none -f msb2lsb');
  expect(firstDifference(byGeotiff(file), byGeotiff(plain))).toBeUndefined();
});

test('a strip that has lost pixels is an error', () => {
  const chunks = [
    referenceJpeg(makePicture(64, 64, { channels: 1 }), '-q', '90').subarray(0, -200),
  ];
  const file = buildTiff({
    width: 64,
    height: 64,
    bits: 8,
    samples: 1,
    compression: 7,
    photometric: 1,
    chunks,
  });
  expect(() => byGeotiff(file)).toThrow('the file ends inside a scan');
});
