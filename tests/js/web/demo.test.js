/* global pixelsOf, hashOf, violations */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import path from 'node:path';
import { decode, encode, encodePages, probe } from 'stillcodec';
import { PYRAMID_SIZE, SAMPLES } from '../../../demo/catalog.js';
import { EXTENSIONS, isLossless, MODES } from '../../../demo/page/modes.js';
import { Pyramid } from '../../../demo/samples/pyramid.js';
import { serveDemo } from '../../../demo/server.js';
import { launchChromium, serveFolder, watchedPage } from '../../support/browser.js';
import { firstDifference } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { PROCESSES } from '../../support/processes.js';
import { makeTemporaryFolder, removeFolder, ROOT } from '../../support/programs.js';
import { installHelpers } from './in-page.js';

let folder, root, printed, startStatus, server, pyramid, browser, page, faults;

// It builds the demo as `npm start` does, and serves a copy whose pyramid is quick to make.
beforeAll(async () => {
  const env = { ...process.env, PORT: '0' };
  const stdio = ['ignore', 'pipe', 'inherit'];
  const start = spawn(process.execPath, ['--import=tsx', 'demo/start.ts'], {
    cwd: ROOT,
    env,
    stdio,
  });
  try {
    printed = String(await Promise.race([once(start.stdout, 'data'), once(start, 'exit')]));
    startStatus = (await fetch(/http\S+/.exec(printed)[0])).status;
  } finally {
    start.kill();
  }
  folder = makeTemporaryFolder();
  root = path.join(folder, 'site');
  cpSync(`${ROOT}/build/demo`, root, {
    recursive: true,
    filter: (name) => !name.includes('julia'),
  });
  writeFileSync(path.join(folder, 'outside.txt'), 'private');
  pyramid = new Pyramid(path.join(root, 'samples'), { width: 4096, height: 2560 });
  [server, browser] = await Promise.all([serveDemo(root, 0, pyramid), launchChromium()]);
});
afterAll(async () => {
  server?.close();
  await browser?.close();
  removeFolder(folder);
});

