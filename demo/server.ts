// The demo's server: one folder on loopback, with ranges, and as slowly as `?rate=` asks.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import send from 'send';
import type { Status } from './catalog.js';
import { Link } from './link.js';

// A visitor may give any URL. The hash is of the one <style> that OpenSeadragon adds.
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'sha256-9xTiqzfwFaL2SGb1rmr8gysEwVVjIvqWAgmZgqFqpEE='",
  'connect-src *',
  'img-src * blob: data:',
].join('; ');

const SLOWEST_RATE = 100;

export interface DemoServer {
  /** Ends in a slash. */
  url: string;
  close(): void;
}

/** Requests for one URL, as the ranges of a pyramid are, share a link. */
class Links {
  private readonly links = new Map<string, Link>();

  for(url: URL): Link | undefined {
    const rate = Number(url.searchParams.get('rate'));
    if (!(rate > 0 && Number.isFinite(rate))) return undefined;
    if (this.links.size > 100) this.links.clear();
    const link = this.links.get(url.href) ?? new Link(Math.max(rate, SLOWEST_RATE));
    this.links.set(url.href, link);
    return link;
  }
}

function throttle(file: Readable, link: Link, response: ServerResponse): void {
  // send pipes the file straight after announcing it.
  process.nextTick(() => {
    file.unpipe(response);
    pipeline(link.carry(file), response).catch(() => response.destroy());
  });
}

export async function serveDemo(root: string, port: number): Promise<DemoServer> {
  const links = new Links();

  function answer(request: IncomingMessage, response: ServerResponse): void {
    const url = new URL(`http://localhost${request.url ?? '/'}`);
    const link = links.for(url);
    // TypeDoc's pages have inline scripts, and show nothing that a visitor gives them.
    if (!url.pathname.startsWith('/docs/')) response.setHeader('Content-Security-Policy', POLICY);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cache-Control', link ? 'no-store' : 'no-cache');
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    } else if (url.pathname === '/status.json') {
      const status: Status = { throttles: true };
      response.setHeader('Content-Type', 'application/json').end(JSON.stringify(status));
    } else {
      send(request, url.pathname, { root })
        .on('stream', (file: Readable) => link && throttle(file, link, response))
        .pipe(response);
    }
  }

  const server = createServer((request, response) => {
    try {
      answer(request, response);
    } catch (error) {
      console.error(error);
      response.writeHead(500).end();
    }
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', resolve);
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
