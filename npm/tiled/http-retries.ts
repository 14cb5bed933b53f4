// Which failures of a request may pass, and trying it again after them.
import { badArgument, StillcodecError } from '../error.js';

const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const FIRST_DELAY = 100;
const LONGEST_DELAY = 10_000;

/** A failure that another try may not meet. */
export class Setback extends Error {
  constructor(
    message: string,
    readonly delay = 0,
  ) {
    super(message);
  }
}

function wait(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      resolve();
    };
    const timer = setTimeout(stop, milliseconds);
    signal.addEventListener('abort', stop);
  });
}

export function refusal(response: Response, url: string): Error {
  const message = `HTTP ${response.status} from ${url}`;
  if (!PASSING_STATUSES.includes(response.status)) return badArgument(message);
  return new Setback(message, 1000 * Number(response.headers.get('retry-after')) || 0);
}

/** Throws the last failure. A StillcodecError is never tried again. */
export async function withRetries<T>(
  retries: number,
  signal: AbortSignal,
  attempt: () => Promise<T>,
): Promise<T> {
  for (let tries = 0; ; tries++) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (cause) {
      signal.throwIfAborted();
      if (cause instanceof StillcodecError || tries >= retries) throw cause;
      const asked = cause instanceof Setback ? cause.delay : 0;
      await wait(Math.min(Math.max(asked, FIRST_DELAY * 3 ** tries), LONGEST_DELAY), signal);
    }
  }
}
