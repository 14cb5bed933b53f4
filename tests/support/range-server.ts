// A server of one file on loopback, whose every answer a test can bend.
import { createServer, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Answer {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Uint8Array;
}

/** Changes the answer to the request of this number, or returns true if it has dealt with it. */
export type Bend = (answer: Answer, number: number, response: ServerResponse) => unknown;

function answerTo(range: string | undefined, file: Uint8Array): Answer {
  const match = /^bytes=(\d+)-(\d+)$/.exec(range ?? '');
  if (!match) return { status: 200, headers: {}, body: file };
  const start = Number(match[1]);
  const body = file.subarray(start, Number(match[2]) + 1);
  const part = body.length > 0 ? `${start}-${start + body.length - 1}` : '*';
  const headers = { 'Content-Range': `bytes ${part}/${file.length}` };
  return { status: body.length > 0 ? 206 : 416, headers, body };
}

export async function serveFile(file: Uint8Array, bend?: Bend) {
  const site = {
    file,
    bend,
    url: '',
    methods: [] as string[],
    bytesSent: 0,
    close: () => server.close().closeAllConnections(),
  };
  const server = createServer((request, response) => {
    const answer = answerTo(request.headers.range, site.file);
    const number = site.methods.push(request.method ?? '');
    if (site.bend?.(answer, number, response) === true) return;
    site.bytesSent += answer.body.length;
    response.writeHead(answer.status, answer.headers).end(answer.body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  site.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/file`;
  return site;
}
