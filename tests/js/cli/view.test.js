import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { PNG } from 'pngjs';
import { encodePages, encodeSync } from 'stillcodec';
import { launchChromium, watchedPage } from '../../support/browser.js';
import { drawPicture } from '../../support/pictures.js';
import { COMMAND, expectFailure, folder } from './command.js';

const green = drawPicture(900, 600, {}, (x, y, channel) => (channel === 1 ? 1 : 0));

let browser, child;
beforeAll(async () => {
  browser = await launchChromium();
});
afterEach(() => child?.kill());
afterAll(() => browser?.close());

async function view(args, input = '', env = process.env) {
  child = spawn(process.execPath, [COMMAND, 'view', ...args], { cwd: folder.root, env });
  child.stdin.end(input);
  return String(await once(child.stdout, 'data')).trim();
}

async function until(condition) {
  for (let turn = 0; turn < 300 && !(await condition()); turn++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  expect(await condition()).toBe(true);
}

async function isGreen(page) {
  const clip = { x: 640, y: 380, width: 1, height: 1 };
  const [r, g, b] = PNG.sync.read(await page.screenshot({ clip })).data;
  return r < 9 && g > 246 && b < 9;
}

/** Waits for the middle of the window to turn green. */
async function expectShown(url) {
  const { page, faults } = await watchedPage(browser);
  await page.goto(url);
  await until(() => isGreen(page));
  expect(faults).toEqual([]);
  return page;
}

test('it shows a file under any name, and serves nothing else', async () => {
  const name = '.<i>100% #1?.jpg';
  folder.write(name, encodeSync(green, { arithmetic: true }));
  const url = await view([name, '--no-open']);
  const page = await expectShown(url);
  expect(await page.textContent('header b')).toBe(name);
  for (const other of ['/image', 'cli/stillcodec.js', 'browser/..%2F..%2Fpackage.json']) {
    expect((await fetch(new URL(other, url))).status).toBe(404);
  }
});

test('it zooms into a pyramid from a pipe', async () => {
  const map = encodeSync(green, { container: 'spiff', tiling: { type: 'pyramidal' } });
  const page = await expectShown(await view(['-', '--no-open'], map));
  expect(await page.locator('.openseadragon-canvas').count()).toBe(1);
});

test('it starts the browser that BROWSER names', async () => {
  folder.write('browser', '#!/bin/sh\necho "$1" > opening; mv opening opened');
  chmodSync(folder.path('browser'), 0o700);
  const url = await view(['-'], encodeSync(green), { ...process.env, BROWSER: './browser' });
  await until(() => folder.list().includes('opened'));
  expect(folder.read('opened').toString().trim()).toBe(url);
});

test('it refuses what it cannot show', () => {
  expectFailure('view - --no-open', 'GIF89a', 1, /standard input: the input is a GIF/);
  expectFailure('view none.jpg --no-open', '', 1, /none.jpg: no such file/);
});

test('it turns the pages of a TIFF, whether they are tiled or not', async () => {
  const black = drawPicture(900, 600, { bitDepth: 1 }, () => 1);
  const tiled = { image: green, options: { tiling: { type: 'pyramidal' } } };
  folder.write('pages.tif', await encodePages([green, black, tiled, green]));
  const page = await expectShown(await view(['pages.tif', '--no-open']));
  const viewers = () => page.locator('.openseadragon-canvas').count();
  await page.getByText('Next').click();
  await until(() =>
    page.evaluate(() => document.querySelector('still-image').info?.bitDepth === 1),
  );
  await page.keyboard.press('PageDown');
  await until(async () => (await viewers()) === 1 && isGreen(page));
  await page.getByLabel('Page').fill('4');
  await page.keyboard.press('Enter');
  await until(async () => (await viewers()) === 0 && isGreen(page));
  expect(await page.getByText('Next').isDisabled()).toBe(true);
});
