// The modules that npm/wasm/generated.d.ts declares.
import { existsSync, readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import { wasmOutput } from './wasm.js';

// The glue is a script that fills in `Module`. As a function it runs once for each instance.
function glue(name: string): string {
  const file = wasmOutput(`${name}.js`);
  const body = existsSync(file)
    ? readFileSync(file, 'utf8')
    : `throw new Error('this partial build has no ${name}')`;
  return `export default function (Module) {\n${body}\n}`;
}

function base64(name: string): string {
  const file = wasmOutput(`${name}.wasm`);
  return `export default '${existsSync(file) ? readFileSync(file, 'base64') : ''}'`;
}

export const generatedModules: Plugin = {
  name: 'generated-modules',
  setup(build) {
    for (const [namespace, generate] of Object.entries({ glue, base64 })) {
      build.onResolve({ filter: new RegExp(`^${namespace}:`) }, ({ path }) => ({
        namespace,
        path: path.slice(namespace.length + 1),
      }));
      build.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: generate(path) }));
    }
  },
};
