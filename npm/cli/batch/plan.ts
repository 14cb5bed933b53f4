// Which output each input of a batch gets. What would lose a file is refused before any work.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { usageError } from '../failure.js';

export interface Pair {
  input: string;
  output: string;
}

/** Undefined keeps the input's own. */
export type ExtensionFor = (input: string) => string | undefined;

const IGNORES_CASE = ['darwin', 'win32'].includes(process.platform);

/** The same for all paths to one file, which need not exist yet. */
function identityOf(file: string): string {
  try {
    const real = realpathSync(file);
    return IGNORES_CASE ? real.normalize().toLowerCase() : real;
  } catch {
    const { dir, base } = path.parse(path.resolve(file));
    return base
      ? path.join(identityOf(dir), IGNORES_CASE ? base.normalize().toLowerCase() : base)
      : dir;
  }
}

/** Without a folder, each file is its own output. */
export function planBatch(
  inputs: string[],
  folder: string | undefined,
  extensionFor: ExtensionFor,
): Pair[] {
  if (inputs.includes('-')) throw usageError('standard input has no name to give its result');
  const named = new Set(inputs.map(identityOf));
  const claims = new Map<string, string>();
  return inputs.map((input) => {
    const { name, base } = path.parse(input);
    const extension = extensionFor(input);
    const output =
      folder === undefined ? input : path.join(folder, extension ? `${name}.${extension}` : base);
    const identity = identityOf(output);
    const rival = claims.get(identity);
    if (rival !== undefined) throw usageError(`${rival} and ${input} would both become ${output}`);
    if (folder !== undefined && named.has(identity)) {
      throw usageError(`${output} is an input: choose another folder, or --in-place`);
    }
    claims.set(identity, input);
    return { input, output };
  });
}
