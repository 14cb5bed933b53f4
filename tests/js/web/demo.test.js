/* global pixelsOf, hashOf, violations */
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { get } from 'node:http';
import path from 'node:path';
import { promisify } from 'node:util';
import { execFile } from 'node:child_process';
import sharp from 'sharp';
import { decode, encode, encodePages, probe } from 'stillcodec';
import { PYRAMID_SIZE, SAMPLES } from '../../../demo/catalog.js';
import { sentenceOf } from '../../../demo/page/format.js';
import { EXTENSIONS, isLossless, MODES } from '../../../demo/page/modes.js';
import { serveDemo } from '../../../demo/server.js';
import { libtiffEncode } from '../../support/bilevel.js';
import { launchChromium, serveFolder, watchedPage } from '../../support/browser.js';
import { firstDifference } from '../../support/bytes.js';
import { DEMO_BUILD_TIME, startDemo } from '../../support/demo.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { phonePhoto } from '../../support/phone-photo.js';
import { makePicture, psnr } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';
import { PROCESSES } from '../../support/processes.js';
import { makeTemporaryFolder, removeFolder, ROOT, run } from '../../support/programs.js';
import { PHOTO_HASH, PRINT_HASH, Project } from '../package/project.js';
import { installHelpers } from './in-page.js';

let folder, root, printed, pyramidStatus, server, browser, page, faults;

// It builds the demo as `npm start` does, and serves a copy with a private file beside it.
beforeAll(async () => {
  const demo = await startDemo();
  printed = demo.url;
  pyramidStatus = await fetch(`${demo.url}samples/${SAMPLES.pyramid.file}`, { method: 'HEAD' })
    .then(({ status }) => status)
    .finally(demo.stop);
  folder = makeTemporaryFolder();
  root = path.join(folder, 'site');
  cpSync(`${ROOT}/build/demo`, root, { recursive: true });
  writeFileSync(path.join(folder, 'outside.txt'), 'private');
  [server, browser] = await Promise.all([serveDemo(root, 0), launchChromium()]);
}, DEMO_BUILD_TIME);
afterAll(async () => {
  server?.close();
  await browser?.close();
  removeFolder(folder);
});

