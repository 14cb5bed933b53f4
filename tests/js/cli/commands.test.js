// What each command makes, read by outside programs where there are any.
import { decodeSync, encodeSync, probe, toSpiff } from 'stillcodec';
import { firstDifference, sha256 } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';
import { expectFailure, folder, stillcodec, succeed } from './command.js';

const photo = makePicture(120, 80);
const jpeg = cjpeg(photo);
const pbm = writePnm(makePicture(203, 60, { bitDepth: 1 }));
const bitsOf = (file) => sha256(readPnm(file).data);

test('decode scales, and cuts a region', () => {
  const part = readPnm(succeed('decode - - --region 8,4,50,30', jpeg));
  expect(sha256(part.data)).toBe(bitsOf(run('pamcut', [8, 4, 50, 30], writePnm(djpeg(jpeg)))));
  expect(readPnm(succeed('decode - - --scale 1/4', jpeg))).toMatchObject({ width: 30, height: 20 });
});

test('decode reads JBIG and fax, and writes one-bit PNG', () => {
  const png = succeed('decode - - -f png', run('pbmtojbg', [], pbm));
  expect(bitsOf(run('pngtopam', [], png))).toBe(bitsOf(pbm));
  folder.write('page.G3', run('pbmtog3', ['-nofixedwidth'], pbm));
  expect(bitsOf(succeed('decode page.G3 - --width 203'))).toBe(bitsOf(pbm));
});

test('encode passes its flags on', async () => {
  const line =
    'encode - - -q 90 --subsampling 4:2:2 --progressive --arithmetic --comment a --comment b';
  const file = succeed(`${line} --options {"restartInterval":3}`, writePnm(photo));
  const options = { quality: 90, subsampling: '4:2:2', progressive: true, arithmetic: true };
  expect(sha256(file)).toBe(
    sha256(encodeSync(photo, { ...options, comments: ['a', 'b'], restartInterval: 3 })),
  );
  expect(djpeg(file).width).toBe(120);
  expect(succeed('encode - - --max-bytes 2000', jpeg).length).toBeLessThanOrEqual(2000);
  expect(await probe(succeed('encode - - --gray --stages 2', jpeg))).toMatchObject({
    channels: 1,
    hierarchical: true,
  });
});

test('encode writes JBIG, fax and SPIFF by their extensions', async () => {
  succeed('encode - page.JBG --layers 2', pbm);
  expect(bitsOf(run('jbgtopbm', [], folder.read('page.JBG')))).toBe(bitsOf(pbm));
  succeed('encode page.JBG page.g3');
  expect(bitsOf(run('g3topbm', [], folder.read('page.g3')))).toBe(bitsOf(pbm));
  succeed('encode - photo.spf', writePnm(photo));
  expect((await probe(folder.read('photo.spf'))).container).toBe('spiff');
  expect(djpeg(folder.read('photo.spf')).width).toBe(120);
});

test('the perceptual tune and the smallest scans have flags', () => {
  const file = succeed('encode - - --tune perceptual --smallest', writePnm(photo));
  expect(sha256(file)).toBe(sha256(encodeSync(photo, { tune: 'perceptual', scans: 'smallest' })));
  const { length } = succeed('transcode - - --progressive', jpeg);
  expect(succeed('transcode - - --smallest', jpeg).length).toBeLessThan(length);
});

test('transcode keeps the pixels through other codings and containers', async () => {
  const steps = [
    ['- a.jpg --progressive --arithmetic', { process: 11, container: 'jfif' }],
    ['a.jpg b.spf', { process: 11, container: 'spiff' }],
    ['b.spf c.jpg --process 1', { process: 1, container: 'jfif' }],
  ];
  for (const [line, info] of steps) {
    succeed(`transcode ${line}`, jpeg);
    const file = folder.read(line.split(' ')[1]);
    expect(await probe(file)).toMatchObject(info);
    expect(firstDifference(djpeg(file).data, djpeg(jpeg).data)).toBeUndefined();
  }
  expectFailure('transcode - d.jpg', jpeg.subarray(0, 1500), 1, /at byte/);
});

