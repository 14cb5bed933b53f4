// A worker of any host, behind one face.
import { builtin, nextTask } from '../host.js';

/** Buffers that move to the other thread in place of being copied. */
export type Transfer = readonly ArrayBufferLike[];

/** One end of a line between threads. */
export interface Port {
  post(message: unknown, transfer?: Transfer): void;
  onMessage?: (message: never) => void;
}

export interface Thread extends Port {
  isWorker: boolean;
  onDeath?: (reason: string) => void;
  /** Whether it keeps Node from ending. */
  setWanted?(isWanted: boolean): void;
  /** In Node it gives a promise. */
  terminate(): unknown;
}

const deliver = (port: Port, message: unknown) => port.onMessage?.(message as never);

// Deno's worker_threads visits every property of a message, and so every pixel, but not a Map's items.
type Box = Map<0, unknown>;
const boxed = (message: unknown): Box => new Map([[0, message]]);

export function threadOfWebWorker(worker: Worker): Thread {
  const thread: Thread = {
    isWorker: true,
    post: (message, transfer = []) => worker.postMessage(message, transfer as Transferable[]),
    terminate: () => worker.terminate(),
  };
  worker.onmessage = ({ data }) => deliver(thread, data);
  worker.onerror = worker.onmessageerror = (event: Event) =>
    thread.onDeath?.((event as Partial<ErrorEvent>).message ?? 'its script cannot be loaded');
  return thread;
}

/** `script` is a file's URL, or else the source itself. */
export function startNodeThread(script: { href: string } | string): Thread {
  const threads = builtin('node:worker_threads');
  const path =
    typeof script === 'string' ? script : builtin('node:url')?.fileURLToPath(script.href);
  if (!threads || !path) throw new Error('this runtime has no workers');
  // The flags of the program, such as a loader or --input-type, are not meant for this script.
  const worker = new threads.Worker(path, { eval: typeof script === 'string', execArgv: [] });
  const thread: Thread = {
    isWorker: true,
    post: (message, transfer) => worker.postMessage(boxed(message), transfer as ArrayBuffer[]),
    setWanted: (isWanted) => (isWanted ? worker.ref() : worker.unref()),
    terminate() {
      worker.ref();
      return worker.terminate();
    },
  };
  worker.on('message', (box: Box) => deliver(thread, box.get(0)));
  worker.on('error', (error) => thread.onDeath?.(error.message));
  worker.on('exit', (status) => thread.onDeath?.(`it exited with status ${status}`));
  return thread;
}

/** In a worker: has `serve` answer the thread that started it, and says that it is ready. */
export function serveParent(serve: (port: Port) => void): void {
  const parent = builtin('node:worker_threads')?.parentPort;
  const port: Port = {
    post: (message, transfer = []) =>
      parent
        ? parent.postMessage(boxed(message), transfer as ArrayBuffer[])
        : self.postMessage(message, { transfer: transfer as Transferable[] }),
  };
  if (parent) {
    parent.on('message', (box: Box) => deliver(port, box.get(0)));
  } else {
    self.onmessage = ({ data }) => deliver(port, data);
    // A message that cannot be received must reach the page as an error, or it would wait for ever.
    self.onmessageerror = (event) => reportError(event);
  }
  serve(port);
  port.post('ready');
}

/** Waits for what serveParent() says. A host may refuse a worker by throwing, or later. */
export async function whenReady(
  start: () => Thread | Promise<Thread>,
): Promise<Thread | undefined> {
  let thread: Thread | undefined;
  try {
    const started = (thread = await start());
    await new Promise((resolve, reject) => {
      started.onMessage = resolve;
      started.onDeath = reject;
    });
    return started;
  } catch {
    void thread?.terminate();
    return undefined;
  }
}

/** A stand-in for a worker, on this thread. Nothing is copied, and each message has a task of its own. */
export function startLocalThread(serve: (port: Port) => void): Thread {
  const sendTo = (port: () => Port) => (message: unknown) =>
    nextTask(() => deliver(port(), message));
  const inner: Port = { post: sendTo(() => thread) };
  const thread: Thread = {
    isWorker: false,
    post: sendTo(() => inner),
    terminate: () => (inner.onMessage = undefined),
  };
  serve(inner);
  return thread;
}
