// Whole runs of the command, start-up included, from PPM on standard input.
import path from 'node:path';
import { writePnm } from '../../tests/support/pnm.js';
import { ROOT, run } from '../../tests/support/programs.js';
import type { Row } from '../harness/rows.js';
import { countPixels, cut, photos } from '../photos.js';

const COMMAND = path.join(ROOT, 'dist', 'cli', 'stillcodec.js');

export default [
  {
    name: 'stillcodec tile, 48 megapixels, progressive',
    against: 'self',
    prepare(settings) {
      const map = cut(photos(settings)[0], 8000, 6000);
      const ppm = writePnm(map);
      const tile = (...flags: string[]) =>
        run(process.execPath, [COMMAND, 'tile', '-', '-', '--progressive', ...flags], ppm);
      const alone = () => tile('--workers', '0');
      return {
        pixels: countPixels([map]),
        ours: () => tile(),
        peers: [{ name: 'one thread', kind: 'self', run: alone }],
      };
    },
  },
] satisfies Row[];
