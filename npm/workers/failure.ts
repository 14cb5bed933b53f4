// Errors between threads. Structured cloning keeps neither an error's class nor its own properties.
import { StillcodecError, toError, type Warning } from '../error.js';

export type Failure = Partial<Warning> & { message: string };

/** How any task can end. */
export interface Failed {
  kind: 'failed';
  failure: Failure;
}

export function failedBy(error: unknown): Failed {
  if (!(error instanceof StillcodecError)) {
    return { kind: 'failed', failure: { message: String(error) } };
  }
  const { code, message, offset, pixelsLost } = error;
  return { kind: 'failed', failure: { code, message, offset, pixelsLost } };
}

export const errorOf = ({ failure: { code, ...rest } }: Failed): Error =>
  code ? toError({ code, ...rest }) : new Error(rest.message);
