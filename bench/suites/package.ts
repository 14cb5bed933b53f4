// What the package costs before it does any work.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { makePicture } from '../../tests/support/pictures.js';
import { ROOT, run } from '../../tests/support/programs.js';
import { median } from '../harness/measure.js';
import type { Row } from '../harness/rows.js';

/** The minified script of a page that imports these names, and the binary that it fetches. */
async function downloadKilobytes(names: string, binary: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from 'stillcodec';`, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    minify: true,
    write: false,
    logLevel: 'error',
  });
  const files = [outputFiles[0].contents, readFileSync(path.join(ROOT, 'dist', binary))];
  return files.reduce((sum, file) => sum + gzipSync(file, { level: 9 }).length, 0) / 1000;
}

type ModuleType = 'module' | 'commonjs';

/** The time to load a package and decode a small picture, in a new process. */
function startUp(type: ModuleType, name: string, file: string): number {
  const load = type === 'module' ? `await import('${name}')` : `require('${name}')`;
  const script = `(async () => {
    const file = Buffer.from(process.argv[1], 'base64');
    const start = performance.now();
    await (${load}).decode(file);
    console.log(performance.now() - start);
  })()`;
  const args = [`--input-type=${type}`, '-e', script, file];
  return Number(run(process.execPath, args, undefined, { cwd: ROOT }));
}

/** The median of 21 starts: of ours alone, or of its difference from a peer's just before. */
function medianStartUp(type: ModuleType, peer?: string): number {
  const file = cjpeg(makePicture(64, 64)).toString('base64');
  const once = () => {
    const theirs = peer ? startUp(type, peer, file) : 0;
    return startUp(type, 'stillcodec', file) - theirs;
  };
  return median(Array.from({ length: 21 }, once));
}

export default [
  {
    name: 'Download to decode, script and WASM, gzipped',
    unit: 'KB',
    atMost: 90,
    measure: () =>
      downloadKilobytes('decode, decodeProgressive, createDecoder, probe', 'decoder.wasm'),
  },
  {
    name: 'Import and first decode of 64 × 64, ESM',
    unit: 'ms',
    measure: () => medianStartUp('module'),
  },
  {
    name: 'Import and first decode of 64 × 64, ESM, more than jpeg-js',
    unit: 'ms',
    atMost: 10,
    measure: () => medianStartUp('module', 'jpeg-js'),
  },
  {
    name: 'Import and first decode of 64 × 64, CommonJS',
    unit: 'ms',
    measure: () => medianStartUp('commonjs'),
  },
] satisfies Row[];
