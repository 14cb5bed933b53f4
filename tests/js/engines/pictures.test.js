/* global add, watch, pixelsOf */
import { PNG } from 'pngjs';
import sharp from 'sharp';
import { decode, encode } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { exifOf } from '../../support/exif.js';
import { cjpeg } from '../../support/libjpeg.js';
import { scene } from '../../support/phone-photo.js';
import { makePicture } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';
import { DISPLAY_P3, systemProfile } from '../../support/profiles.js';
import { run } from '../../support/programs.js';
import { serveFile } from '../../support/range-server.js';
import { inEachEngine } from './each-engine.js';

// A mean difference that no rounding explains.
const UNPAINTED = 10;

const photo = makePicture(320, 240);
const smooth = scene(96, 64);
const hashInNode = async (file, options) => sha256((await decode(file, options)).data);
const bySharp = (format) =>
  sharp(smooth.data, { raw: { ...smooth, channels: 3 } })
    .toFormat(format)
    .toBuffer();

inEachEngine((page) => {
  function show(file, name = 'file', query = Math.random()) {
    page.site.put(name, file);
    return page.run((src) => watch(add({ src })), `${name}?${query}`);
  }

  /** The mean difference on the screen between the element, which is on the page, and an <img>. */
  async function distanceFromImg() {
    const [width, height] = await page.run(async () => {
      const element = document.querySelector('still-image');
      Object.assign(element.style, { position: 'fixed', left: 0, top: 0 });
      const place = { position: 'fixed', left: '400px', top: 0 };
      await add({ src: element.src }, place, 'img').decode();
      await window.sleep(100);
      return [element.width, element.height];
    });
    // On a busy machine, one of the two may not have been painted yet.
    let distance = await distanceOnScreen(width, height);
    for (let looks = 0; distance > UNPAINTED && looks < 10; looks++) {
      await page.run(() => window.sleep(300));
      distance = await distanceOnScreen(width, height);
    }
    return distance;
  }

  async function distanceOnScreen(width, height) {
    const screen = PNG.sync.read(Buffer.from(await page.tab.screenshot()));
    let sum = 0;
    for (let y = 0; y < height; y++) {
      const row = screen.data.subarray(4 * y * screen.width);
      for (let at = 0; at < 4 * width; at++) sum += Math.abs(row[at] - row[at + 4 * 400]);
    }
    return sum / (3 * width * height);
  }

  test.each([
    ['progressive', () => cjpeg(photo, '-progressive')],
    ['arithmetic', () => cjpeg(photo, '-arithmetic')],
    ['12 bits', () => encode(makePicture(320, 240, { bitDepth: 12 }))],
    ['tiles', () => encode(photo, { tiling: { type: 'pyramidal', tileSize: 64 }, spiff: {} })],
    ['JBIG', () => run('pbmtojbg', [], writePnm(makePicture(320, 240, { bitDepth: 1 })))],
  ])('%s: it is drawn while it arrives, and ends as in Node', async (_, make) => {
    const file = await make();
    let shown, early;
    // A busy machine may need a slower file to paint in time.
    for (let seconds = 0.5; seconds < 10 && !early; seconds *= 4) {
      shown = await show(file, 'file', `rate=${file.length / seconds}`);
      early = shown.steps.find(({ loaded, hash }) => loaded < file.length && hash !== shown.hash);
    }
    expect(early).toBeDefined();
    expect(shown).toMatchObject({ type: 'load', warnings: [], hash: await hashInNode(file) });
  });

  describe('colour', () => {
    const wide = () => encode(smooth, { icc: DISPLAY_P3, quality: 95 });

    test('the profile is applied, and its module fetched only then', async () => {
      const isFetched = () =>
        page.run(() => performance.getEntriesByName(`${location}color.wasm`).length > 0);
      await show(cjpeg(smooth));
      expect(await isFetched()).toBe(false);
      const file = await wide();
      const hash = await hashInNode(file, { convertTo: 'srgb' });
      expect(hash).not.toBe(await hashInNode(file));
      expect(await show(file)).toMatchObject({ warnings: [], hash });
      expect(await isFetched()).toBe(true);
    });

    // The other two, on Linux, leave an <img> as it is unless the screen has a profile.
    if (page.engine === 'Chromium') {
      test('a turned photo in Adobe RGB looks as in <img>', async () => {
        const icc = systemProfile('colord/AdobeRGB1998');
        await show(await encode(smooth, { icc, exif: exifOf(6), quality: 95 }), 'photo.jpg');
        expect(await distanceFromImg()).toBeLessThan(1);
      });
    }

    test('a wide screen gets Display P3, if the browser has such a canvas', async () => {
      const file = await wide();
      page.site.put('file', file);
      const { space, hasWide, hash } = await page.run(async () => {
        const { matchMedia } = window;
        window.matchMedia = (query) => matchMedia(query === '(color-gamut: p3)' ? 'all' : query);
        const element = add({ src: 'file?wide' });
        const { hash } = await watch(element);
        const spaceOf = (canvas, settings) =>
          canvas.getContext('2d', settings).getImageData(0, 0, 1, 1).colorSpace ?? 'srgb';
        const fresh = document.createElement('canvas');
        const hasWide = spaceOf(fresh, { colorSpace: 'display-p3' }) === 'display-p3';
        return { space: spaceOf(element.shadowRoot.querySelector('canvas')), hasWide, hash };
      });
      expect(hasWide || page.engine !== 'Chromium').toBe(true);
      expect(space).toBe(hasWide ? 'display-p3' : 'srgb');
      expect(hash).toBe(await hashInNode(file, { convertTo: space }));
    });

    test("convertTo: 'none' shows the samples", async () => {
      const file = await wide();
      page.site.put('file', file);
      const { hash } = await page.run(() =>
        watch(Object.assign(add({ src: 'file?none' }), { decodeOptions: { convertTo: 'none' } })),
      );
      expect(hash).toBe(await hashInNode(file));
    });

    test('a broken profile gives the samples and a warning', async () => {
      const file = await encode(smooth, { icc: DISPLAY_P3.subarray(0, 200) });
      expect(await show(file)).toMatchObject({
        type: 'load',
        warnings: [{ message: expect.stringContaining('profile') }],
        hash: await hashInNode(file),
      });
    });
  });

  test('the density of a JFIF file does not stretch it', async () => {
    const file = Buffer.from(cjpeg(photo));
    file.set([0, 1, 64, 0, 240], 13); // No unit, and the picture's size, as some programs write.
    expect((await show(file)).natural).toEqual([320, 240]);
  });

  describe('a format that only the browser reads', () => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="64">
      <rect width="70" height="50" fill="#c50"/><text y="20">Grüße</text></svg>`;

    test.each([
      ['png', () => bySharp('png')],
      ['webp', () => bySharp('webp')],
      ['gif', () => bySharp('gif')],
      ['avif', () => bySharp('avif')],
      ['bmp', () => run('ppmtobmp', [], writePnm(smooth))],
      ['ico', () => run('ppmtowinicon', [], run('pnmquant', [200], writePnm(smooth)))],
      ['svg', () => Buffer.from(svg)],
    ])('%s looks as in <img>', async (type, make) => {
      const shown = await show(await make(), `picture.${type}`);
      expect(shown).toMatchObject({ type: 'load', natural: [96, 64], warnings: [] });
      // WebKit does not always draw an SVG exactly alike twice.
      expect(await distanceFromImg()).toBeLessThanOrEqual(type === 'svg' ? 0.05 : 0);
    });

    test('is fetched once', async () => {
      const server = await serveFile(await bySharp('png'), ({ headers }) =>
        Object.assign(headers, { 'Access-Control-Allow-Origin': '*', 'Cache-Control': 'no-store' }),
      );
      const shown = await page.run((src) => watch(add({ src })), server.url);
      server.close();
      expect([shown.type, server.methods]).toEqual(['load', ['GET']]);
    });

    test('is drawn on a canvas where the policy allows no blob: URL', async () => {
      page.site.put('picture.png', await bySharp('png'));
      const pixels = await page.run(async () => {
        const policy = { httpEquiv: 'Content-Security-Policy', content: "img-src 'self'" };
        document.head.append(Object.assign(document.createElement('meta'), policy));
        const element = add({ src: 'picture.png' });
        await watch(element);
        return [...pixelsOf(element).filter((_, index) => index % 4 < 3)];
      });
      expect(pixels).toEqual([...smooth.data]);
    });

    test('is named in the error if the browser fails too', async () => {
      expect((await show((await bySharp('png')).subarray(0, 24))).error).toEqual({
        code: 'unrecognized',
        message: expect.stringContaining('PNG'),
      });
    });
  });
});
