// The modules that npm/wasm/generated.d.ts declares.
import { existsSync, readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import { fromRoot } from '../process.js';
import { wasmOutput } from './wasm.js';

// The glue is a script that fills in `Module`. As a function it runs once for each instance.
function glue(name: string): string {
  const file = wasmOutput(`${name}.js`);
  const body = existsSync(file)
    ? readFileSync(file, 'utf8')
    : `throw new Error('this partial build has no ${name}')`;
  return `export default function (Module) {\n${body}\n}`;
}

export const generatedModules: Plugin = {
  name: 'generated-modules',
  setup(build) {
    const nameIn = (path: string) => path.slice(path.indexOf(':') + 1);
    build.onResolve({ filter: /^glue:/ }, ({ path }) => ({
      namespace: 'glue',
      path: nameIn(path),
    }));
    build.onLoad({ filter: /./, namespace: 'glue' }, ({ path }) => ({ contents: glue(path) }));
    build.onResolve({ filter: /^module:/ }, ({ path }) => ({
      path: `../${nameIn(path)}.wasm`,
      external: true,
    }));
    // The ES module builds share one copy.
    build.onResolve({ filter: /^embedded:/ }, ({ path }) =>
      build.initialOptions.format === 'esm'
        ? { path: `../embedded/${nameIn(path)}.js`, external: true, sideEffects: false }
        : { path: fromRoot('dist', 'embedded', `${nameIn(path)}.js`), sideEffects: false },
    );
  },
};
