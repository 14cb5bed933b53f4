// Starting a worker from the text of its script.
import { builtin } from '../host.js';
import { startNodeThread, threadOfWebWorker, whenReady, type Thread } from './thread.js';

/** Undefined if the host will not have it. */
export type Starter = () => Promise<Thread | undefined>;

export function startText(source: string): Thread {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url, { type: 'module' });
  URL.revokeObjectURL(url);
  return threadOfWebWorker(worker);
}

export function startEmbedded(source: string): ReturnType<Starter> {
  const isPage = typeof document === 'object' && typeof Worker === 'function';
  const isNode = !isPage && builtin('node:worker_threads');
  return whenReady(() => (isNode ? startNodeThread(source) : startText(source)));
}
