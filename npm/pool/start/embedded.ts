import source from 'embedded:pool-worker';
import { startEmbedded, type Starter } from '../../workers/embedded.js';

export const startWorker: Starter = () => startEmbedded(source);
