// WebKitGTK on a virtual screen, through the WebDriver protocol.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, waitForPort } from '../ports.js';
import { makeTemporaryFolder, removeFolder, run } from '../programs.js';
import { VIEWPORT, type Tab } from './tab.js';

const SCRIPT_MILLISECONDS = 100_000;

function findBrowser(): string {
  const found = run('find', ['/usr/lib', '-maxdepth', 3, '-name', 'MiniBrowser']).toString();
  if (!found) throw new Error("WebKit's MiniBrowser is not installed");
  return found.split('\n')[0];
}

async function post(url: string, body: object): Promise<unknown> {
  const response = await fetch(url, { method: 'POST', body: JSON.stringify(body) });
  const { value } = (await response.json()) as { value: unknown };
  if (!response.ok) throw new Error(`WebKit: ${JSON.stringify(value)}`);
  return value;
}

export async function openWebKit(): Promise<Tab> {
  const [port, home] = [await freePort(), makeTemporaryFolder()];
  const command = ['-a', 'WebKitWebDriver', `--port=${port}`, '--host=127.0.0.1'];
  const env = { ...process.env, HOME: home };
  // A process group of its own, so that the screen and the browser end with the driver.
  const driver = spawn('xvfb-run', command, { detached: true, stdio: 'ignore', env });
  const close = async () => {
    if (driver.pid) process.kill(-driver.pid);
    await sleep(200);
    removeFolder(home);
  };
  try {
    await waitForPort(port, driver);
    const alwaysMatch = {
      'webkitgtk:browserOptions': { binary: findBrowser(), args: ['--automation'] },
      timeouts: { script: SCRIPT_MILLISECONDS },
    };
    const sessions = `http://127.0.0.1:${port}/session`;
    const session = await post(sessions, { capabilities: { alwaysMatch } });
    const base = `${sessions}/${(session as { sessionId: string }).sessionId}`;
    await post(`${base}/window/rect`, VIEWPORT);
    return { ...tabAt(base), close };
  } catch (error) {
    await close();
    throw error;
  }
}

function tabAt(base: string): Omit<Tab, 'close'> {
  return {
    goto: (url) => post(`${base}/url`, { url }),
    evaluate: (expression) =>
      post(`${base}/execute/sync`, { script: `return ${expression}`, args: [] }),
    async screenshot() {
      const { value } = (await (await fetch(`${base}/screenshot`)).json()) as { value: string };
      return Buffer.from(value, 'base64');
    },
    async rightClick(x, y) {
      const presses = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 2 }));
      const actions = [{ type: 'pointerMove', x, y }, ...presses];
      await post(`${base}/actions`, { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
  };
}
