// SSIMULACRA2, by the only build that can be installed. It ranks encoders as the reference does,
// but its scores are up to 6 points from the reference's.
import { readFileSync } from 'node:fs';
import type * as Scorer from 'calc-s2-rust';
import type { Picture } from '../../tests/support/pictures.js';
import { require } from '../peers/load.js';

const read = (name: string) => readFileSync(require.resolve(`calc-s2-rust/${name}`));

// The package is an ES module that does not say so, and it logs every buffer that it makes.
const source = `const console = { log() {} };\n${read('calc_s2_rust.js').toString()}`;
const scorer = (await import(
  `data:text/javascript,${encodeURIComponent(source)}`
)) as typeof Scorer;
const { memory } = scorer.initSync(read('calc_s2_rust_bg.wasm'));

/** Of two RGB pictures. More is better, up to 100. */
export function ssimulacra2(original: Picture, copy: Picture): number {
  for (const [key, { data }] of Object.entries({ original, copy })) {
    const address = scorer.new_buffer(key, data.length);
    new Uint8Array(memory.buffer).set(data, address);
  }
  return scorer.calc_s2('original', 'copy', original.width, original.height);
}
