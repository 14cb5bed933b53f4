// PNG and PNM, in and out, against netpbm. A lossless JPEG carries the samples between them.
import { decodeSync } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { cjpeg, djpeg, referenceJpeg } from '../../support/libjpeg.js';
import { makeNoise, makePicture } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';
import { withSegment } from '../api/samples.js';
import { expectFailure, folder, stillcodec, succeed } from './command.js';

const noise = (options) => makeNoise(37, 21, options);
const photo = makePicture(70, 50);
const jpeg = cjpeg(photo);
const read = (file) => decodeSync(succeed('encode - - --lossless', file), { output: 'native' });
const withMaxval = (maxval, file) => readPnm(run('pamdepth', [maxval], file));

function expectSame(actual, { width, height, channels, bitDepth, data }, tolerance) {
  expect(actual).toMatchObject({ width, height, channels, bitDepth });
  expect(firstDifference(actual.data, data, tolerance)).toBeUndefined();
}

describe.each([
  [1, 1],
  [1, 4],
  [1, 16],
  [3, 8],
  [3, 16],
])('%i channels of %i bits', (channels, bitDepth) => {
  const picture = noise({ channels, bitDepth });
  const pnm = writePnm(picture);
  const deepened = bitDepth < 8 ? withMaxval(255, pnm) : picture;

  test('are read from raw and plain PNM', () => {
    for (const file of [pnm, run('pamtopnm', ['-plain'], pnm)]) {
      expectSame(read(file), bitDepth === 1 ? deepened : picture);
    }
  });

  test('are read from interlaced PNG', () => {
    expectSame(read(run('pnmtopng', ['-force', '-interlace'], pnm)), deepened);
  });
});

test('a palette is read', () => {
  const pnm = run('pamdepth', [255], writePnm(noise({ bitDepth: 2 })));
  const png = run('pnmtopng', [], pnm);
  expect(png[25]).toBe(3);
  expectSame(read(png), readPnm(pnm));
});

test('transparency in PNG and PAM is laid over white', () => {
  const header = 'P7\nWIDTH 3\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n';
  const pam = Buffer.concat([Buffer.from(header), Buffer.from([10, 255, 10, 0, 55, 51])]);
  for (const file of [pam, run('pamtopng', [], pam)]) {
    expect([...read(file).data]).toEqual([10, 255, 215]);
  }
});

test.each([
  ['comments everywhere', 'P2#a\n#b\n3#c\n 1 # 9 9\n255#d\n1 #e\n2 3', [1, 2, 3]],
  ['a byte-order mark and CR LF', '\xef\xbb\xbfP2\r\n3 1\r\n255\r\n1 2 3\r\n', [1, 2, 3]],
  ['bits without spaces', 'P1 3 1 101', [0, 255, 0]],
  ['samples that look like space', 'P5 3 1 255\n\n #', [10, 32, 35]],
  ['CR LF before raw samples', 'P5\r\n3 1\r\n255\r\n\n\x02\x03', [10, 2, 3]],
  ['CR alone before raw samples', 'P5\r3 1\r255\r\n\x02\x03', [10, 2, 3]],
  ['a maxval of 100', 'P2 3 1 100 0 50 100', [0, 64, 127]],
  ['a maxval of 1000', 'P5 2 1 1000 \x01\xf4\x03\xe8', [512, 1023]],
  ['a maxval of 1', 'P2 3 1 1 1 0 1', [255, 0, 255]],
])('PNM with %s', (_, text, samples) => {
  expect([...read(Buffer.from(text, 'latin1')).data]).toEqual(samples);
});

test.each([
  ['P5 2 2 255 abc', /ends before its last pixel/],
  ['P2 2 1 9 3 10', /a sample is 10, above the maxval of 9/],
  ['P2 2 1 9 3 -1', /"-" in place of a number/],
  ['P6 0 1 255 ', /width is 0/],
  ['P5 1 1 70000 ab', /maxval is 70000/],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR', /PNG file cannot be read: it is cut short/],
  ['GIF89a', /a GIF image, not PNG, PNM/],
])('%j is refused', (text, words) => {
  expectFailure('encode - out.jpg', Buffer.from(text, 'latin1'), 1, words);
});

