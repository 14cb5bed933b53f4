// The scripts of the package: one folder of dist/ for each way of loading it.
import { rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { fromRoot } from '../process.js';
import { noticesFor } from './notices.js';
import { generatedModules } from './plugins.js';

const API = { index: 'npm/index.ts', h263: 'npm/h263/index.ts' };
// In a browser it comes from the inline build, as it has to work at once.
const DROP_IN = { 'jpeg-js': 'npm/jpeg-js/index.ts' };
const WEB = { web: 'web/index.ts', react: 'web/react.ts', openseadragon: 'web/openseadragon.ts' };
const LOADED_BY_URL = { worker: 'web/worker.ts', 'local-viewer': 'web/local-viewer.ts' };
const COMMAND = { stillcodec: 'npm/cli/main.ts', 'tile-worker': 'npm/cli/tiling/worker.ts' };
// As entry points these get chunks of their own, which a bundler can leave out whole.
const PARTS = {
  decode: 'npm/decode/index.ts',
  encode: 'npm/encode/index.ts',
  rewrite: 'npm/rewrite/index.ts',
  spiff: 'npm/spiff/index.ts',
  tiled: 'npm/tiled/index.ts',
  validate: 'npm/validate/index.ts',
};

// No bundler comes between this script and Node's start-up, where each file costs a millisecond.
// Names stay, for stack traces.
const QUICK_TO_PARSE = {
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
  splitting: false,
};

async function bundleInto(
  folder: string,
  platform: 'node' | 'browser' | 'inline',
  entryPoints: Record<string, string>,
  options: BuildOptions = {},
): Promise<Metafile> {
  const outdir = fromRoot('dist', folder);
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: fromRoot(),
    entryPoints,
    outdir,
    bundle: true,
    format: 'esm',
    splitting: options.format !== 'cjs',
    target: 'es2022',
    platform: platform === 'node' ? 'node' : 'browser',
    alias: { '#platform': `./npm/platform/${platform}.ts` },
    plugins: [generatedModules],
    logLevel: 'error',
    ...options,
    metafile: true,
  });
  return metafile;
}

async function bundleCommonJs(): Promise<void> {
  const entries = { ...API, ...DROP_IN, ...WEB, internal: 'npm/internal.ts' };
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
function bundleCommand(): Promise<Metafile> {
  const js = `#!/usr/bin/env node
import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);`;
  return bundleInto('cli', 'node', COMMAND, { banner: { js } });
}

// It lies beside the binaries, and is fetched like them.
function bundleInflate(): Promise<unknown> {
  const paths = { entryPoints: [fromRoot('npm/tiff/inflate.ts')], outdir: fromRoot('dist') };
  return build({ ...paths, bundle: true, format: 'esm', target: 'es2022', minify: true });
}

export async function bundle(): Promise<void> {
  const [command, browser] = await Promise.all([
    bundleCommand(),
    bundleInto('browser', 'browser', { ...API, ...PARTS, ...WEB, ...LOADED_BY_URL }),
    bundleInto('inline', 'inline', { index: API.index, ...DROP_IN, ...PARTS }),
    bundleInto('node', 'node', { ...API, ...DROP_IN }, QUICK_TO_PARSE),
    bundleCommonJs(),
    bundleInflate(),
  ]);
  writeFileSync(fromRoot('dist', 'LICENSES.txt'), noticesFor([command, browser]));
}
