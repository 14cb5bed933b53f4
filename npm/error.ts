// The one error that the package throws, and the warnings that it returns.

export type ErrorCode =
  'unrecognized' | 'malformed' | 'truncated' | 'unsupported' | 'limit' | 'argument';

/** What errors and warnings have in common. */
export interface Problem {
  code: ErrorCode;
  message: string;
  /** Bytes from the start of the input. */
  offset?: number;
}

/** A fault in the input that still leaves a picture. With `strict` it is thrown instead. */
export interface Warning extends Problem {
  /** Whether pixels are, or may be, missing or wrong because of it. */
  pixelsLost: boolean;
}

const brand = Symbol.for('stillcodec.error');

export class StillcodecError extends Error {
  override readonly name = 'StillcodecError';
  readonly code: ErrorCode;
  /** Bytes from the start of the input, if the input is at fault. */
  readonly offset?: number;

  /** With `strict`: that of the warning which this error stands for. */
  declare pixelsLost?: boolean;

  constructor(code: ErrorCode, message: string, offset?: number, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.offset = offset;
    Object.defineProperty(this, brand, { value: true });
  }

  // A program can hold several copies of this class (ESM and CommonJS, say), which count as one.
  static override [Symbol.hasInstance](value: unknown): boolean {
    const isSubclass = Object.getPrototypeOf(this) !== Error;
    if (isSubclass) return super[Symbol.hasInstance](value);
    return typeof value === 'object' && value !== null && brand in value;
  }
}

/** What a binding returns for a C++ Status: nothing on success. */
export type Status = Problem | undefined;

export function toError(
  problem: Problem & Partial<Warning>,
  options?: { cause?: unknown },
): StillcodecError {
  const error = new StillcodecError(problem.code, problem.message, problem.offset, options);
  if (problem.pixelsLost !== undefined) error.pixelsLost = problem.pixelsLost;
  return error;
}

export function throwIfFailed(status: Status): void {
  if (status) throw toError(status);
}

export function badArgument(message: string): StillcodecError {
  return new StillcodecError('argument', message);
}
