import type { Starter } from '../../workers/embedded.js';
import { startPackaged } from '../../workers/packaged.js';

export const startWorker: Starter = () =>
  startPackaged(
    () => new Worker(new URL('./pool-worker.js', import.meta.url), { type: 'module' }),
    'pool-worker.js',
  );
