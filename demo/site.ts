// The demo as a folder of static files: the page, its samples, the manual and the package.
import { mkdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { build } from 'vite';
import manifest from '../package.json' with { type: 'json' };
import { fromRoot, run } from '../scripts/process.js';
import type { Status } from './catalog.js';
import { makeGallery } from './samples/gallery.js';
import { makePyramid } from './samples/pyramid.js';
import { filesIn, Stamp } from './stamp.js';

export const SITE = fromRoot('build', 'demo');

async function buildPage(): Promise<void> {
  await rm(path.join(SITE, 'assets'), { recursive: true, force: true });
  await build({
    configFile: false,
    root: fromRoot('demo', 'page'),
    base: './',
    logLevel: 'error',
    define: { TARBALL: JSON.stringify(`${manifest.name}-${manifest.version}.tgz`) },
    worker: { format: 'es' },
    build: { outDir: SITE, emptyOutDir: false, target: 'es2022', assetsInlineLimit: 0 },
  });
}

async function buildManual(): Promise<void> {
  const folder = path.join(SITE, 'docs');
  const pages = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', 'typedoc.json'];
  const sources = [...pages.map((name) => fromRoot(name)), ...filesIn('docs', 'dist/types')];
  const stamp = new Stamp([path.join(folder, 'index.html')], sources);
  if (stamp.isFresh) return;
  await run('typedoc', ['--out', folder], { quiet: true });
  stamp.renew();
}

const pack = () =>
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', SITE], { quiet: true });

export async function buildSite(): Promise<void> {
  const samples = path.join(SITE, 'samples');
  await mkdir(samples, { recursive: true });
  const status: Status = { throttles: false };
  await Promise.all([
    pack().then(buildManual),
    buildPage(),
    makeGallery(samples),
    makePyramid(samples),
    writeFile(path.join(SITE, 'status.json'), JSON.stringify(status)),
  ]);
}
