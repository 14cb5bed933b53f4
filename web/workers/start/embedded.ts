import source from 'embedded:viewer-worker';
import { startEmbedded, type Starter } from '../../../npm/workers/embedded.js';

export const startWorker: Starter = () => startEmbedded(source);
