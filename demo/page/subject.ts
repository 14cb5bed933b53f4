// What the viewer shows, and how its bytes are slowed down.
import type { Status } from '../catalog.js';
import { Link } from '../link.js';
import type { FaxOptions } from './raw-fax.js';
import type { Timeline } from './timeline.js';

export interface Subject {
  title: string;
  about: string;
  alt: string;
  /** The name of its file. */
  name: string;
  source: string | Blob;
  /** It is one of the gallery's, so the demo's server may be able to slow it. */
  isSample?: boolean;
  /** How to read a bare fax, once the visitor has given its width. */
  fax?: FaxOptions;
}

async function readStatus(): Promise<Status> {
  const response = await fetch('status.json', { cache: 'no-store' });
  return (await response.json()) as Status;
}

const serverThrottles = readStatus().then(
  (status) => status.throttles,
  () => false,
);

export interface Route {
  source: string | Blob;
  /** Is there if the page has to do the slowing itself. */
  link?: Link;
}

/** One run of the viewer, which lasts until its signal aborts. */
export interface Showing {
  subject: Subject;
  route: Route;
  timeline: Timeline;
  signal: AbortSignal;
  /** Of a TIFF, from 0. */
  page: number;
  /** Called once the file has shown how many it has. */
  onPages(count: number): void;
  /** Starts again, as the subject has been told more about its file. */
  replay(): void;
}

/** A rate of 0 means no limit. */
export async function routeTo({ source, isSample }: Subject, rate: number): Promise<Route> {
  if (rate === 0) return { source };
  if (isSample && (await serverThrottles)) return { source: `${source as string}?rate=${rate}` };
  return { source, link: new Link(rate) };
}

async function* chunksOf(body: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Not every browser can iterate over a stream.
  const reader = body.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

export function slowed(response: Response, link: Link | undefined, signal: AbortSignal): Response {
  if (!link || !response.ok || !response.body) return response;
  const packets = link.carry(chunksOf(response.body));
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      signal.throwIfAborted();
      const next = await packets.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await packets.return(undefined);
    },
  });
  return new Response(body, response);
}
