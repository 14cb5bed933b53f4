/* global add, watch, sizeOf, sleep, until */
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { inEachEngine } from './each-engine.js';

inEachEngine((page) => {
  beforeAll(() => page.site.put('photo.jpg', cjpeg(makePicture(1600, 960), '-progressive')));

  test('a file that has arrived is painted once, at the size shown', async () => {
    const painted = await page.run(async () => {
      const painted = [];
      const { prototype } = CanvasRenderingContext2D;
      const { putImageData } = prototype;
      prototype.putImageData = function (data, ...place) {
        painted.push([data.width, data.height]);
        putImageData.call(this, data, ...place);
      };
      const srcObject = await (await fetch('photo.jpg')).blob();
      await watch(Object.assign(add({ width: 200 }), { srcObject }));
      return painted;
    });
    expect(painted).toEqual([[200, 120]]);
  });

  test('what is on the screen comes first, wherever it is in the document', async () => {
    const places = await page.run(async () => {
      const style = { display: 'block' };
      const all = Array.from({ length: 60 }, (_, index) =>
        add({ src: `photo.jpg?${index}`, width: 400, height: 240 }, style),
      );
      all[40].scrollIntoView();
      const order = [];
      await Promise.all(all.map((each) => watch(each).then(() => order.push(each))));
      return all.slice(40, 42).map((each) => order.indexOf(each));
    });
    // In the document's order it would be 41. Some others finish before the browser says what shows.
    expect(Math.max(...places)).toBeLessThan(30);
  });

  test('one with no box loads, and has pixels only while it has a box', async () => {
    const seen = await page.run(async () => {
      const parent = add({}, { display: 'none' }, 'div');
      const element = parent.appendChild(add({ src: 'photo.jpg', width: 400 }));
      const { type, natural, size } = await watch(element);
      parent.style.display = '';
      await until(() => sizeOf(element)[0] > 0);
      const shown = sizeOf(element);
      parent.style.display = 'none';
      await until(() => sizeOf(element)[0] === 0);
      return { type, natural, sizes: [size, shown, sizeOf(element)] };
    });
    expect(seen).toEqual({
      type: 'load',
      natural: [1600, 960],
      sizes: [
        [0, 0],
        [400, 240],
        [0, 0],
      ],
    });
  });

  test('far from the screen it gives its pixels back, but not its room or its bytes', async () => {
    const seen = await page.run(async () => {
      const element = add({ src: 'photo.jpg?far', width: 400 });
      add({}, { height: '9000px' }, 'div');
      const { hash } = await watch(element);
      let events = 0;
      for (const type of ['load', 'progress']) element.addEventListener(type, () => events++);
      scrollTo(0, 8000);
      await until(() => sizeOf(element)[0] === 0);
      const away = [sizeOf(element)[0], element.height];
      scrollTo(0, 0);
      const isBack = await until(
        async () => (await window.hashOf(window.pixelsOf(element))) === hash,
      );
      await sleep(100);
      return { away, isBack, events, fetches: performance.getEntriesByName(element.src).length };
    });
    expect(seen).toEqual({ away: [0, 240], isBack: true, events: 0, fetches: 1 });
  });

  test('pictures that wait for a slow server do not hold up the others', async () => {
    const type = await page.run(async () => {
      const bytes = await (await fetch('photo.jpg')).arrayBuffer();
      for (let count = 0; count < 24; count++) {
        const start = (controller) => controller.enqueue(new Uint8Array(bytes, 0, 9000));
        add({ width: 50 }).srcObject = new Response(new ReadableStream({ start }));
      }
      await sleep(300);
      return (await watch(add({ src: 'photo.jpg', width: 50 }))).type;
    });
    expect(type).toBe('load');
  });
});
