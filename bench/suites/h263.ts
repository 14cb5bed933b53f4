// IDCT 0 and its FDCT in SIMD128, beside the scalar kernels, through the public calls.
import { fdct0, idct0 } from 'stillcodec/h263';
import { seededRandom } from '../../tests/support/pictures.js';
import type { Row } from '../harness/rows.js';

const VALUES = 64 * 16384;

function rowFor(name: string, transform: typeof idct0, limit: number): Row {
  return {
    name: `${name}, SIMD128 against scalar`,
    against: 'self',
    target: 3,
    prepare() {
      const random = seededRandom(1);
      const blocks = new Int16Array(VALUES).map(() => (2 * random() - 1) * limit);
      const into = new Int16Array(VALUES);
      return {
        pixels: VALUES,
        ours: () => transform(blocks, { into }),
        peers: [
          { name: 'scalar', kind: 'self', run: () => transform(blocks, { into, simd: false }) },
        ],
      };
    },
  };
}

export default [rowFor('IDCT 0', idct0, 300), rowFor('FDCT', fdct0, 255)];
