// --out-dir, --in-place, and info on many files.
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { sha256 } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';
import { expectFailure, folder, stillcodec, succeed } from './command.js';

const picture = makePicture(160, 128);
const plain = cjpeg(picture);
const smallest = cjpeg(picture, '-arithmetic');
const pixelsOf = (file) => sha256(djpeg(file).data);
const linesOf = ({ stderr }) => stderr.trim().replaceAll('stillcodec: ', '').split('\n');

beforeEach(() => {
  folder.write('a.jpg', plain);
  folder.write('b.JPEG', plain);
});

test('a bad file does not stop the others, and the last line counts them', () => {
  folder.write('bad.jpg', '<html>');
  const outcome = stillcodec(
    'transcode a.jpg bad.jpg missing.jpg . b.JPEG --out-dir x/y --progressive',
  );
  expect(readdirSync(folder.path('x/y'))).toEqual(['a.jpg', 'b.JPEG']);
  expect(pixelsOf(folder.read('x/y/b.JPEG'))).toBe(pixelsOf(plain));
  const saved = 2 * (plain.length - folder.read('x/y/a.jpg').length);
  const lines = linesOf(outcome);
  expect(lines.pop()).toMatch(`5 files, 3 failed, ${saved} bytes saved`);
  expect(lines.map((line) => line.split(':')[0]).sort()).toEqual(['.', 'bad.jpg', 'missing.jpg']);
  expect(outcome.status).toBe(1);
});

test.each([
  ['decode a.jpg b.JPEG', ['a.png', 'b.png']],
  ['decode a.jpg -f ppm --workers 0', ['a.ppm']],
  ['encode c%d.ppm b.JPEG', ['b.JPEG', 'c%d.jpg']],
  ['encode a.jpg -f tiff', ['a.tif']],
  ['transcode a.jpg -f spiff', ['a.spf']],
])('%s writes %j, as it would one by one', (line, names) => {
  folder.write('c%d.ppm', writePnm(picture));
  expect(stillcodec(`${line} --out-dir out`).status).toBe(0);
  expect(readdirSync(folder.path('out'))).toEqual(names);
  const [command, input] = line.split(' ');
  const name = names.find((each) => each[0] === input[0]);
  succeed([command, input, `one-${name}`]);
  expect(folder.read(`out/${name}`)).toEqual(folder.read(`one-${name}`));
});

test.each([
  ['transcode a.jpg sub/a.jpg --out-dir out', /a.jpg and sub\/a.jpg would both become out\/a.jpg/],
  ['encode a.jpg a.png --out-dir out', /would both become out\/a.jpg/],
  ['transcode a.jpg link.jpg --in-place', /would both become/],
  ['transcode a.jpg --out-dir sub/..', /a.jpg is an input/],
  ['transcode - --out-dir out', /standard input has no name/],
  ['transcode a.jpg --in-place --out-dir out', /cannot be used with/],
  ['transcode a.jpg b.JPEG c.jpg', /several inputs need --out-dir/],
  ['transcode --in-place --strip a.jpg b.JPEG', /write --strip all/],
])('%s is refused before any work', (line, words) => {
  mkdirSync(folder.path('sub'));
  symlinkSync('a.jpg', folder.path('link.jpg'));
  expectFailure(line, '', 2, words);
});

describe('--in-place', () => {
  test('replaces by a new file with the old mode and times, behind any link', () => {
    symlinkSync('a.jpg', folder.path('link.jpg'));
    chmodSync(folder.path('a.jpg'), 0o466);
    utimesSync(folder.path('a.jpg'), 1e9, 1.1e9 + 0.25);
    const before = statSync(folder.path('a.jpg'));
    expect(stillcodec('transcode link.jpg --in-place --rotate 90').status).toBe(0);
    const { mode, atimeMs, mtimeMs, ino } = statSync(folder.path('a.jpg'));
    expect([mode, atimeMs, mtimeMs]).toEqual([before.mode, 1e12, 1.1e12 + 250]);
    expect(ino).not.toBe(before.ino);
    expect(lstatSync(folder.path('link.jpg')).isSymbolicLink()).toBe(true);
    expect(pixelsOf(folder.read('a.jpg'))).toBe(
      pixelsOf(run('jpegtran', ['-rotate', '90'], plain)),
    );
    expect(folder.list()).toEqual(['a.jpg', 'b.JPEG', 'link.jpg']);
  });

  test.each([
    ['transcode', true],
    ['transcode --progressive', true],
    ['encode -q 95', true],
    ['transcode --force', false],
    ['transcode --flip vertical', false],
    ['encode -q 95 --comment hello', false],
  ])('%s leaves a file that would grow alone: %s', (line, isLeft) => {
    folder.write('a.jpg', smallest);
    const outcome = stillcodec(`${line} --in-place a.jpg`);
    expect(folder.read('a.jpg').equals(smallest)).toBe(isLeft);
    expect(outcome.stderr).toMatch(
      isLeft ? /1 file, 0 failed, 1 left alone.*0 bytes saved/ : /added/,
    );
  });

  test.each(['transcode', 'encode -q 20'])('%s keeps a damaged file', (line) => {
    folder.write('a.jpg', plain.subarray(0, -500));
    expect(stillcodec(`${line} --in-place a.jpg`).status).toBe(1);
    expect(folder.read('a.jpg')).toEqual(plain.subarray(0, -500));
  });

  test('does not put a JPEG under the name of a PNG', () => {
    const png = run('pnmtopng', [], writePnm(picture));
    folder.write('c.png', png);
    expect(stillcodec('encode --in-place c.png').stderr).toMatch(/c.png names no format/);
    expect(folder.read('c.png')).toEqual(png);
  });
});

test('info takes many files', () => {
  const { stdout, stderr, status } = stillcodec('info a.jpg missing.jpg b.JPEG');
  expect(
    stdout
      .toString()
      .match(/^File.*|^Size.*/gm)
      .join()
      .replace(/ +/g, ' '),
  ).toBe('File a.jpg,Size 160 x 128,File b.JPEG,Size 160 x 128');
  expect([status, stderr]).toEqual([1, 'stillcodec: missing.jpg: no such file or directory\n']);
  expect(JSON.parse(succeed('info a.jpg b.JPEG --json'))).toMatchObject([
    { file: 'a.jpg', width: 160 },
    { file: 'b.JPEG' },
  ]);
});

test.each([
  ['--max-bytes 3k', '--max-bytes 3000'],
  ['--max-bytes 2.5KiB', '--max-bytes 2560'],
  ['--max-bytes 0.004MB', '--max-bytes 4000'],
  ['--subsampling 444', '--subsampling 4:4:4'],
])('%s is %s', (short, long) => {
  expect(succeed(`encode a.jpg - ${short}`)).toEqual(succeed(`encode a.jpg - ${long}`));
});

test('--background shows through a transparent picture', () => {
  const pam =
    'P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n\x01\x02\x03\x00';
  for (const input of [pam, run('pamtopng', [], pam)]) {
    const file = succeed('encode - - --lossless --background #102030', input);
    expect([...readPnm(succeed('decode - -', file)).data]).toEqual([16, 32, 48]);
  }
});

test('raw output has the samples alone, in the type asked for', () => {
  const file = succeed('encode - - --lossless', 'P2 2 1 4095 2096 5 ');
  const raw = succeed('decode - - -f raw --sample-type int16', file);
  expect([raw.readInt16LE(0), raw.readInt16LE(2), raw.length]).toEqual([-2000, 5, 4]);
});
