// An empty project that installs the package as a user would.
import { spawn } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { sha256 } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { attempt, makeTemporaryFolder, removeFolder, ROOT, run } from '../../support/programs.js';

export const photo = cjpeg(makePicture(96, 64), '-progressive');
export const PHOTO_HASH = sha256(djpeg(photo).data);

/** The source of a statement that prints the hash of `image`, in Node. */
export const PRINT_HASH = `console.log(createHash('sha256').update(image.data).digest('hex'));`;

/** A development tool of this repository. */
export const tool = (name) => path.join(ROOT, 'node_modules', '.bin', name);

/** Two versions are installed, and either may have the name in .bin. */
export const vite = (name = 'vite') => path.join(ROOT, 'node_modules', name, 'bin', 'vite.js');

// What `npm test` and Jest put in the environment would steer the programs under test.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_|INIT_CWD$|JEST_|NODE_ENV$)/.test(name),
);

export class Project {
  folder = makeTemporaryFolder();
  env = Object.fromEntries(inherited);

  constructor() {
    this.write({ 'package.json': '{ "name": "user", "private": true }', 'photo.jpg': photo });
  }

  path(...parts) {
    return path.join(this.folder, ...parts);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  run(program, ...args) {
    return run(program, args, undefined, { cwd: this.folder, env: this.env }).toString().trim();
  }

  attempt(program, ...args) {
    return attempt(program, args, undefined, { cwd: this.folder, env: this.env });
  }

  /** Runs the source of an ES module. */
  script(source, ...flags) {
    this.write({ 'script.mjs': source });
    return this.run(process.execPath, ...flags, 'script.mjs');
  }

  /** Packs the built package and installs that. Returns the names of its files. */
  installTarball() {
    const [packed] = JSON.parse(this.run('npm', 'pack', ROOT, '--ignore-scripts', '--json'));
    this.tarball = this.path(packed.filename);
    this.run('npm', 'install', '--offline', '--no-audit', this.tarball);
    return packed.files.map((file) => file.path);
  }

  /** Makes development packages of this repository importable. */
  link(...names) {
    for (const name of names) {
      symlinkSync(path.join(ROOT, 'node_modules', name), this.path('node_modules', name));
    }
  }

  /** Vite's development server, on loopback. */
  startVite(name = 'vite', folder = '.') {
    const options = { cwd: this.path(folder), env: { ...this.env, NO_COLOR: '1' } };
    const server = spawn(vite(name), ['--host', '127.0.0.1', '--port', '0'], options);
    return new Promise((resolve, reject) => {
      server.stderr.resume();
      server.on('exit', (status) => reject(new Error(`Vite ended with status ${status}`)));
      server.stdout.on('data', (text) => {
        const url = /http:\S+\//.exec(text)?.[0];
        if (url) resolve({ url, stop: () => server.kill() });
      });
    });
  }

  remove() {
    removeFolder(this.folder);
  }
}
