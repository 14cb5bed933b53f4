// Plug-ins for esbuild.
import { existsSync, readFileSync } from 'node:fs';
import { transformSync, type Plugin } from 'esbuild';
import { fromRoot } from '../process.js';
import { wasmOutput } from './wasm.js';

// The glue is a script that fills in `Module`. As a function it runs once for each instance.
function glue(name: string): string {
  const file = wasmOutput(`${name}.js`);
  const body = existsSync(file)
    ? readFileSync(file, 'utf8')
    : `throw new Error('this partial build has no ${name}')`;
  // Its long names help nobody, and Node would have to read them at every start.
  return transformSync(`export default function (Module) {\n${body}\n}`, { minify: true }).code;
}

/** The modules that npm/wasm/generated.d.ts declares. */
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

/** pako does not mark its table of compression levels as pure, which keeps all its compressor. */
export const inflateOnly: Plugin = {
  name: 'inflate-only',
  setup(build) {
    build.onLoad({ filter: /pako\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('new Config(', '/* @__PURE__ */ $&'),
    }));
  },
};