describe('the server', () => {
  const sample = () => readFileSync(path.join(root, 'samples/progressive.jpg'));

  test('prints its address on loopback', () => {
    expect([printed, startStatus]).toEqual([
      expect.stringMatching(/http:\/\/127\.0\.0\.1:\d+\//),
      200,
    ]);
  });

  test('serves a range at the rate that is asked for', async () => {
    const began = performance.now();
    const headers = { Range: 'bytes=1000-10999' };
    const response = await fetch(`${server.url}samples/progressive.jpg?rate=20000`, { headers });
    const bytes = new Uint8Array(await response.arrayBuffer());
    expect(performance.now() - began).toBeGreaterThan(450);
    expect([response.status, firstDifference(bytes, sample().subarray(1000, 11000))]).toEqual([
      206,
      undefined,
    ]);
  });

  test.each([
    '/../outside.txt',
    '/%2e%2e/outside.txt',
    '/..%2foutside.txt',
    '/..%5coutside.txt',
    '/%00',
    '/%',
    '/samples/',
  ])('gives nothing for %s', async (target) => {
    const [response] = await once(get(server.url, { path: target }), 'response');
    response.resume();
    expect([400, 403, 404]).toContain(response.statusCode);
  });
});

describe('the page', () => {
  async function visit(url, viewport) {
    ({ page, faults } = await watchedPage(browser));
    if (viewport) await page.setViewportSize(viewport);
    await page.addInitScript(installHelpers);
    await page.goto(url, { waitUntil: 'domcontentloaded' });
  }
  const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const whenComplete = () => shows('#received', /^(.+) of \1 in/);
  const choose = (name, bytes) =>
    page.setInputFiles('#file', { name, mimeType: 'image/jpeg', buffer: Buffer.from(bytes) });

  /** The number of different pictures on the canvas before the download ends. */
  const countEarlyPictures = () =>
    page.evaluate(async () => {
      const element = document.querySelector('still-image');
      const hashes = new Set();
      document.querySelector('#replay').click();
      await new Promise((resolve) => {
        element.addEventListener('load', resolve);
        element.addEventListener('progress', async ({ loaded, total }) => {
          if (loaded < total && hashes.add(await hashOf(pixelsOf(element))).size >= 3) resolve();
        });
      });
      return hashes.size;
    });

  afterEach(async () => {
    expect([faults, await page.evaluate(() => violations)]).toEqual([[], []]);
    await page.close();
  });

  test('turns the pages of a TIFF', async () => {
    await visit(server.url);
    await whenComplete();
    const pages = [makePicture(320, 200, { bitDepth: 1 }), makePicture(200, 300)];
    await choose('letter.tif', await encodePages(pages));
    await page.getByText('Page 1 of 2').waitFor();
    await page.getByText('G4 in TIFF').waitFor();
    await page.getByLabel('Next page').click();
    await page.getByText('Page 2 of 2').waitFor();
    expect(await page.evaluate(() => document.querySelector('still-image').naturalHeight)).toBe(
      300,
    );
    expect(await page.getByLabel('Next page').isDisabled()).toBe(true);
  });

  test('draws the photo scan by scan beside <img>, and the document layer by layer', async () => {
    await visit(server.url);
    expect(await countEarlyPictures()).toBeGreaterThanOrEqual(3);
    await shows('#track li', 'Scan 2');
    expect(await page.locator('#theirs img').isVisible()).toBe(true);
    await page.getByRole('link', { name: 'Document' }).press('Enter');
    await shows('#facts', 'JBIG');
    expect(await countEarlyPictures()).toBeGreaterThanOrEqual(3);
    await shows('#track li', 'Layer 2');
    expect(await page.locator('#theirs').isVisible()).toBe(false);
  });

  test('shows every sample without a warning, within the width of a phone', async () => {
    await visit(`${server.url}#composite`, { width: 360, height: 740 });
    await page.selectOption('#rate', 'Unlimited');
    for (const { title, file } of Object.values(SAMPLES).slice(0, -1)) {
      const { width, height } = await probe(readFileSync(path.join(root, 'samples', file)));
      await page.getByRole('link', { name: title }).click();
      await shows('#title', title);
      await shows('#facts', `${width} × ${height}`);
      await whenComplete();
      expect([title, await page.locator('#warnings li, #notice:visible').count()]).toEqual([
        title,
        0,
      ]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });

  test('has the pyramid made on first request, and reads a part of it', async () => {
    expect(PYRAMID_SIZE.width * PYRAMID_SIZE.height).toBeGreaterThanOrEqual(250e6);
    expect(pyramid.progress).toBe(0);
    await visit(`${server.url}#pyramid`);
    await shows('#notice', 'Drawing and encoding');
    await shows('#facts', '4096 × 2560');
    await shows('#milestone', '% of the file fetched');
    expect(parseFloat(await page.textContent('#milestone'))).toBeLessThan(50);
    await page.getByRole('link', { name: 'Progressive' }).click();
    await shows('#track li', 'Scan 1');
  });

  test("shows the markup in a dropped file's title, comment and name as text", async () => {
    const markup = '<img src=x onerror=alert(1)><b>bold</b>';
    const spiff = { entries: [{ type: 'title', text: markup }] };
    const file = await encode(makePicture(64, 64), { spiff, comments: [markup] });
    await visit(server.url);
    await page.evaluate(
      ([bytes, name]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      [[...file], markup],
    );
    await shows('#facts', markup);
    expect(await page.getByText(markup, { exact: true }).count()).toBe(3);
    expect(await page.locator('b, img[src="x"]').count()).toBe(0);
  });

  test('explains a cut file, another kind of file, and a wrong address', async () => {
    await visit(server.url);
    await choose('cut.jpg', (await encode(makePicture(99, 99))).subarray(0, 1200));
    await shows('#warnings li', 'At byte 1200');
    await choose('notes.txt', 'These are not pixels. '.repeat(9));
    await shows('#notice', 'JPEG');
    await page.fill('#url', `${server.url}absent.jpg`);
    await page.press('#url', 'Enter');
    await shows('#notice', 'HTTP 404');
    faults = faults.filter((fault) => !fault.includes('absent.jpg'));
  });

  test('encodes a chosen file again, and offers the result', async () => {
    const original = await encode(makePicture(300, 200));
    await visit(server.url);
    await choose('holiday.jpg', original);
    await page.selectOption('#process', '15. Lossless, arithmetic');
    await page.selectOption('#extension', 'Pyramid');
    await page.click('#encode');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    const result = await decode(readFileSync(await download.path()));
    expect(download.suggestedFilename()).toBe('holiday-encoded.jpg');
    expect(result.info).toMatchObject({ process: 15, tiling: { type: 'pyramidal' } });
    expect(firstDifference(result.data, (await decode(original)).data)).toBeUndefined();
    await shows('#facts', '15 of 29');
  });

  test('shows both tunes in files of the same size', async () => {
    await visit(server.url);
    await choose('holiday.jpg', await encode(makePicture(300, 200), { quality: 98 }));
    await page.click('#compare');
    await shows('#tunes', 'Perceptual tune');
    const captions = await page.locator('#tunes figcaption').allTextContents();
    const [usual, tuned] = captions.map((text) => parseFloat(text.split(', ')[1]));
    expect(tuned).toBeLessThanOrEqual(usual);
    expect(tuned).toBeGreaterThan(0.95 * usual);
    const widths = await page.$$eval('#tunes img', (pictures) =>
      Promise.all(pictures.map((picture) => picture.decode().then(() => picture.naturalWidth))),
    );
    expect(widths).toEqual([300, 300]);
    const [left, right] = await page.locator('#tunes img').all();
    expect((await left.screenshot()).equals(await right.screenshot())).toBe(false);
  });

  test('slows a sample by itself on a static host', async () => {
    const host = await serveFolder(folder);
    await visit(`${host.url}site/`);
    expect(await countEarlyPictures()).toBeGreaterThanOrEqual(3);
    await shows('#theirs-caption', 'not slowed');
    host.close();
  });
});

test('every choice of the encoding form is named rightly, and can be encoded', async () => {
  for (const { process, family, arithmetic, bitDepth } of PROCESSES.slice(1)) {
    const depth = family === 'lossless' ? '' : `, ${bitDepth}-bit`;
    const words = `${family}, ${arithmetic ? 'arithmetic' : 'huffman'}${depth}`;
    expect(MODES[process - 1].label.toLowerCase()).toContain(words);
  }
  for (const mode of MODES) {
    const picture = makePicture(90, 70, { bitDepth: mode.bitDepth, channels: 4 });
    const quality = isLossless(mode) ? undefined : 80;
    for (const extension of EXTENSIONS.filter((each) => each.suits(mode))) {
      const options = { ...mode.options, quality, ...extension.options(picture, quality) };
      const file = await encode(picture, { ...options, container: 'spiff' });
      expect((await decode(file)).warnings).toEqual([]);
    }
  }
});
