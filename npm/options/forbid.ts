import { badArgument } from '../error.js';

/** Fails if `options` has any of `keys`, which `reason` rules out. */
export function forbid<T extends object>(
  options: T,
  keys: readonly (keyof T)[],
  reason: string,
): void {
  const key = keys.find((each) => options[each] !== undefined);
  if (key !== undefined) throw badArgument(`${String(key)} cannot be used with ${reason}`);
}
