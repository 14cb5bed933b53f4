// How the command treats files, terminals and mistakes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, linkSync, lstatSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { attempt } from '../../support/programs.js';
import { withSegment } from '../api/samples.js';
import { COMMAND, expectFailure, folder, stillcodec, succeed } from './command.js';

const picture = makePicture(400, 300);
const jpeg = cjpeg(picture);
const shell = (line) => attempt('bash', ['-o', 'pipefail', '-c', line], '', { cwd: folder.root });
const inTerminal = (line) =>
  attempt('script', ['-qec', line, '/dev/null'], '', { cwd: folder.root });

beforeEach(() => folder.write('in.jpg', jpeg));

test('every command has examples in its help', () => {
  const names = [
    ...succeed('--help')
      .toString()
      .matchAll(/^ {2}(\w+) \[options\]/gm),
  ].map((m) => m[1]);
  expect(names).toEqual(['decode', 'encode', 'transcode', 'tile', 'info', 'validate', 'view']);
  for (const name of names) {
    expect(succeed(`${name} --help`).toString()).toMatch(
      new RegExp(`Examples:\\n +stillcodec ${name} `),
    );
  }
  expect(succeed('--version').toString()).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test.each([
  ['decode in.jpg', 2, /missing required argument 'out'/],
  ['decode in.jpg out.png --nonsense', 2, /unknown option '--nonsense'/],
  ['decode in.jpg out.gif', 2, /extension of out.gif names no format/],
  ['decode in.jpg out.png --scale 1/3', 2, /scale must be/],
  ['decode in.jpg out.png --region 1,2', 2, /X,Y,WIDTH,HEIGHT/],
  ['decode in.jpg out.png --options {', 2, /JSON object/],
  ['encode in.jpg out.jpg -q 101', 2, /quality must be/],
  ['encode in.jpg out.jpg --lossless -q 90', 2, /quality.*lossless/],
  ['decode missing.jpg out.png', 1, /^stillcodec: missing.jpg: no such file/],
  ['decode in.jpg nowhere/out.png', 1, /^stillcodec: nowhere\/out.png: no such file/],
  ['decode . out.png', 1, /directory/],
  ['decode - out.png', 1, /standard input: the input is empty/],
  ['decode in.jpg out.png --options {"limits":{"maxPixels":9}}', 1, /maxPixels.*--no-limits/],
])('%s fails with %i', (line, status, words) => expectFailure(line, '', status, words));

test('a damaged file gives a picture and a warning, or with --strict neither', () => {
  const cut = jpeg.subarray(0, 3000);
  expectFailure('decode - out.ppm --strict', cut, 1, /at byte \d+/);
  const { status, stdout, stderr } = stillcodec('decode - -', cut);
  expect([status, readPnm(stdout).height]).toEqual([0, 300]);
  expect(stderr).toMatch(/^stillcodec: warning: standard input: /);
});

test('the input is never the output, under any name', () => {
  symlinkSync('in.jpg', folder.path('soft.jpg'));
  linkSync(folder.path('in.jpg'), folder.path('hard.jpg'));
  for (const name of ['./in.jpg', 'soft.jpg', 'hard.jpg']) {
    expectFailure(`encode in.jpg ${name}`, '', 2, /is the input/);
  }
  expect(shell(`node ${COMMAND} encode - in.jpg < in.jpg`).status).toBe(2);
  expect(folder.read('in.jpg')).toEqual(jpeg);
});

test('an older output survives a failure, and keeps its mode and links on success', () => {
  folder.write('old.jpg', 'old');
  chmodSync(folder.path('old.jpg'), 0o600);
  symlinkSync('old.jpg', folder.path('link.jpg'));
  expectFailure(
    'encode - link.jpg',
    writePnm(picture).subarray(0, -1),
    1,
    /standard input: .*ends before/,
  );
  expect(folder.read('old.jpg').toString()).toBe('old');
  succeed('encode in.jpg link.jpg');
  expect(folder.read('old.jpg')[1]).toBe(0xd8);
  expect(lstatSync(folder.path('old.jpg')).mode & 0o777).toBe(0o600);
  expect(lstatSync(folder.path('link.jpg')).isSymbolicLink()).toBe(true);
});

test('a named pipe is written to, not replaced', () => {
  const line = `mkfifo pipe.ppm; timeout 20 cat pipe.ppm & node ${COMMAND} decode in.jpg pipe.ppm; wait`;
  expect(readPnm(shell(line).stdout).width).toBe(400);
  expect(lstatSync(folder.path('pipe.ppm')).isFIFO()).toBe(true);
});

test('an interrupt leaves nothing behind', async () => {
  const child = spawn(process.execPath, [COMMAND, 'encode', '-', 'out.jpg'], { cwd: folder.root });
  child.stdin.write(writePnm(picture).subarray(0, 5000));
  while (folder.list().length === 1 && child.exitCode === null) await sleep(10);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(folder.list()).toEqual(['in.jpg']);
});

test('a reader that stops early is no error', () => {
  const { status, stdout, stderr } = shell(`node ${COMMAND} decode in.jpg - | head -c 2`);
  expect([status, stdout.toString(), stderr]).toEqual([0, 'P6', '']);
});

test('a terminal gets no pixels, and a bar for long work', () => {
  expect(inTerminal(`node ${COMMAND} decode in.jpg -`).stdout.toString()).toMatch(/is a terminal/);
  folder.write('in.ppm', writePnm(picture));
  const slowly =
    '(head -c 999 in.ppm; for i in `seq 200`; do test -e .still* || sleep 0.05; done; sleep 0.6; tail -c +1000 in.ppm)';
  const shown = inTerminal(`${slowly} | node ${COMMAND} encode - out.jpg`).stdout.toString();
  expect(shown).toMatch(/Encoding \[=+\] 100%/);
});

test("a file's text and name cannot control the terminal", () => {
  const comment = 'a\x1b[2Jb\nc\u009b\u202e';
  folder.write('text.jpg', withSegment(jpeg, 0xfe, Buffer.from(comment)));
  expect(succeed('info text.jpg').toString()).toContain('a\\u001b[2Jb\\u000ac\\u009b\\u202e');
  const json = succeed('info text.jpg --json').toString();
  expect(json).toMatch(/^[ -~\n]*$/);
  expect(JSON.parse(json).comments).toEqual([comment]);
  expectFailure(['info', '\x1b[2J'], '', 1, /\\u001b\[2J: no such file/);
});

test.each([
  'transcode in.jpg -',
  'decode in.jpg -',
  'encode in.jpg -',
  'info in.jpg --segments --json',
  'help encode',
])('%s fails if standard output is a file that cannot hold it all', (line) => {
  const { status, stderr } = shell(`ulimit -f 1; '${process.execPath}' '${COMMAND}' ${line} > out`);
  expect([status, stderr]).toEqual([1, 'stillcodec: standard output: file too large\n']);
});
