// The one error that the package throws, and the warnings that it returns.

/**
 * 'unrecognized': another format. 'malformed': it breaks the rules of its format. 'truncated': it
 * ends early. 'unsupported': it is valid but cannot be decoded, or the WebAssembly cannot be
 * loaded. 'limit': it exceeds `limits` or the memory. 'argument': the call is wrong.
 */
export type ErrorCode =
  'unrecognized' | 'malformed' | 'truncated' | 'unsupported' | 'limit' | 'argument';

/** What errors and warnings have in common. */
export interface Problem {
  /** The kind of fault, for a program to test. */
  code: ErrorCode;
  /** The cause, for a person to read. It never quotes text from the file. */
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

/** What every call throws, except for an abort or a failure of the source itself. */
export class StillcodecError extends Error {
  /** The same for every error. */
  override readonly name = 'StillcodecError';
  /** The kind of fault, for a program to test. */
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

  /** A program can hold several copies of this class (ESM and CommonJS, say), which count as one. */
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
