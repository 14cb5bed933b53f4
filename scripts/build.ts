// Builds the package into dist/.
//
//   npm run build                       everything
//   npm run build -- decoder tools      these WASM modules and the scripts, without types
//   npm run build -- js                 only the scripts
//   npm run build -- decoder --quick    links without the optimizer
//   npm run build -- decoder --profile  keeps function names
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { bundle } from './build/bundle.js';
import { emitTypes } from './build/types.js';
import { buildWasm, MODULES } from './build/wasm.js';
import { fromRoot, main } from './process.js';

main(async () => {
  const { values, positionals } = parseArgs({
    options: { quick: { type: 'boolean' }, profile: { type: 'boolean' } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => name !== 'js' && !MODULES.includes(name));
  if (unknown) throw new Error(`${unknown} is not one of js, ${MODULES.join(', ')}`);

  const everything = positionals.length === 0;
  if (everything) rmSync(fromRoot('dist'), { recursive: true, force: true });
  const modules = MODULES.filter((name) => everything || positionals.includes(name));
  if (modules.length > 0) await buildWasm(modules, values);
  await Promise.all([bundle(), everything && emitTypes()]);
});