test('tile writes the same pyramid with any number of workers', () => {
  const map = makePicture(700, 1100);
  const files = [0, 1, 3].map((count) =>
    succeed(`tile - - --lossless --tile-size 128 --workers ${count}`, writePnm(map)),
  );
  expect(new Set(files.map(sha256)).size).toBe(1);
  const { data, info } = decodeSync(files[0], { output: 'native' });
  expect(info).toMatchObject({
    container: 'spiff',
    layers: 5,
    tiling: { type: 'pyramidal', tileWidth: 128 },
  });
  expect(info.spiff.entries.map(({ type }) => type)).toContain('tile-index');
  expect(firstDifference(data, map.data)).toBeUndefined();
  expectFailure('tile - map.spf --workers 2', writePnm(map).subarray(0, -9), 1, /ends before/);
  expectFailure('tile - map.spf --tile-size 100', writePnm(map), 2, /multiple of 16/);
});

test('info describes a file, and lists segments that cover it', () => {
  const text = succeed('info - --segments', jpeg).toString();
  expect(text).toMatch(/^Format +JPEG in JFIF\nSize +120 x 80\n.*\nProcess +1 \(baseline\)\n/);
  expect(text).toMatch(new RegExp(` ${jpeg.indexOf('\xff\xc0', 0, 'latin1')} +19  SOF0\n`));
  const { width, segments } = JSON.parse(succeed('info - --segments --json', jpeg));
  expect([width, segments.reduce((sum, { length }) => sum + length, 0)]).toEqual([
    120,
    jpeg.length,
  ]);
});

test('validate goes through all of its files, and its status says if all conform', () => {
  folder.write('good.jpg', jpeg);
  folder.write('bad.jpg', jpeg.subarray(0, -2));
  expect(succeed('validate good.jpg').toString()).toBe('good.jpg: valid JPEG process 1\n');
  const { status, stdout, stderr } = stillcodec('validate bad.jpg none.jpg good.jpg');
  expect(stdout.toString()).toMatch(
    /^bad.jpg:\d+: .*\(T\.8.*\)\nbad.jpg: not valid, 1 finding\ngood.jpg: valid/,
  );
  expect([status, stderr]).toEqual([1, 'stillcodec: none.jpg: no such file or directory\n']);
  expect(JSON.parse(stillcodec('validate bad.jpg --json').stdout)).toMatchObject([
    { file: 'bad.jpg', valid: false },
  ]);
});

test('encode keeps a resolution only as far as the output can hold it', async () => {
  const source = encodeSync(photo, { container: 'spiff', resolution: { x: 72.25, y: 300 } });
  const resolutionOf = async (flags) =>
    (await probe(succeed(`encode - - ${flags}`, source))).resolution;
  expect(await resolutionOf('')).toEqual({ x: 72, y: 300, unit: 'inch' });
  expect(await resolutionOf('--lossless')).toBeUndefined();
  expect(await resolutionOf('--lossless -f spiff')).toMatchObject({ x: 72.25 });
});

test('--options adds to what the extension and the flags say', async () => {
  succeed('encode - page.mh --gray --options {"fax":{"lsbFirst":true}}', pbm);
  expect(bitsOf(run('g3topbm', ['-reversebits'], folder.read('page.mh')))).toBe(bitsOf(pbm));
  const page = succeed('decode page.mh - --width 203 --options {"fax":{"lsbFirst":true}}');
  expect(bitsOf(page)).toBe(bitsOf(pbm));
  const map = succeed('tile - - --levels 2 --options {"tiling":{"tileSize":32}}', jpeg);
  expect(await probe(map)).toMatchObject({
    layers: 2,
    tiling: { type: 'pyramidal', tileWidth: 32 },
  });
  expectFailure('tile - map.png', jpeg, 2, /names no format/);
});

test('encode keeps deep CMYK, or renders it for an output without ink', () => {
  const ink = makePicture(16, 8, { channels: 4, bitDepth: 12 });
  const source = encodeSync(ink, { lossless: true, colorSpace: 'cmyk' });
  const copy = decodeSync(succeed('encode - - --lossless', source), { output: 'native' });
  expect(firstDifference(copy.data, ink.data)).toBeUndefined();

  const header = 'P7\nWIDTH 2\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\n';
  const whiteAndBlack = Buffer.from(`${header}\0\0\0\0\0\0\0\xff`, 'latin1');
  const samples = (flags) => [
    ...decodeSync(succeed(`encode - - ${flags}`, whiteAndBlack), { output: 'native' }).data,
  ];
  expect(samples('--gray --lossless')).toEqual([255, 0]);
  expect(samples('-f jbig')).toEqual([0b0100_0000]);
});

test('encode applies an orientation that it cannot take along', async () => {
  const turned = await toSpiff(jpeg, {
    entries: [{ type: 'orientation', rotation: 90, flip: false }],
  });
  expect(await probe(succeed('encode - -', turned))).toMatchObject({ width: 80, orientation: 1 });
});
