// Starting a worker, or its stand-in on the main thread.
import { decoderBinary } from '../../npm/wasm/binaries.js';
import type { Port } from '../messages.js';
import { serve } from './service.js';

export interface Thread {
  port: Port;
  isWorker: boolean;
  terminate(): void;
}

const SCRIPT = 'worker.js';

// Bundlers recognize this exact expression.
const startDirectly = () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

// A worker's script must be of the page's origin, but it may import one that is not, as from a CDN.
function startThroughBlob(): Worker {
  const source = `import ${JSON.stringify(new URL(SCRIPT, import.meta.url))};`;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url, { type: 'module' });
  URL.revokeObjectURL(url);
  return worker;
}

/** Browsers refuse a worker either by throwing or, later, with an error event. */
async function tryWorker(start: () => Worker): Promise<Thread | undefined> {
  let worker: Worker | undefined;
  try {
    const port = (worker = start());
    await Promise.all([
      new Promise((resolve, reject) => {
        port.onmessage = resolve;
        port.onerror = port.onmessageerror = reject;
      }),
      decoderBinary.load().then(() => port.postMessage(decoderBinary.get())),
    ]);
    return { port, isWorker: true, terminate: () => port.terminate() };
  } catch {
    worker?.terminate();
    return undefined;
  }
}

export async function startMainThread(): Promise<Thread> {
  await decoderBinary.load();
  const { port1, port2 } = new MessageChannel();
  serve(port2);
  return { port: port1, isWorker: false, terminate: () => port1.close() };
}

export async function startThread(): Promise<Thread> {
  const isForeign = !import.meta.url.startsWith(`${self.origin}/`);
  return (
    (await tryWorker(startDirectly)) ??
    (isForeign ? await tryWorker(startThroughBlob) : undefined) ??
    startMainThread()
  );
}
