// What one host has and another lacks, found at run time.

type Builtins = NodeJS.Process['getBuiltinModule'];

/** A module of Node, Bun or Deno. It goes through globalThis, so that a bundler adds no polyfill. */
export const builtin = ((name: string) =>
  (globalThis as { process?: { getBuiltinModule?: Builtins } }).process?.getBuiltinModule?.(
    name,
  )) as <Name extends keyof Modules>(name: Name) => Modules[Name] | undefined;

interface Modules {
  'node:os': typeof import('node:os');
  'node:timers': typeof import('node:timers');
  'node:url': typeof import('node:url');
  'node:util': typeof import('node:util');
  'node:worker_threads': typeof import('node:worker_threads');
}

/** Unlike setTimeout(), which browsers delay by 4 ms, or by a second in a hidden tab. */
export function nextTask(callback: () => void): void {
  const timers = builtin('node:timers');
  if (timers) {
    timers.setImmediate(callback);
  } else if (typeof MessageChannel === 'function') {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      callback();
    };
    port2.postMessage(0);
  } else {
    setTimeout(callback);
  }
}

export const countCores = (): number =>
  builtin('node:os')?.availableParallelism() ??
  ((globalThis as Partial<typeof globalThis>).navigator?.hardwareConcurrency || 2);
