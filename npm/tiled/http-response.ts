// Reading the answer to a request for a range.
import { StillcodecError } from '../error.js';
import { Setback } from './http-retries.js';

/** Undefined if the header is absent, or hidden as it is across origins unless exposed. */
export function contentRange({ headers }: Response) {
  const match = /^bytes (?:(\d+)-(\d+)|\*)\/(\d+|\*)$/i.exec(headers.get('content-range') ?? '');
  if (!match) return undefined;
  const [first, last, size] = match.slice(1).map(Number);
  return { start: first, end: last + 1, size: Number.isNaN(size) ? undefined : size };
}

/** Stops once it has more than `most` bytes. */
export async function readBody(response: Response, most: number, onChunk: () => void) {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const reader = response.body?.getReader(); reader && length <= most;) {
    const { done, value } = await reader.read();
    if (done) break;
    chunks.push(value);
    length += value.length;
    onChunk();
  }
  return { chunks, length };
}

/**
 * As readBody(), for a 206. With a Content-Encoding, a range counts the bytes of the compressed
 * file and is of no use. Across origins that header is hidden, and only the body betrays it.
 */
export async function readPart(response: Response, url: string, most: number, onChunk: () => void) {
  const { headers, type } = response;
  const encoded = () =>
    new StillcodecError(
      'unsupported',
      `${url} is sent with a Content-Encoding, so its ranges cannot be read: serve it uncompressed`,
    );
  const broken = () =>
    new Setback(
      type === 'cors'
        ? `a response from ${url} breaks off: the connection is lost, or the server compresses ranges with a Content-Encoding`
        : `a response from ${url} ends early`,
    );
  if (!/^(identity)?$/i.test(headers.get('content-encoding') ?? '')) throw encoded();

  const body = await readBody(response, most, onChunk).catch((cause: unknown) => {
    throw cause instanceof Setback ? cause : broken();
  });
  const announced = type === 'cors' ? Number(headers.get('content-length') ?? NaN) : NaN;
  if (body.length > announced) throw encoded();
  if (body.length < Math.min(most, announced)) throw broken();
  if (body.length < most && contentRange(response)) throw broken();
  return body.chunks;
}
