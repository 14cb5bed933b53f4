/* global OpenSeadragon, hashOf */
import { readFileSync } from 'node:fs';
import { decode, encode } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { DISPLAY_P3 } from '../../support/profiles.js';
import { ROOT } from '../../support/programs.js';
import { serveFile } from '../../support/range-server.js';
import { inEachEngine } from './each-engine.js';

const photo = makePicture(1024, 768);

/** The hash of a viewer of 256 x 192 that shows `rect` of the picture, once it has its tiles. */
async function view(url, rect) {
  const script = Object.assign(document.createElement('script'), { src: 'osd.js' });
  await new Promise((resolve) => (document.head.appendChild(script).onload = resolve));
  const { createTileSource } = await window.importModule('/browser/openseadragon.js');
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

inEachEngine((page) => {
  beforeAll(() => {
    const library = `${ROOT}/node_modules/openseadragon/build/openseadragon/openseadragon.min.js`;
    page.site.put('osd.js', readFileSync(library));
  });

  test.each([
    ['pyramidal', 'spiff', undefined],
    ['simple', 'spiff', undefined],
    ['simple', 'spiff', 'srgb'],
    ['pyramidal', 'tiff', 'srgb'],
  ])('%s tiles in %s are drawn as Node decodes them, in %s', async (type, container, convertTo) => {
    const icc = convertTo && DISPLAY_P3;
    const file = await encode(photo, { tiling: { type, tileSize: 128 }, container, icc });
    page.site.put(type + convertTo, file);
    const region = { x: 300, y: 200, width: 256, height: 192 };
    const look = (rect) => page.run(view, type + convertTo, rect);
    const inNode = async (options) => sha256((await decode(file, { ...options, convertTo })).data);
    expect(await look(Object.values(region))).toBe(await inNode({ region }));
    expect(await look([0, 0, 1024, 768])).toBe(await inNode({ scale: 1 / 4 }));
    expect(await page.run(() => window.violations)).toEqual([]);
  });

  test('another origin needs no preflight, and need not expose Content-Range', async () => {
    const file = await encode(photo, { tiling: { type: 'pyramidal' }, container: 'spiff' });
    const other = await serveFile(
      file,
      ({ headers }) => (headers['Access-Control-Allow-Origin'] = '*'),
    );
    const region = { x: 768, y: 576, width: 256, height: 192 };
    const hash = await page.run(view, other.url, Object.values(region));
    other.close();
    expect(hash).toBe(sha256((await decode(file, { region })).data));
    expect(new Set(other.methods)).toEqual(new Set(['GET']));
    expect(other.bytesSent).toBeLessThan(file.length);
  });
});
