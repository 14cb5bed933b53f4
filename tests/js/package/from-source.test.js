// Installs that compile: from a git URL, and as a CMake package.
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { firstDifference } from '../../support/bytes.js';
import { djpeg } from '../../support/libjpeg.js';
import { ROOT, run } from '../../support/programs.js';
import { outlineOf } from '../../support/segments.js';
import { photo, PHOTO_HASH, PRINT_HASH, Project } from './project.js';

const BUILD_TIME = 900_000;

let project;
beforeEach(() => {
  project = new Project();
});
afterEach(() => project.remove());

/** A repository with the working tree as its one commit. */
function commitWorkingTree() {
  const files = project.run('git', '-C', ROOT, 'ls-files', '-z', '-co', '--exclude-standard');
  for (const file of files.split('\0')) {
    const from = path.join(ROOT, file);
    if (file && existsSync(from)) cpSync(from, project.path('source', file));
  }
  const git = ['-C', 'source', '-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const step of [
    ['init'],
    ['add', '.'],
    ['commit', '--no-verify', '--no-gpg-sign', '-m', 'All'],
  ]) {
    project.run('git', ...git, ...step);
  }
  return `git+file://${project.path('source')}`;
}

test(
  'an install from a git URL builds the package',
  () => {
    project.run('npm', 'install', '--prefer-offline', '--no-audit', commitWorkingTree());
    const source = `
    import { createHash } from 'node:crypto';
    import { createReadStream } from 'node:fs';
    import { decode } from 'stillcodec';
    const image = await decode(createReadStream('photo.jpg'), { output: 'native' }); ${PRINT_HASH}`;
    expect(project.script(source)).toBe(PHOTO_HASH);
  },
  BUILD_TIME,
);

test('without Emscripten it names that tool alone, and installs nothing', () => {
  mkdirSync(project.path('bin'));
  for (const name of ['cmake', 'ninja']) {
    symlinkSync(project.run('which', name), project.path('bin', name));
  }
  project.env.PATH = project.path('bin');
  const { status, stderr } = project.attempt(
    process.execPath,
    path.join(ROOT, 'scripts/prepare.js'),
  );
  expect(status).toBe(1);
  expect(stderr.match(/Debian package \w+/g)).toEqual(['Debian package emscripten']);
});

test('on a system without apt, set-up says what to install', () => {
  project.env.PATH = project.folder;
  const setup = path.join(ROOT, 'scripts/setup.js');
  const { status, stderr } = project.attempt(process.execPath, setup, 'demo');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Please install.*emscripten.*cmake.*ninja/s);
  expect(stderr).not.toMatch(/chromium/);
});

test(
  'the C++ examples build with g++ against the installed CMake package',
  () => {
    const [library, prefix] = [path.join(ROOT, 'build', 'g++'), project.path('prefix')];
    const settings = [
      '-G',
      'Ninja',
      '-DCMAKE_CXX_COMPILER=g++',
      '-DCMAKE_CXX_COMPILER_LAUNCHER=ccache',
    ];
    project.run('cmake', '-S', ROOT, '-B', library, ...settings);
    project.run('cmake', '--build', library);
    project.run('cmake', '--install', library, '--prefix', prefix);
    const example = path.join(ROOT, 'examples', 'cpp');
    project.run(
      'cmake',
      '-S',
      example,
      '-B',
      'example',
      ...settings,
      `-DCMAKE_PREFIX_PATH=${prefix}`,
    );
    project.run('cmake', '--build', 'example');

    const rgba = run(project.path('example', 'to_pam'), [], photo).subarray(-96 * 64 * 4);
    const rgb = rgba.filter((_, index) => index % 4 < 3);
    expect(firstDifference(rgb, djpeg(photo).data)).toBeUndefined();

    const progressive = run(project.path('example', 'shrink'), [], photo);
    expect(outlineOf(progressive)).toContain('SOF2');
    expect(firstDifference(djpeg(progressive).data, djpeg(photo).data)).toBeUndefined();
  },
  BUILD_TIME,
);
