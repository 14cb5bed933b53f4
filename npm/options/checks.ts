// Checks of a caller's values. Each returns the value or throws an `argument` error that names it.
import { asBytes, kindOf } from '../bytes.js';
import { badArgument } from '../error.js';

export type Check<T> = (value: unknown, name: string) => T;

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  return Object(value) === value ? kindOf(value) : String(value);
}

export function reject(name: string, expected: string, value: unknown): never {
  throw badArgument(`${name} must be ${expected}, not ${describe(value)}`);
}

/** Accepts the values that pass `test`. `expected` completes the sentence "name must be". */
export function satisfying<T>(expected: string, test: (value: unknown) => boolean): Check<T> {
  return (value, name) => (test(value) ? (value as T) : reject(name, expected, value));
}

export const boolean = satisfying<boolean>('true or false', (value) => typeof value === 'boolean');
export const string = satisfying<string>('a string', (value) => typeof value === 'string');

export const bytes: Check<Uint8Array> = (value, name) =>
  asBytes(value) ?? reject(name, 'a Uint8Array or an ArrayBuffer', value);

export const abortSignal = satisfying<AbortSignal>(
  'an AbortSignal',
  (value) => typeof (value as Partial<AbortSignal> | null)?.aborted === 'boolean',
);

export function number(min: number, max: number): Check<number> {
  return satisfying(
    `a number from ${min} to ${max}`,
    (value) => typeof value === 'number' && value >= min && value <= max,
  );
}

export function integer(min: number, max = 0xffffffff): Check<number> {
  return satisfying(
    `an integer from ${min} to ${max}`,
    (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
  );
}

export function oneOf<const T>(choices: readonly T[]): Check<T> {
  return satisfying(`one of ${choices.map(describe).join(', ')}`, (value) =>
    choices.includes(value as T),
  );
}

/** Takes a typed array too. */
export function arrayOf<T>(item: Check<T>, min = 0, max = Infinity): Check<T[]> {
  return (value, name) => {
    if (!kindOf(value).endsWith('Array')) reject(name, 'an array', value);
    const items = value as ArrayLike<unknown>;
    if (items.length < min || items.length > max) {
      const range = min === max ? min : max === Infinity ? `at least ${min}` : `${min} to ${max}`;
      throw badArgument(`${name} must have ${range} items, not ${items.length}`);
    }
    return Array.from(items, (each, index) => item(each, `${name}[${index}]`));
  };
}

export type Fields<T> = { [Key in keyof T]-?: Check<Exclude<T[Key], undefined>> };

/**
 * An object with no keys but these. Returns a copy without the undefined ones.
 * Under the name 'options', its keys are named without that prefix.
 */
export function object<T>(fields: Fields<T>, required: readonly (keyof T)[] = []): Check<T> {
  const checks = Object.entries<Check<unknown>>(fields);
  return (value, name) => {
    if (typeof value !== 'object' || !value || Array.isArray(value) || ArrayBuffer.isView(value)) {
      reject(name, 'an object', value);
    }
    const prefix = name === 'options' ? '' : `${name}.`;
    for (const key of Object.keys(value)) {
      if (!Object.hasOwn(fields, key)) throw badArgument(`unknown option ${prefix}${key}`);
    }
    const result: Record<string, unknown> = {};
    for (const [key, check] of checks) {
      const given = (value as Record<string, unknown>)[key];
      if (given !== undefined) result[key] = check(given, prefix + key);
      else if (required.includes(key as keyof T)) throw badArgument(`${prefix}${key} is required`);
    }
    return result as T;
  };
}
