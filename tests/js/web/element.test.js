/* global add, watch, pixelsOf, hashOf, violations */
import { decode, encode, encodeComposite } from 'stillcodec';
import { PNG } from 'pngjs';
import { sha256 } from '../../support/bytes.js';
import { launchChromium, serveFolder, watchedPage } from '../../support/browser.js';
import { cjpeg, referenceJpeg } from '../../support/libjpeg.js';
import { drawPicture, makePicture } from '../../support/pictures.js';
import { ROOT, run } from '../../support/programs.js';
import { serveFile } from '../../support/range-server.js';
import { serveViewer } from '../../support/viewer-site.js';
import { installHelpers } from './in-page.js';

const photo = makePicture(320, 240);
const bits = makePicture(320, 240, { bitDepth: 1 });
const deep = makePicture(320, 240, { bitDepth: 12, channels: 1 });
const progressive = cjpeg(photo, '-progressive');
const middle = { x: 64, y: 64, width: 128, height: 128 };
const hashInNode = async (file, options) => sha256((await decode(file, options)).data);

let browser, site, page, faults;

async function visit(url = site.url, prepare) {
  await page?.close();
  ({ page, faults } = await watchedPage(browser));
  await page.addInitScript(installHelpers);
  await prepare?.(page);
  await page.goto(url);
}

function show(file, attributes = {}, style = {}) {
  site.put('file', file);
  const all = { src: `file?${Math.random()}`, ...attributes };
  return page.evaluate(([all, style]) => watch(add(all, style)), [all, style]);
}

beforeAll(async () => {
  [browser, site] = await Promise.all([launchChromium(), serveViewer()]);
  site.put('photo.jpg', progressive);
  await visit();
});
afterEach(async () => {
  expect(
    await page.evaluate(() => (document.body.replaceChildren(), violations.splice(0))),
  ).toEqual([]);
  expect(faults.splice(0)).toEqual([]);
});
afterAll(async () => {
  site?.close();
  await browser?.close();
});

test('the page has no unsafe-eval and no cross-origin isolation', async () => {
  const policy = (await fetch(site.url)).headers.get('content-security-policy');
  expect(policy).toContain("script-src 'self' 'wasm-unsafe-eval';");
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
});

describe('at least three pictures come before the end, and the last is as in Node', () => {
  const corners = [0, 60, 120].map((x) => ({ image: makePicture(200, 120, { seed: x }), x, y: x }));
  test.each([
    ['sequential', 'rows', () => cjpeg(photo)],
    ['progressive', 'scan', () => progressive],
    ['hierarchical', 'layer', () => encode(photo, { hierarchical: 4 })],
    [
      'refined',
      'scan',
      () => encode(photo, { refine: { type: 'progressive', regions: [middle] } }),
    ],
    [
      'variable quantization',
      'rows',
      () => encode(photo, { regions: [{ ...middle, quality: 95 }] }),
    ],
    ['12-bit grey', 'rows', () => encode(deep, { lossless: true })],
    ['12-bit colour', 'rows', () => encode(makePicture(320, 240, { bitDepth: 12 }))],
    ['a height that comes last', 'rows', () => referenceJpeg(photo, '-q', 80, '-n')],
    ['composite', 'tile', () => encodeComposite({ width: 320, height: 240, tiles: corners })],
    [
      'a pyramid',
      'tile',
      () => encode(photo, { tiling: { type: 'pyramidal', tileSize: 64 }, spiff: {} }),
    ],
    ['JBIG layers', 'layer', () => encode(bits, { format: 'jbig', layers: 3 })],
    [
      'fax in SPIFF',
      'rows',
      () => encode(bits, { format: 'fax', fax: { scheme: 'mmr' }, spiff: {} }),
    ],
  ])('%s', async (_, kind, make) => {
    const file = await make();
    // A busy machine may need a slower file to paint as often.
    let shown, early;
    for (let seconds = 0.4; seconds < 10 && !(early?.size >= 3); seconds *= 4) {
      shown = await show(file, { src: `file?rate=${file.length / seconds}` });
      early = new Set(
        shown.steps.filter((step) => step.loaded < step.total).map((step) => step.hash),
      );
      early.delete(shown.hash);
    }
    expect(early.size).toBeGreaterThanOrEqual(3);
    expect(shown).toMatchObject({ type: 'load', warnings: [], hash: await hashInNode(file) });
    expect(shown.steps.map((step) => step.kind)).toContain(kind);
    expect(page.workers().length).toBeGreaterThan(0);
  });
});

