import type { Starter } from '../../workers/embedded.js';

export const startWorker: Starter = () => Promise.resolve(undefined);
