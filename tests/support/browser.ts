// Chromium, and a server on loopback for it to visit.
import { createServer, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Browser, type Page } from 'playwright-core';
import send from 'send';
import { run } from './programs.js';

export const findChromium = () =>
  process.env.CHROMIUM ?? run('which', ['chromium']).toString().trim();

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium() });
}

/** A page, and its uncaught errors and failed requests so far. */
export async function watchedPage(browser: Browser): Promise<{ page: Page; faults: string[] }> {
  const page = await browser.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('response', (response) => {
    if (response.status() >= 400 && !response.url().endsWith('/favicon.ico')) {
      faults.push(`${response.status()} for ${response.url()}`);
    }
  });
  return { page, faults };
}

export interface Site {
  /** Ends in a slash. */
  url: string;
  /** The paths that have been asked for. */
  requests: string[];
  close(): void;
}

export async function serveFolder(root: string, headers: OutgoingHttpHeaders = {}): Promise<Site> {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    requests.push(pathname);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value ?? '');
    send(request, pathname, { root }).pipe(response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    requests,
    close: () => server.close().closeAllConnections(),
  };
}