test('it paints only what has changed, and once a frame at most', async () => {
  site.put('file', cjpeg(photo, '-sample', '1x1'));
  const calls = await page.evaluate(async () => {
    const calls = [];
    const { prototype } = CanvasRenderingContext2D;
    const { putImageData } = prototype;
    prototype.putImageData = function (data, ...place) {
      calls.push({ rows: data.height, frame: document.timeline.currentTime });
      putImageData.call(this, data, ...place);
    };
    await watch(add({ src: 'file?rate=30000' }));
    prototype.putImageData = putImageData;
    return calls;
  });
  expect(calls.length).toBeGreaterThan(1);
  expect(calls.reduce((sum, { rows }) => sum + rows, 0)).toBe(photo.height);
  expect(new Set(calls.map(({ frame }) => frame)).size).toBe(calls.length);
});

describe('failures', () => {
  test('a dropped connection keeps the partial picture, and is reported', async () => {
    const doomed = await serveViewer();
    doomed.put('photo.jpg', progressive);
    await visit(doomed.url, (page) => page.exposeFunction('drop', doomed.close));
    const shown = await page.evaluate(() => {
      const element = add({ src: 'photo.jpg?rate=3000' });
      element.addEventListener('progress', ({ stage }) => stage.index === 1 && window.drop());
      return watch(element);
    });
    const { loaded } = shown.steps.at(-1);
    expect(shown).toMatchObject({
      type: 'error',
      error: { code: 'truncated', message: `the connection was lost after ${loaded} bytes` },
      hash: await hashInNode(progressive.subarray(0, loaded)),
    });
    await visit();
  });

  test('a 404 is an error, and the alternative text is shown as text', async () => {
    const shown = await page.evaluate(() => watch(add({ src: 'absent.jpg', alt: '<b>A map</b>' })));
    expect(shown).toMatchObject({
      type: 'error',
      error: { message: expect.stringContaining('404') },
    });
    expect(await page.getByText('<b>A map</b>').isVisible()).toBe(true);
    expect(faults.splice(0)).toHaveLength(1);
  });

  test.each([
    ['text', Buffer.from('Not a picture. '.repeat(9)), 'unrecognized'],
    ['nothing', Buffer.alloc(0), 'truncated'],
    ['a header alone', progressive.subarray(0, 100), 'truncated'],
  ])('%s is an error', async (_, file, code) => {
    expect(await show(file)).toMatchObject({ type: 'error', error: { code } });
  });

  test('a file that is cut on the server loads with a warning', async () => {
    const shown = await show(progressive.subarray(0, 3000));
    expect(shown).toMatchObject({ type: 'load', warnings: [{ code: 'truncated' }] });
  });
});

