// The scripts of the package: one folder of dist/ for each way of loading it.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { fromRoot } from '../process.js';
import { noticesFor } from './notices.js';
import { generatedModules } from './plugins.js';

const API = { index: 'npm/index.ts', h263: 'npm/h263/index.ts' };
const WEB = { web: 'web/index.ts', openseadragon: 'web/openseadragon.ts' };
// As entry points these get chunks of their own, which a bundler can leave out whole.
const PARTS = {
  decode: 'npm/decode/index.ts',
  encode: 'npm/encode/index.ts',
  spiff: 'npm/spiff/index.ts',
  tiled: 'npm/tiled/index.ts',
  validate: 'npm/validate/index.ts',
};

async function bundleInto(
  folder: string,
  platform: 'node' | 'browser' | 'inline',
  entries: Record<string, string>,
  options: BuildOptions = {},
): Promise<Metafile> {
  const outdir = fromRoot('dist', folder);
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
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
    metafile: true,
  });
  return metafile;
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
  await bundleInto('cjs/inline', 'inline', { index: API.index }, { format: 'cjs' });
  writeFileSync(fromRoot('dist', 'cjs', 'package.json'), '{ "type": "commonjs" }\n');
}

// The command holds its libraries, so that the package has no dependencies.
async function bundleCommand(): Promise<void> {
  const js = `#!/usr/bin/env node
import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);`;
  const command = await bundleInto(
    'cli',
    'node',
    { stillcodec: 'npm/cli/main.ts' },
    { banner: { js } },
  );
  writeFileSync(fromRoot('dist', 'cli', 'LICENSES.txt'), noticesFor([command]));
}

export async function bundle(): Promise<void> {
  await Promise.all([
    bundleInto('browser', 'browser', { ...API, ...PARTS, ...WEB, worker: 'web/worker.ts' }),
    bundleInto('inline', 'inline', { index: API.index, ...PARTS }),
    bundleInto('node', 'node', API),
    bundleCommonJs(),
    bundleCommand(),
  ]);
}
