// Serves one file, its page and the package's scripts to this machine, under a secret path.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import send from 'send';

const DIST = fileURLToPath(new URL('..', import.meta.url));
const ASSET = /^(browser\/[\w-]+\.js|inflate\.js|(decoder|color|tiff)\.wasm)$/;
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

export async function serveViewer(
  file: string,
  page: string,
  port: number,
): Promise<{ url: string; server: Server }> {
  const prefix = `/${randomBytes(12).toString('hex')}/`;
  const server = createServer((request, response) => {
    const name = request.url?.startsWith(prefix) ? request.url.slice(prefix.length) : undefined;
    const sendFile = (root: string, relative: string) =>
      send(request, encodeURI(relative), { root, dotfiles: 'allow' }).pipe(response);

    response.setHeader('Content-Security-Policy', POLICY);
    if (name === '') response.setHeader('Content-Type', 'text/html').end(page);
    else if (name === 'image') sendFile(path.dirname(file), path.basename(file));
    else if (name && ASSET.test(name)) sendFile(DIST, name);
    else response.writeHead(404).end();
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`, server };
}