describe('size', () => {
  test('it applies the orientation', async () => {
    const file = await encode(photo, {
      spiff: { entries: [{ type: 'orientation', rotation: 90 }] },
    });
    const hash = await hashInNode(file, { orient: true });
    expect(await show(file)).toMatchObject({ natural: [240, 320], hash });
  });

  test('it makes pixels square', async () => {
    const options = {
      format: 'fax',
      fax: { scheme: 'mh' },
      spiff: {},
      resolution: { x: 200, y: 100 },
    };
    const { data } = await decode(await encode(bits, options), { fit: { pixelAspect: 2 } });
    const hash = sha256(data);
    expect(await show(await encode(bits, options))).toMatchObject({ natural: [320, 480], hash });
  });

  test('a small page keeps its thin lines as grey, and gets them back when it grows', async () => {
    const lined = drawPicture(1600, 800, { bitDepth: 1 }, (x) => Number(x % 8 === 0));
    const file = await encode(lined, { format: 'jbig', layers: 2 });
    expect(await show(file, {}, { width: '200px' })).toMatchObject({ size: [200, 100] });
    const inner = await page.evaluate(() => [...pixelsOf(document.body.firstChild).slice(16, 784)]);
    expect(new Set(inner)).toEqual(new Set([Math.round((255 * 7) / 8), 255]));
    await page.evaluate(() => (document.body.firstChild.style.width = ''));
    await expectSoon(await hashInNode(file));
  });

  test('a picture wider than any canvas is drawn smaller, at its natural size', async () => {
    const wide = await encode(makePicture(40000, 16, { channels: 1 }));
    expect(await show(wide)).toMatchObject({
      type: 'load',
      natural: [40000, 16],
      size: [20000, 8],
    });
  });

  test.each([
    ['none', 'right 30px bottom 10%'],
    ['contain', '50% 50%'],
    ['cover', 'left top'],
  ])(
    'a picture on several canvases obeys object-fit: %s as <img> does',
    async (objectFit, objectPosition) => {
      // It is tall, so that the boxes show it without reducing it.
      const file = cjpeg(
        drawPicture(304, 16000, { channels: 1 }, (x, y) => ((x >> 4) + (y >> 4)) % 2),
      );
      const style = {
        display: 'block',
        width: '400px',
        height: objectFit === 'contain' ? '16000px' : '300px',
        objectFit,
        objectPosition,
      };
      const shown = await show(file, {}, style);
      expect(shown.hash).toBe(await hashInNode(file));
      expect(await page.locator('canvas').count()).toBeGreaterThan(1);
      const look = async () =>
        PNG.sync.read(await page.screenshot({ clip: { x: 0, y: 0, width: 420, height: 320 } }))
          .data;
      const ours = await look();
      await page.evaluate(async (style) => {
        document.body.replaceChildren();
        await add({ src: 'file?img' }, style, 'img').decode();
      }, style);
      const differing = (await look()).filter(
        (value, index) => Math.abs(value - ours[index]) > 128,
      );
      expect(differing.length / ours.length).toBeLessThan(0.02);
    },
  );

  test('a large pyramid is read only as far as the level that is shown', async () => {
    const tiling = { type: 'pyramidal' };
    const file = await encode(makePicture(2560, 2048, { channels: 1 }), { tiling, spiff: {} });
    const shown = await show(file, { src: 'file?rate=1000000' }, { width: '320px' });
    expect(shown.hash).toBe(await hashInNode(file, { scale: 1 / 8 }));
    expect(shown.steps.at(-1).loaded).toBeLessThan(file.length / 2);
    await page.evaluate(() => (document.body.firstChild.style.width = '1280px'));
    await expectSoon(await hashInNode(file, { scale: 1 / 2 }));
  });
});

async function expectSoon(hash) {
  let seen;
  for (let tries = 0; tries < 200 && seen !== hash; tries++) {
    await page.waitForTimeout(50);
    seen = await page.evaluate(() => hashOf(pixelsOf(document.body.firstChild)));
  }
  expect(seen).toBe(hash);
}