test('a PNM of many bands is read whole', () => {
  const picture = makePicture(1100, 1400, { bitDepth: 10 });
  expectSame(read(writePnm(picture)), picture);
});

test('16 bits become 8 for the DCT, with a note, and 12 stay 12', () => {
  const { stdout, stderr } = stillcodec('encode - -', writePnm(noise({ bitDepth: 16 })));
  expect(stderr).toMatch(/note: 16 bits become 8/);
  expect(djpeg(stdout).width).toBe(37);
  expect(decodeSync(succeed('encode - -', writePnm(noise({ bitDepth: 12 })))).info.process).toBe(4);
  expect(decodeSync(succeed('encode - - --process 13', writePnm(photo))).info.process).toBe(13);
});

test('the extension, in any case, chooses what decode writes', () => {
  for (const name of ['a.PNG', 'a.Pgm', 'a.pam']) succeed(`decode - ${name}`, jpeg);
  expectSame(readPnm(succeed('decode - -', jpeg)), djpeg(jpeg));
  expectSame(readPnm(run('pngtopam', [], folder.read('a.PNG'))), djpeg(jpeg));
  expectSame(readPnm(run('pamtopnm', [], folder.read('a.pam'))), djpeg(jpeg));
  expectSame(readPnm(folder.read('a.Pgm')), readPnm(run('ppmtopgm', [], writePnm(djpeg(jpeg)))), 1);
});

test('12 bits keep their depth in PNM, and fill 16 in PNG', () => {
  const picture = noise({ channels: 1, bitDepth: 12 });
  const file = referenceJpeg(picture, '-p', '-c');
  expectSame(readPnm(succeed('decode - -', file)), picture);
  const png = succeed('decode - - --format png', file);
  expectSame(readPnm(run('pngtopam', [], png)), withMaxval(65535, writePnm(picture)));
  const again = succeed('encode - - --lossless --depth 12', png);
  expectSame(decodeSync(again, { output: 'native' }), picture);
});

test('CMYK stays CMYK in PAM, and becomes RGB elsewhere', () => {
  const header = 'P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\n';
  const pam = Buffer.concat([Buffer.from(header), Buffer.from([0, 255, 255, 0])]);
  const file = succeed('encode - - --lossless', pam);
  expect(succeed('decode - - -f pam', file)).toEqual(pam);
  expect([...readPnm(succeed('decode - -', file)).data]).toEqual([255, 0, 0]);
});

test('the profile, EXIF and resolution pass through PNG', () => {
  const profile = Buffer.concat([Buffer.from('ICC_PROFILE\0\x01\x01'), Buffer.alloc(132, 7)]);
  const tags = ['-JFIF:XResolution=300', '-JFIF:YResolution=150', '-JFIF:ResolutionUnit=inches'];
  const file = withSegment(
    run('exiftool', ['-Artist=Somebody', ...tags, '-'], jpeg),
    0xe2,
    profile,
  );
  const png = succeed('decode - - -f png', file);
  expect(run('exiftool', ['-s3', '-Artist', '-PixelsPerUnitX', '-'], png).toString()).toBe(
    'Somebody\n11811\n',
  );
  const { icc, exif, resolution } = decodeSync(file).info;
  expect(icc).toHaveLength(132);
  expect(decodeSync(succeed('encode - -', png)).info).toMatchObject({ icc, exif, resolution });
  expect(decodeSync(succeed('encode - - --strip', png)).info.icc).toBeUndefined();
});

test('a PNG that claims too many pixels is refused before it is inflated', () => {
  const png = Buffer.from(run('pnmtopng', [], writePnm(photo)));
  png.writeUInt32BE(60000, 16);
  png.writeUInt32BE(60000, 20);
  expectFailure('encode - out.jpg', png, 1, /60000 x 60000.*maxPixels/);
});
