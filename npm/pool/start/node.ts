import type { Starter } from '../../workers/embedded.js';
import { startNodeThread, whenReady } from '../../workers/thread.js';

export const startWorker: Starter = () =>
  whenReady(() => startNodeThread(new URL('../node/pool-worker.js', import.meta.url)));
