import type { Starter } from '../../../npm/workers/embedded.js';
import { startPackaged } from '../../../npm/workers/packaged.js';

export const startWorker: Starter = () =>
  startPackaged(
    () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
    'worker.js',
  );
