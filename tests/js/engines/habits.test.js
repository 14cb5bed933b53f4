/* global add, watch, sizeOf, sleep, until, pixelsOf, hashOf */
import { decode } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { serveFile } from '../../support/range-server.js';
import { inEachEngine } from './each-engine.js';

const FILES = { a: [100, 50], b: [200, 100], c: [400, 200], 'd,e': [800, 400] };
const photo = cjpeg(makePicture(320, 240));
const anyOrigin = { 'Access-Control-Allow-Origin': '*' };

inEachEngine((page) => {
  beforeAll(() => {
    for (const [name, size] of Object.entries(FILES)) {
      page.site.put(name, cjpeg(makePicture(...size)));
    }
    page.site.put('photo.jpg', photo);
  });

  describe('srcset', () => {
    // Chromium prefers a denser file that it has already, so each case has URLs of its own.
    let count = 0;
    test.each([
      ['$a 1x, $b 2x'],
      ['$b 2x, $c 4x'],
      ['$b 2x', '', '$a'],
      ['$a 0.5x,$b'],
      ['\n\t$c   2.0x ,\r\n $b\t1e0x,'],
      ['$a, $b 2x'],
      ['$d,e 2x'],
      ['$a 1y, $b 1x 2x, $c 2x'],
      ['$a 100w, $b 200w, $c 400w', '200px'],
      ['$a 100w, $b 200w, $c 400w', '(max-width: 10px) 100px, (min-width: 20px) 25em, 1px'],
      ['$a 100w, $b 200w, $c 400w', 'calc(150px + 50px)'],
      ['$a 100w, $b 200w, $c 400w', '50%, nonsense, 100PX'],
      ['$a 100w, $b 200w', '', '$c'],
    ])('%j with sizes %j chooses and sizes as <img> does', async (...row) => {
      const [srcset, sizes, src] = row;
      const [ours, theirs] = await page.run(
        async (attributes) => {
          const both = ['still-image', 'img'].map((name) => add(attributes, {}, name));
          await Promise.all(both.map((each) => each.decode()));
          return both.map((each) => [each.currentSrc, each.naturalWidth, each.width, each.height]);
        },
        JSON.parse(JSON.stringify({ sizes, srcset, src }).replace(/\$(d,e|\w)/g, `$1?${count}`)),
      );
      count++;
      expect(ours).toEqual(theirs);
    });

    test('a change of sizes brings another file, and no blank in between', async () => {
      const seen = await page.run(async () => {
        const element = add({ srcset: 'a 100w, c?rate=20000 400w', sizes: '100px' });
        await element.decode();
        element.sizes = '400px';
        const widths = new Set();
        await until(() => widths.add(sizeOf(element)[0]).has(400));
        return [[...widths], element.currentSrc, element.width];
      });
      expect(seen).toEqual([[100, 400], `${page.site.url}c?rate=20000`, 400]);
    });
  });

  describe('decode()', () => {
    test('loads one that is lazy or in no document', async () => {
      const seen = await page.run(async () => {
        const lazy = add({ src: 'b', loading: 'lazy' }, { display: 'block', marginTop: '9000px' });
        const loose = Object.assign(document.createElement('still-image'), { src: 'c' });
        await Promise.all([lazy.decode(), loose.decode()]);
        const before = [lazy.naturalWidth, loose.naturalWidth, loose.complete];
        document.body.prepend(loose);
        await loose.decode();
        return [...before, sizeOf(loose)];
      });
      expect(seen).toEqual([200, 400, true, [400, 200]]);
    });

    test('rejects for no source, a missing file and a change of source', async () => {
      const names = await page.run(async () => {
        const changing = add({ src: 'c?rate=500' });
        const calls = [add({}), add({ src: 'absent' }), changing].map((each) => each.decode());
        setTimeout(() => (changing.src = 'a'), 50);
        return (await Promise.allSettled(calls)).map(({ reason }) => reason?.name);
      });
      expect(names).toEqual(Array(3).fill('EncodingError'));
    });
  });

  test('referrerpolicy decides the Referer', async () => {
    const referrers = [];
    const server = await serveFile(photo, ({ headers }, _, { req }) => {
      Object.assign(headers, anyOrigin);
      referrers.push(req.headers.referer);
    });
    for (const referrerpolicy of ['no-referrer', 'ORIGIN']) {
      await page.run((all) => add(all).decode(), { src: server.url, referrerpolicy });
    }
    server.close();
    expect(referrers).toEqual([undefined, page.site.url]);
  });

  test('fetchpriority goes to fetch(), and what is off the screen is low', async () => {
    const priorities = await page.run(async () => {
      const [seen, { fetch }] = [{}, window];
      window.fetch = (url, options) => ((seen[String(url).at(-1)] = options?.priority), fetch(url));
      const away = { position: 'absolute', top: '3000px' };
      const all = [add({ src: 'a' }), add({ src: 'b' }, away)];
      all.push(add({ src: 'c', fetchpriority: 'high' }, away));
      await Promise.all(all.map(watch));
      return seen;
    });
    expect(priorities).toMatchObject({ a: 'auto', b: 'low', c: 'high' });
  });

  test('the old picture stays until the new one has a size', async () => {
    const silent = await serveFile(photo, (_, __, response) => {
      setTimeout(() => response.writeHead(200, anyOrigin).end(photo), 1500);
      return true;
    });
    const seen = await page.run(async (src) => {
      const element = add({ src: 'b' });
      await watch(element);
      const look = () => [element.width, sizeOf(element)[0], element.currentSrc, element.complete];
      element.src = src;
      const loaded = watch(element);
      await sleep(300);
      const meanwhile = look();
      await loaded;
      const after = look();
      element.src = undefined;
      return [meanwhile, after, look()];
    }, silent.url);
    silent.close();
    expect(seen).toEqual([
      [200, 200, `${page.site.url}b`, false],
      [320, 320, silent.url, true],
      [0, 0, '', true],
    ]);
  });

  test.each([
    ['a reduced picture', [800, 400], '100px'],
    ['a picture in strips', [600, 8000], ''],
  ])('the context menu of %s is that of a canvas with all of it', async (_, size, width) => {
    const file = cjpeg(makePicture(...size, { channels: 1 }));
    page.site.put('file', file);
    await page.run(async (width) => {
      const element = add({ src: `file?${width}` }, { width });
      await element.decode();
      addEventListener('contextmenu', (event) => {
        event.preventDefault();
        window.target = element.shadowRoot.elementFromPoint(event.clientX, event.clientY);
      });
    }, width);
    await page.tab.rightClick(30, 30);
    const [hash, shown] = await page.run(async () => {
      const { width, height } = await until(() => window.target);
      const { data } = window.target.getContext('2d').getImageData(0, 0, width, height);
      return [await hashOf(data), pixelsOf(document.body.firstChild).length];
    });
    expect(hash).toBe(sha256((await decode(file)).data));
    expect(shown).toBeGreaterThan(0);
  });
});
