// The demo as a folder of static files.
import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { build } from 'vite';
import { fromRoot } from '../scripts/process.js';
import type { Status } from './catalog.js';
import { makeGallery } from './samples/gallery.js';
import { Pyramid } from './samples/pyramid.js';

export const SITE = fromRoot('build', 'demo');

async function buildPage(site: string): Promise<void> {
  await rm(path.join(site, 'assets'), { recursive: true, force: true });
  await build({
    configFile: false,
    root: fromRoot('demo', 'page'),
    base: './',
    logLevel: 'error',
    worker: { format: 'es' },
    build: { outDir: site, emptyOutDir: false, target: 'es2022', assetsInlineLimit: 0 },
  });
}

/** Makes all but the pyramid, which is returned unmade unless it is in the cache. */
export async function buildSite(site = SITE): Promise<Pyramid> {
  const samples = path.join(site, 'samples');
  await Promise.all([buildPage(site), makeGallery(samples)]);
  const status: Status = { throttles: false, pyramid: 1 };
  await writeFile(path.join(site, 'status.json'), JSON.stringify(status));
  return new Pyramid(samples);
}
