/* global OpenSeadragon, createTileSource, hashOf, violations */
import { readFileSync } from 'node:fs';
import { decode, encode } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { launchChromium, watchedPage } from '../../support/browser.js';
import { makePicture } from '../../support/pictures.js';
import { ROOT } from '../../support/programs.js';
import { serveFile } from '../../support/range-server.js';
import { serveViewer } from '../../support/viewer-site.js';
import { installHelpers } from './in-page.js';

const photo = makePicture(1024, 768);

let browser, site, page, faults;

beforeAll(async () => {
  [browser, site] = await Promise.all([launchChromium(), serveViewer()]);
  site.put(
    'osd.js',
    readFileSync(`${ROOT}/node_modules/openseadragon/build/openseadragon/openseadragon.min.js`),
  );
  ({ page, faults } = await watchedPage(browser));
  await page.addInitScript(installHelpers);
  await page.goto(site.url);
  await page.addScriptTag({ url: 'osd.js' });
  await page.evaluate(
    `import('/browser/openseadragon.js').then((api) => void Object.assign(self, api))`,
  );
});
afterAll(async () => {
  site?.close();
  await browser?.close();
});

/** The hash of a viewer of 256 x 192 that shows `rect` of the picture, once it has its tiles. */
async function view([url, rect]) {
  const element = document.body.appendChild(document.createElement('div'));
  Object.assign(element.style, { width: '256px', height: '192px' });
  const viewer = OpenSeadragon({
    ...{ element, tileSources: await createTileSource(url), drawer: 'canvas' },
    ...{ showNavigationControl: false, minPixelRatio: 1, smoothTileEdgesMinZoom: Infinity },
  });
  // It would stretch each tile by a pixel, to hide seams.
  viewer.drawer.minimumOverlapRequired = () => false;
  await new Promise((resolve) => viewer.addHandler('open', resolve));
  viewer.viewport.fitBounds(viewer.viewport.imageToViewportRectangle(...rect), true);
  await new Promise((resolve, reject) => {
    viewer.addHandler('tile-load-failed', ({ message }) => reject(new Error(message)));
    viewer.world.getItemAt(0).whenFullyLoaded(resolve);
  });
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  const hash = await hashOf(viewer.drawer.context.getImageData(0, 0, 256, 192).data);
  viewer.destroy();
  return hash;
}

test.each(['pyramidal', 'simple'])('%s tiles are drawn as Node decodes them', async (type) => {
  const file = await encode(photo, { tiling: { type, tileSize: 128 }, container: 'spiff' });
  site.put(type, file);
  const region = { x: 300, y: 200, width: 256, height: 192 };
  const look = (rect) => page.evaluate(view, [type, rect]);
  expect(await look(Object.values(region))).toBe(sha256((await decode(file, { region })).data));
  expect(await look([0, 0, 1024, 768])).toBe(sha256((await decode(file, { scale: 1 / 4 })).data));
  expect(page.workers().length).toBeGreaterThan(0);
  expect([faults, await page.evaluate(() => violations)]).toEqual([[], []]);
});

test('another origin needs no preflight, and need not expose Content-Range', async () => {
  const file = await encode(photo, { tiling: { type: 'pyramidal' }, container: 'spiff' });
  const other = await serveFile(
    file,
    ({ headers }) => (headers['Access-Control-Allow-Origin'] = '*'),
  );
  const region = { x: 768, y: 576, width: 256, height: 192 };
  const hash = await page.evaluate(view, [other.url, Object.values(region)]);
  other.close();
  expect(hash).toBe(sha256((await decode(file, { region })).data));
  expect(new Set(other.methods)).toEqual(new Set(['GET']));
  expect(other.bytesSent).toBeLessThan(file.length);
});
