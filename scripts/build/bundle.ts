// The scripts of the package: one folder of dist/ for each way of loading it.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { fromRoot } from '../process.js';
import { noticesFor } from './notices.js';
import { PLATFORMS, type Platform } from './platforms.js';
import { generatedModules, inflateOnly } from './plugins.js';
import { wasmOutput } from './wasm.js';

const API = { index: 'npm/index.ts', h263: 'npm/h263/index.ts', geotiff: 'npm/geotiff/index.ts' };
// In a browser it comes from the inline build, as it has to work at once.
const DROP_IN = { 'jpeg-js': 'npm/jpeg-js/index.ts' };
const WEB = { web: 'web/index.ts', react: 'web/react.ts', openseadragon: 'web/openseadragon.ts' };
const LOADED_BY_URL = { worker: 'web/worker.ts', 'local-viewer': 'web/local-viewer.ts' };
const POOL_WORKER = { 'pool-worker': 'npm/pool/worker.ts' };
const COMMAND = { stillcodec: 'npm/cli/main.ts', worker: 'npm/cli/worker.ts' };
// As entry points these get chunks of their own, which a bundler can leave out whole.
const PARTS = {
  decode: 'npm/decode/index.ts',
  encode: 'npm/encode/index.ts',
  pool: 'npm/pool/index.ts',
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

const settingsFor = (platform: Platform): BuildOptions => ({
  absWorkingDir: fromRoot(),
  bundle: true,
  format: 'esm',
  target: 'es2022',
  platform: platform.startsWith('node') ? 'node' : 'browser',
  alias: PLATFORMS[platform],
  external: ['geotiff'],
  plugins: [generatedModules, inflateOnly],
  logLevel: 'error',
});

async function bundleInto(
  folder: string,
  platform: Platform,
  entryPoints: Record<string, string>,
  options: BuildOptions = {},
): Promise<Metafile> {
  const outdir = fromRoot('dist', folder);
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    ...settingsFor(platform),
    entryPoints,
    outdir,
    splitting: options.format !== 'cjs',
    ...options,
    metafile: true,
  });
  return metafile;
}

/** Writes dist/embedded: the binaries and the workers' scripts, each as a string. */
async function embed(): Promise<void> {
  const folder = fromRoot('dist', 'embedded');
  mkdirSync(folder, { recursive: true });
  const write = (name: string, text: string) =>
    writeFileSync(`${folder}/${name}.js`, `export default ${JSON.stringify(text)};\n`);
  for (const name of ['color', 'encoder', 'tiff', 'tools']) {
    const file = wasmOutput(`${name}.wasm`);
    write(name, existsSync(file) ? readFileSync(file, 'base64') : '');
  }
  const workers = { ...POOL_WORKER, 'viewer-worker': LOADED_BY_URL.worker };
  for (const [name, entry] of Object.entries(workers)) {
    const options = { entryPoints: [entry], format: 'iife' as const, minify: true };
    const { outputFiles } = await build({ ...settingsFor('hosted'), ...options, write: false });
    write(name, outputFiles[0].text);
  }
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
  return build({ ...settingsFor('browser'), ...paths, minify: true });
}

export async function bundle(): Promise<void> {
  await embed();
  const [command, browser] = await Promise.all([
    bundleCommand(),
    bundleInto('browser', 'browser', {
      ...API,
      ...PARTS,
      ...WEB,
      ...LOADED_BY_URL,
      ...POOL_WORKER,
    }),
    bundleInto('inline', 'inline', { ...API, ...DROP_IN, ...PARTS, ...WEB }),
    bundleInto('node-bundled', 'node-bundled', { ...API, ...DROP_IN, ...PARTS }),
    bundleInto('workerd', 'workerd', { ...API, ...DROP_IN, ...PARTS }),
    bundleInto('node', 'node', { ...API, ...DROP_IN, ...POOL_WORKER }, QUICK_TO_PARSE),
    bundleCommonJs(),
    bundleInflate(),
  ]);
  writeFileSync(fromRoot('dist', 'LICENSES.txt'), noticesFor([command, browser]));
}
