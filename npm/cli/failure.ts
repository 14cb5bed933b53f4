// How the command fails: with one sentence and an exit code.
import { getSystemErrorMap } from 'node:util';
import { StillcodecError } from '../index.js';

export const EXIT_FAILURE = 1;
export const EXIT_USAGE = 2;

export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode = EXIT_FAILURE,
  ) {
    super(message);
  }
}

export const usageError = (message: string) => new Failure(message, EXIT_USAGE);

export const atOffset = (offset?: number) => (offset ? ` (at byte ${offset})` : '');

/** Any error as a Failure. `subject` is the file that was being worked on. */
export function toFailure(error: unknown, subject?: string): Failure {
  if (error instanceof Failure) return error;
  const prefix = subject ? `${subject}: ` : '';
  if (error instanceof StillcodecError) {
    if (error.code === 'argument') return usageError(error.message);
    const hint = error.message.includes('(limits.') ? '. --no-limits lifts the limit' : '';
    return new Failure(`${prefix}${error.message}${atOffset(error.offset)}${hint}`);
  }
  const { errno = 0, message = String(error) } = error as Partial<NodeJS.ErrnoException>;
  return new Failure(prefix + (getSystemErrorMap().get(errno)?.[1] ?? message));
}

/** Runs `work`, and names `subject` in its errors. */
export async function concerning<T>(subject: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw toFailure(error, subject);
  }
}
