/* global add, watch, hashOf */
import { decode, encode, encodePages } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { DISPLAY_P3 } from '../../support/profiles.js';
import { serveFile } from '../../support/range-server.js';
import { buildTiff, byLibtiff, plainFields } from '../../support/tiff.js';
import { inEachEngine } from './each-engine.js';

const photo = makePicture(320, 240);
const pages = [1, 2, 3].map((seed) => makePicture(320, 100 + seed, { bitDepth: 1, seed }));
const hashInNode = async (file, options) => sha256((await decode(file, options)).data);

inEachEngine((page) => {
  function show(file, query = Math.random(), more = {}) {
    page.site.put('file.tif', file);
    return page.run((all) => watch(add(all)), { src: `file.tif?${query}`, ...more });
  }

  test('a page that shows a JPEG fetches nothing for TIFF', async () => {
    const fetched = () =>
      page.run(() =>
        performance.getEntriesByType('resource').map(({ name }) => name.split('/').pop()),
      );
    await show(await encode(photo));
    expect((await fetched()).filter((name) => /^(tiff|inflate)/.test(name))).toEqual([]);
    await show(await encode(photo, { container: 'tiff' }));
    expect(await fetched()).toContain('tiff.wasm');
  });

  test.each(['-c zip:2', '-c lzw -t', '-c jpeg -r 16 -8'])(
    '%s is shown as in Node',
    async (flags) => {
      const file = byLibtiff(photo, flags);
      expect(await show(file)).toMatchObject({
        type: 'load',
        warnings: [],
        hash: await hashInNode(file),
      });
      expect(await page.run(() => window.violations)).toEqual([]);
    },
  );

  test('strips are drawn as they arrive, in the colours of a profile that comes slowly', async () => {
    const file = buildTiff({
      ...plainFields(photo, 8),
      xmp: Buffer.alloc(30_000, 32),
      icc: DISPLAY_P3,
    });
    const shown = await show(file, `rate=${file.length / 3}`);
    expect(shown.steps.some(({ loaded }) => loaded < file.length)).toBe(true);
    expect(shown.hash).toBe(await hashInNode(file, { convertTo: 'srgb' }));
  });

  test('page turns a fax without another request, and its pixels are made square', async () => {
    const file = await encodePages(pages, { resolution: { x: 200, y: 100 } });
    const server = await serveFile(file, ({ headers }) =>
      Object.assign(headers, { 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' }),
    );
    const seen = await page.run(async (src) => {
      const element = add({ src, page: 1 });
      const seen = [];
      for (const next of [2, 3, undefined, undefined]) {
        const { natural, hash, error } = await watch(element);
        seen.push(error?.code ?? [natural[1], hash, element.info.pages]);
        element.page = next;
      }
      return seen;
    }, server.url);
    server.close();
    const expected = async (page) => [
      2 * pages[page].height,
      await hashInNode(file, { page, fit: { pixelAspect: 2 } }),
      3,
    ];
    expect(seen).toEqual([await expected(1), await expected(2), 'argument', await expected(0)]);
    expect(server.methods).toEqual(['GET']);
  });

  test('a large pyramid is shown from the copy that fits', async () => {
    const file = await encode(makePicture(4096, 2048), {
      container: 'tiff',
      tiling: { type: 'pyramidal' },
    });
    expect(await show(file, 'pyramid', { width: 512 })).toMatchObject({
      natural: [4096, 2048],
      hash: await hashInNode(file, { scale: 1 / 8 }),
    });
  });

  test('the API loads the module for a stream, and names init() where it cannot', async () => {
    const file = byLibtiff(photo, '-c zip');
    page.site.put('file.tif', file);
    const seen = await page.run(async () => {
      const { createDecoder, decode } = await window.importModule('/browser/index.js');
      const bytes = await (await fetch('file.tif?api')).arrayBuffer();
      const refusal = await createDecoder()
        .then((decoder) => decoder.push(bytes))
        .catch(({ message }) => message);
      return [refusal, await hashOf((await decode(await fetch('file.tif?api'))).data)];
    });
    expect(seen).toEqual([expect.stringContaining('init({ tiff: true })'), await hashInNode(file)]);
  });
});
