// Chromium, Firefox and WebKit behind one interface.
import { launch } from 'puppeteer-core';
import { launchChromium } from '../browser.js';
import { run } from '../programs.js';
import { VIEWPORT, type Tab } from './tab.js';
import { openWebKit } from './webkit.js';

/** What Playwright and Puppeteer have in common. */
interface Page extends Pick<Tab, 'goto' | 'evaluate' | 'screenshot'> {
  mouse: { click(x: number, y: number, options: { button: 'right' }): Promise<void> };
  pdf(options: { format: 'A4' }): Promise<Uint8Array>;
}

const tabOf = (page: Page, browser: Pick<Tab, 'close'>): Tab => ({
  goto: (url) => page.goto(url),
  evaluate: (expression) => page.evaluate(expression),
  screenshot: () => page.screenshot(),
  rightClick: (x, y) => page.mouse.click(x, y, { button: 'right' }),
  print: () => page.pdf({ format: 'A4' }),
  close: () => browser.close(),
});

async function openChromium(): Promise<Tab> {
  const browser = await launchChromium();
  return tabOf(await browser.newPage({ viewport: VIEWPORT }), browser);
}

// Puppeteer's profile turns off telemetry, updates and the like.
async function openFirefox(): Promise<Tab> {
  const executablePath = process.env.FIREFOX ?? run('which', ['firefox-esr']).toString().trim();
  const browser = await launch({ browser: 'firefox', executablePath, defaultViewport: VIEWPORT });
  return tabOf(await browser.newPage(), browser);
}

export const ENGINES = { Chromium: openChromium, Firefox: openFirefox, WebKit: openWebKit };

/** Calls a function in the page. It can use nothing of the scope that it was written in. */
export function inTab(tab: Tab, body: () => unknown, ...args: unknown[]): Promise<unknown> {
  return tab.evaluate(`(${body.toString()})(...${JSON.stringify(args)})`);
}
