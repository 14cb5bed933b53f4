// The demo, built and served as `npm start` does it.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { ROOT } from './programs.js';

/** In milliseconds. The first build draws the pyramid. */
export const DEMO_BUILD_TIME = 600_000;

export async function startDemo(): Promise<{ url: string; stop: () => void }> {
  const server = spawn(process.execPath, ['--import=tsx', 'demo/start.ts'], {
    cwd: ROOT,
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const line of createInterface({ input: server.stdout })) {
    const url = /http\S+/.exec(line)?.[0];
    if (url) return { url, stop: () => void server.kill() };
  }
  throw new Error('the demo did not start');
}
