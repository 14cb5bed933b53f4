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

function startUp(type: 'module' | 'commonjs', load: string): number {
  const script = `(async () => {
    const file = Buffer.from(process.argv[1], 'base64');
    const start = performance.now();
    await (${load}).decode(file);
    console.log(performance.now() - start);
  })()`;
  const file = cjpeg(makePicture(64, 64)).toString('base64');
  const args = [`--input-type=${type}`, '-e', script, file];
  const once = () => Number(run(process.execPath, args, undefined, { cwd: ROOT }));
  return median(Array.from({ length: 9 }, once));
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
    atMost: 30,
    measure: () => startUp('module', "await import('stillcodec')"),
  },
  {
    name: 'Import and first decode of 64 × 64, CommonJS',
    unit: 'ms',
    atMost: 30,
    measure: () => startUp('commonjs', "require('stillcodec')"),
  },
] satisfies Row[];