describe('attributes', () => {
  const windowed = (window, level) => {
    const grey = (sample) => Math.round(((sample - level + window / 2) * 255) / window);
    const rgba = Array.from(deep.data, (sample) => [grey(sample), grey(sample), grey(sample), 255]);
    return sha256(Uint8ClampedArray.from(rgba.flat()));
  };

  test('window and level, before and after the load', async () => {
    const shown = await show(await encode(deep, { lossless: true }), { window: 1024, level: 1500 });
    expect(shown.hash).toBe(windowed(1024, 1500));
    await page.evaluate(() => Object.assign(document.body.firstChild, { window: 256, level: 900 }));
    await expectSoon(windowed(256, 900));
  });

  test('bare fax data', async () => {
    const fax = { scheme: 'mmr' };
    const file = await encode(bits, { format: 'fax', fax });
    const hash = await hashInNode(file, { format: 'fax', fax: { ...fax, width: 320 } });
    const shown = await show(file, { 'fax-scheme': 'mmr', 'fax-width': 320 });
    expect(shown).toMatchObject({ natural: [320, 240], hash });
  });

  test('a new src cancels the old download', async () => {
    let closed;
    const slow = await serveFile(progressive, ({ body }, _, response) => {
      closed = new Promise((resolve) => response.on('close', resolve));
      response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).write(body.subarray(0, 3000));
      return true;
    });
    site.put('file', await encode(bits, { format: 'jbig' }));
    const shown = await page.evaluate((src) => {
      const element = add({ src });
      element.addEventListener('progress', () => (element.src = 'file?next'), { once: true });
      return watch(element);
    }, slow.url);
    await closed;
    slow.close();
    expect(shown.hash).toBe(await hashInNode(await encode(bits, { format: 'jbig' })));
  });

  test('a lazy one keeps its room, and is fetched when it comes near', async () => {
    const [asked, height, shown] = await page.evaluate(async () => {
      const attributes = { src: 'photo.jpg?lazy', loading: 'lazy', width: 320, height: 240 };
      const element = add(attributes, { marginTop: '9000px', width: '160px', height: 'auto' });
      await new Promise((resolve) => setTimeout(resolve, 300));
      const before = [performance.getEntriesByName(element.src).length, element.offsetHeight];
      element.scrollIntoView();
      return [...before, await watch(element)];
    });
    expect([asked, height, shown.type]).toEqual([0, 120, 'load']);
  });

  test('it is an image with a name, unless its alt is empty', async () => {
    await show(progressive, { alt: 'Waves' });
    await show(progressive, { alt: '' });
    expect(await page.locator('body').ariaSnapshot()).toBe('- img "Waves"');
  });
});

describe('where it runs', () => {
  test.each([
    ['there are no workers', (page) => page.addInitScript('delete window.Worker')],
    [
      'the worker cannot be fetched',
      (page) => page.route('**/worker.js', (route) => route.abort()),
    ],
  ])('on the main thread if %s', async (_, prepare) => {
    await visit(site.url, prepare);
    expect(await show(progressive)).toMatchObject({ hash: await hashInNode(progressive) });
  });

  test('on a worker, even if the script is from another origin', async () => {
    const cdn = await serveFolder(`${ROOT}/dist`, { 'Access-Control-Allow-Origin': '*' });
    const html = `<!doctype html><script type="module" src="${cdn.url}browser/web.js"></script>`;
    const home = await serveFile(
      Buffer.from(html),
      ({ headers }) => (headers['Content-Type'] = 'text/html'),
    );
    await visit(home.url);
    const shown = await page.evaluate(
      (bytes) => {
        const element = add({});
        element.srcObject = new Blob([new Uint8Array(bytes)]);
        return watch(element);
      },
      [...progressive],
    );
    expect(shown.hash).toBe(await hashInNode(progressive));
    expect(page.workers().map((worker) => worker.url().slice(0, 5))).toContain('blob:');
    cdn.close();
    home.close();
  });

  test('a server can import it', () => {
    const script = `
      const modules = [await import('stillcodec/web'), await import('stillcodec/openseadragon')];
      console.log(modules.flatMap(Object.keys).join(), typeof HTMLElement);`;
    const output = run(process.execPath, ['--input-type=module', '-e', script]).toString();
    expect(output).toBe('StillImageElement,createTileSource undefined\n');
  });
});