describe('the server', () => {
  const sample = () => readFileSync(path.join(root, 'samples/progressive.jpg'));

  test('prints its address on loopback, once the pyramid is there', () => {
    expect([printed, pyramidStatus]).toEqual([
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
  const choose = (name, bytes, input = '#file') =>
    page.setInputFiles(input, { name, mimeType: 'image/jpeg', buffer: Buffer.from(bytes) });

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
    await visit(`${server.url}#progressive`);
    expect(await countEarlyPictures()).toBeGreaterThanOrEqual(3);
    await shows('#track li', 'Scan 2');
    expect(await page.locator('#theirs img').isVisible()).toBe(true);
    await page.getByRole('link', { name: SAMPLES.layers.title }).press('Enter');
    await shows('#facts', 'JBIG');
    expect(await countEarlyPictures()).toBeGreaterThanOrEqual(3);
    await shows('#track li', 'Layer 2');
    await shows('#theirs', 'cannot open it');
  });

  test('shows every sample without a warning, within the width of a phone', async () => {
    await visit(`${server.url}#composite`, { width: 360, height: 740 });
    await page.selectOption('#rate', 'Unlimited');
    for (const { title, file } of Object.values(SAMPLES).slice(1)) {
      const { width, height } = await probe(readFileSync(path.join(root, 'samples', file)));
      await page.getByRole('link', { name: title }).click();
      await shows('#title', title);
      await shows('#facts', `${width} × ${height}`);
      await shows('#milestone', 'Complete');
      if (title !== SAMPLES.progressive.title) await shows('#theirs', 'cannot open it');
      expect([title, await page.locator('#warnings li, #notice:visible').count()]).toEqual([
        title,
        0,
      ]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
  });

  test.each([
    { width: 1366, height: 768 },
    { width: 390, height: 664 },
  ])('opens on deep zoom, which fills a screen of %j', async (viewport) => {
    await visit(server.url, viewport);
    await shows('#facts', `${PYRAMID_SIZE.width} × ${PYRAMID_SIZE.height}`);
    const megabytes = Math.round(statSync(path.join(root, 'samples/julia.spf')).size / 1e6);
    await shows('#milestone', `fetched of ${megabytes} MB`);
    expect(parseFloat(await page.textContent('#received'))).toBeLessThan(10);
    const [picture, status] = await Promise.all(
      ['#zoom', '.timeline'].map((part) => page.locator(part).boundingBox()),
    );
    expect(picture.width * picture.height).toBeGreaterThan(0.45 * viewport.width * viewport.height);
    expect(status.y + status.height).toBeLessThanOrEqual(viewport.height);
  });

  test('says that a load is complete, and that a cut progressive file is not', async () => {
    const file = cjpeg(makePicture(400, 300), '-progressive');
    await visit(server.url);
    await choose('whole.jpg', file);
    await shows('#milestone', /^Complete\. The first look took/);
    await shows('#received', /^(.+) of \1 in/);
    await choose('cut.jpg', file.subarray(0, file.length >> 1));
    await shows('#milestone', /^The file is cut short/);
  });

  const fax = makePicture(1000, 300, { bitDepth: 1 });
  test.each([
    ['Group 3', () => run('pbmtog3', ['-nofixedwidth'], writePnm(fax))],
    [
      'Group 3 from a modem',
      () => run('pbmtog3', ['-nofixedwidth', '-reversebits'], writePnm(fax)),
    ],
    ['Group 3 in two dimensions', () => libtiffEncode(fax, '-c', 'g3:2d')],
    ['Group 4', () => libtiffEncode(fax, '-c', 'g4')],
  ])('asks only for the width of a bare fax in %s', async (_, make) => {
    await visit(server.url);
    await choose('scan.fax', make());
    await shows('#notice', 'how wide');
    expect(await page.textContent('#viewer')).not.toMatch(/format:|fax\.|scheme/);
    // The first answer is wrong, and can be corrected.
    await page.getByRole('button', { name: 'Show the fax' }).click();
    await shows('#facts', '1728 ×');
    await page.fill('#fax-width', '1000');
    await page.getByRole('button', { name: 'Show the fax' }).click();
    await shows('#facts', '1000 × 300');
    await shows('#milestone', 'Complete');
  });

  test('races stillcodec, the browser and jpeg-js', async () => {
    await visit(`${server.url}#race`);
    await shows('#race-status', 'Finished');
    const times = (await page.locator('#lanes .time').allTextContents()).map(parseFloat);
    expect(times.map((time) => time > 0)).toEqual([true, true, true, true]);
    expect(await page.textContent('#lanes')).toMatch(/stillcodec.*The browser.*jpeg-js/);
  });

  test('shrinks a phone photo to the bytes of the canvas, upright and in sRGB', async () => {
    const phone = phonePhoto({ width: 2400, height: 1800 });
    await visit(server.url);
    await page.selectOption('#shrink-quality', 'Fine');
    await choose('IMG_1.jpg', phone, '#shrink-file');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.click('#shrunk-download'),
    ]);
    const file = readFileSync(await download.path());
    expect(download.suggestedFilename()).toBe('IMG_1-small.jpg');
    const data = await sharp(phone).rotate().resize(1200, 1600).raw().toBuffer();
    const result = djpeg(file);
    expect(result).toMatchObject({ width: 1200, height: 1600 });
    expect(psnr(result, { ...result, data })).toBeGreaterThan(32);
    expect(run('exiftool', ['-GPS*', '-Orientation', '-'], file).toString()).toBe('');

    const captions = await page.locator('#shrunk-pair figcaption').allTextContents();
    const [theirs, ours] = captions.map((text) => parseFloat(text.split(', ')[1]));
    expect(ours).toBeCloseTo(file.length / 1000, -0.1);
    expect([ours <= theirs, ours > 0.95 * theirs]).toEqual([true, true]);
  });

  test('gives an install line that works, and links to the manual and the reference', async () => {
    await visit(server.url);
    await shows('#install', 'npm install');
    const [program, ...args] = (await page.textContent('#install')).split(' ');
    const project = new Project();
    try {
      const settings = { cwd: project.folder, env: project.env };
      await promisify(execFile)(program, [...args, '--no-audit', '--noproxy=127.0.0.1'], settings);
      const printed = project.script(`import { createHash } from 'node:crypto';
        import { readFileSync } from 'node:fs';
        import { decode } from 'stillcodec';
        const image = await decode(readFileSync('photo.jpg'), { output: 'native' });
        ${PRINT_HASH}`);
      expect(printed).toBe(PHOTO_HASH);
    } finally {
      project.remove();
    }
    const links = await page.$$eval('a[href^="docs/"]', (all) => all.map(({ href }) => href));
    const texts = await Promise.all(links.map(async (url) => (await fetch(url)).text()));
    expect(texts.join()).toMatch(/A thumbnail from an upload.*decodeProgressive/s);
    expect(texts.every((text) => text.includes('tsd-'))).toBe(true);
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
    await shows('#milestone', 'cut short');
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
    await visit(`${host.url}site/#progressive`);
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

test.each([
  ['a frame has more than 9 scans (limits.maxScans)', 'A frame has more than 9 scans.'],
  ["it ends early (a file from an old encoder may need quirks: ['cornell'])", 'It ends early.'],
  ['its bits are reversed, which needs jbig.lsbFirst', 'Its bits are reversed.'],
  ['only 16 planes are decoded: choose others with jbig.firstPlane', 'Only 16 planes are decoded.'],
  [
    'the stream has no image: if it holds tables, give it as the tables option',
    'The stream has no image.',
  ],
  [
    'the input is PNG, not JPEG, SPIFF, JBIG or TIFF',
    'The input is PNG, not JPEG, SPIFF, JBIG or TIFF.',
  ],
])('a visitor reads "%s" without the name of an option', (message, sentence) => {
  expect(sentenceOf({ message })).toBe(sentence);
});
