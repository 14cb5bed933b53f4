// Flags that several commands have, and their values.
import path from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { kindOf } from '../bytes.js';
import { DEFAULT_LIMITS } from '../options/limits.js';
import { usageError } from './failure.js';

export function parseInteger(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Like 20000, 20k, 1.5MB or 64KiB. */
export function parseByteCount(text: string): number {
  const [, digits, prefix = '', binary] = /^(\d+(?:\.\d+)?) ?(?:([kmg])(i)?)?b?$/i.exec(text) ?? [];
  if (!digits || (!prefix && digits.includes('.'))) {
    throw new InvalidArgumentError('It must be a whole number, or like 20k or 1.5M.');
  }
  const power = prefix ? 'kmg'.indexOf(prefix.toLowerCase()) + 1 : 0;
  return Math.round(Number(digits) * (binary ? 1024 : 1000) ** power);
}

function parseJsonObject(text: string): object {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === 'object' && value && !Array.isArray(value)) return value;
  } catch {
    // Reported below.
  }
  throw new InvalidArgumentError('It must be a JSON object.');
}

export interface CommonFlags {
  options?: object;
  limits: boolean;
}

export const optionsFlag = () =>
  new Option('--options <json>', 'any other options of the API').argParser(parseJsonObject);

export const limitsFlag = () =>
  new Option('--no-limits', 'lift the limits on pixels, memory and work, for a file you trust');

export const pageFlag = () =>
  new Option('--page <number>', 'of a TIFF input, from 0').argParser(parseInteger);

const NO_LIMITS = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((key) => [key, Infinity]));

export const limitsOf = (flags: CommonFlags) => (flags.limits ? {} : { limits: NO_LIMITS });

/** Later values win, key by key in nested objects. Undefined ones do not count. */
function merge(base: unknown, over: unknown): unknown {
  if (kindOf(over) !== 'Object') return over === undefined ? base : over;
  const merged: Record<string, unknown> = kindOf(base) === 'Object' ? { ...(base as object) } : {};
  for (const [key, value] of Object.entries(over as object)) {
    if (value !== undefined) merged[key] = merge(merged[key], value);
  }
  return merged;
}

/** The options for the API: those of flags that were given, over --options, over `defaults`. */
export function apiOptions<T extends object>(flags: CommonFlags, chosen: T, defaults?: T): T {
  return [defaults, limitsOf(flags), flags.options, chosen].reduce(merge, {}) as T;
}

export const extensionOf = (file: string) => path.extname(file).slice(1).toLowerCase();

/** The format that --format names, or else the extension of `file`. A pipe gets the first. */
export function chooseFormat<T extends string>(
  formats: readonly T[],
  file: string,
  flag?: string,
): T {
  const name = flag?.toLowerCase() ?? (file === '-' ? formats[0] : extensionOf(file));
  if (formats.includes(name as T)) return name as T;
  const known = formats.join(', ');
  throw usageError(
    flag
      ? `--format must be one of ${known}, not ${flag}`
      : `the extension of ${file} names no format. Use one of ${known}, or --format`,
  );
}

export const examples = (...lines: string[]) =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
