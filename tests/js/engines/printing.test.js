/* global add, watch, sizeOf */
import { drawPicture, makePicture } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';
import { cjpeg } from '../../support/libjpeg.js';
import { run } from '../../support/programs.js';
import { inEachEngine } from './each-engine.js';

/** The pictures of a PDF, each as its width, its height and its dots in an inch. */
const picturesIn = (pdf) =>
  String(run('pdfimages', ['-list', '-'], pdf))
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter((words) => words[2] === 'image')
    .map((words) => [words[3], words[4], words.at(-4)].map(Number));

inEachEngine((page) => {
  beforeAll(() => {
    const lined = drawPicture(2400, 1200, { bitDepth: 1 }, (x, y) => Number((x + y) % 16 === 0));
    page.site.put('page.jbg', run('pbmtojbg', [], writePnm(lined)));
    page.site.put('photo.jpg', cjpeg(makePicture(320, 240)));
    page.site.put('photo.png', run('pnmtopng', [], writePnm(makePicture(200, 100))));
  });

  // WebKit's driver cannot print, so there the events alone are sent.
  async function print() {
    if (page.tab.print) return picturesIn(await page.tab.print());
    return page.run(async () => {
      dispatchEvent(new Event('beforeprint'));
      const covers = [...document.querySelectorAll('still-image')].map(({ shadowRoot }) =>
        shadowRoot.querySelector('.paper > *'),
      );
      const pictures = covers.map(async (each) => {
        await each.decode?.();
        const [width, height] = [
          each.naturalWidth ?? each.width,
          each.naturalHeight ?? each.height,
        ];
        return [width, height, Math.round((96 * width) / each.clientWidth)];
      });
      return Promise.all(pictures).finally(() => dispatchEvent(new Event('afterprint')));
    });
  }

  test('a page has all its dots on paper, and the screen keeps its small canvas', async () => {
    await page.run(() => watch(add({ src: 'page.jbg', width: 600 })));
    expect(await print()).toEqual([[2400, 1200, 384]]);
    const after = await page.run(async () => {
      const element = document.querySelector('still-image');
      await window.until(() => !element.shadowRoot.querySelector('.paper'));
      return [element.shadowRoot.querySelectorAll('canvas').length, ...sizeOf(element)];
    });
    expect(after).toEqual([1, 600, 300]);
  });

  test.each([
    ['photo.jpg', 320, 240],
    ['photo.png', 200, 100],
  ])('a lazy %s that was never near the screen is printed', async (src, width, height) => {
    const isLoaded = await page.run(
      async (attributes) => {
        add({}, { height: '5000px' }, 'div');
        const element = add(attributes);
        await window.sleep(200);
        return element.complete;
      },
      { src, loading: 'lazy', width, height },
    );
    expect([isLoaded, await print()]).toEqual([false, [[width, height, 96]]]);
  });
});
