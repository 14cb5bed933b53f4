// The scripts of the package: one folder of dist/ for each way of loading it.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { fromRoot } from '../process.js';
import { generatedModules } from './plugins.js';

const API = { index: 'npm/index.ts', h263: 'npm/h263/index.ts' };
const WEB = { web: 'web/index.ts', openseadragon: 'web/openseadragon.ts' };
// As entry points these get chunks of their own, which a bundler can leave out whole.
const PARTS = {
  decode: 'npm/decode/index.ts',
  encode: 'npm/encode/index.ts',
  tiled: 'npm/tiled/index.ts',
  validate: 'npm/validate/index.ts',
};

async function bundleInto(
  folder: string,
  platform: 'node' | 'browser' | 'inline',
  entries: Record<string, string>,
  options: BuildOptions = {},
): Promise<void> {
  const outdir = fromRoot('dist', folder);
  rmSync(outdir, { recursive: true, force: true });
  await build({
    absWorkingDir: fromRoot(),
    entryPoints: Object.fromEntries(
      Object.entries(entries).filter(([, file]) => existsSync(fromRoot(file))),
    ),
    outdir,
    bundle: true,
    format: 'esm',
    splitting: options.format !== 'cjs',
    target: 'es2022',
    platform: platform === 'node' ? 'node' : 'browser',
    alias: { '#platform': `./npm/platform/${platform}.ts` },
    external: ['openseadragon'],
    plugins: [generatedModules],
    logLevel: 'error',
    ...options,
  });
}

async function bundleCommonJs(): Promise<void> {
  const entries = { ...API, internal: 'npm/internal.ts' };
  await bundleInto('cjs', 'node', entries, {
    format: 'cjs',
    define: { 'import.meta.url': 'scriptUrl' },
    banner: {
      js: `'use strict';\nconst scriptUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
  });
  mkdirSync(fromRoot('dist', 'cjs'), { recursive: true });
  writeFileSync(fromRoot('dist', 'cjs', 'package.json'), '{ "type": "commonjs" }\n');
}

export async function bundle(): Promise<void> {
  await Promise.all([
    bundleInto('browser', 'browser', { ...API, ...PARTS, ...WEB, worker: 'web/worker.ts' }),
    bundleInto('node', 'node', API),
    bundleCommonJs(),
  ]);
}
