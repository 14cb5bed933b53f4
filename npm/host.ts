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
  'node:util': typeof import('node:util');
  'node:worker_threads': typeof import('node:worker_threads');
}
