// A copy of the package with gauges. They see only the work that is done through this copy.
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from './programs.js';

export const INTERNAL_PATH = path.join(ROOT, 'dist', 'cjs', 'internal.js');

export const internal = createRequire(import.meta.filename)(
  INTERNAL_PATH,
) as typeof import('../../npm/internal.js');
