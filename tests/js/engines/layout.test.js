/* global add, sleep, watch */
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { inEachEngine } from './each-engine.js';
import { LAYOUTS, markup } from './layouts.js';

// Here this engine's own <img> differs from that of the other two, and the element sides with them.
const ODD_ONES_OUT = {
  Chromium: [],
  Firefox: ['flex, width: 100%, twice', 'grid, stretched'],
  WebKit: ['aspect-ratio alone', 'flex column, too low', 'grid, stretched'],
};

/** For each piece of HTML, the boxes of all its elements, and where each picture is drawn. */
async function measure(pieces) {
  const stage = add({}, { position: 'absolute', inset: '0 auto auto 0', width: '600px' }, 'div');
  const results = [];
  for (const html of pieces) {
    // The page's policy forbids style attributes, but not their properties.
    stage.innerHTML = html.replaceAll(' style=', ' data-style=');
    const all = [...stage.querySelectorAll('*')];
    for (const each of all) each.style.cssText = each.dataset.style ?? '';
    await Promise.all([...stage.querySelectorAll('img, still-image')].map((each) => each.decode()));
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const drawn = (each) => {
      const box = each.shadowRoot?.querySelector('.box');
      if (box) return [box.clientWidth, box.clientHeight];
      const style = getComputedStyle(each);
      const padding = (...sides) => sides.reduce((sum, side) => sum + parseFloat(style[side]), 0);
      return [
        each.clientWidth - padding('paddingLeft', 'paddingRight'),
        each.clientHeight - padding('paddingTop', 'paddingBottom'),
      ];
    };
    results.push(
      [stage, ...all].flatMap((each) => {
        const { x, y, width, height } = each.getBoundingClientRect();
        return [x, y, width, height, ...(each.src ? drawn(each) : [])];
      }),
    );
  }
  return results;
}

inEachEngine((page) => {
  beforeAll(() => page.site.put('photo.jpg', cjpeg(makePicture(320, 240))));

  test('every layout gives the boxes that <img> does, to a pixel', async () => {
    const boxesOf = (tag) =>
      page.run(
        measure,
        Object.values(LAYOUTS).map((layout) => markup(layout, tag, 'photo.jpg')),
      );
    const [theirs, ours] = [await boxesOf('img'), await boxesOf('still-image')];
    const differing = Object.keys(LAYOUTS)
      .map((name, index) => ({ name, ours: ours[index], theirs: theirs[index] }))
      .filter(({ ours, theirs }) => ours.some((value, at) => Math.abs(value - theirs[at]) > 1));
    expect(ours.length).toBeGreaterThan(80);
    expect(differing.filter(({ name }) => !ODD_ONES_OUT[page.engine].includes(name))).toEqual([]);
  });

  test('it follows a change of style', async () => {
    const changes = [
      { display: 'inline' },
      { height: '60px' },
      { height: '', maxHeight: '90px' },
      { maxHeight: '', display: 'block', width: 'auto' },
      { width: '50%' },
    ];
    const [ours, theirs] = await page.run(async (changes) => {
      document.documentElement.style.overflow = 'hidden';
      const both = ['still-image', 'img'].map((name) => add({ src: 'photo.jpg' }, {}, name));
      await Promise.all(both.map((each) => each.decode()));
      return both.map((each) =>
        changes.map((change) => {
          Object.assign(each.style, change);
          return [each.offsetWidth, each.offsetHeight];
        }),
      );
    }, changes);
    expect(ours).toEqual(theirs);
  });

  test('in a flex row, its height follows the width of the row', async () => {
    const sizes = await page.run(async () => {
      const row = add({}, { display: 'flex' }, 'div');
      const element = row.appendChild(add({ src: 'photo.jpg' }, { flex: 1, minWidth: 0 }));
      await element.decode();
      return [200, 600, 100].map((width) => {
        row.style.width = `${width}px`;
        return element.offsetHeight;
      });
    });
    expect(sizes).toEqual([150, 450, 75]);
  });

  test('it keeps its styles when it moves into an iframe', async () => {
    const seen = await page.run(async () => {
      const element = add({ src: 'photo.jpg', width: 160 });
      await watch(element);
      const frame = add({}, { width: '600px', height: '400px' }, 'iframe');
      await sleep(100); // Firefox replaces the first document of a frame.
      frame.contentDocument.body.append(element);
      const drawn = () => {
        const { width, height } = element.shadowRoot
          .querySelector('canvas')
          .getBoundingClientRect();
        return [element.offsetWidth, element.offsetHeight, width, height];
      };
      const first = drawn();
      element.width = 320;
      await window.until(() => window.sizeOf(element)[0] === 320);
      return [first, drawn(), window.sizeOf(element)];
    });
    expect(seen).toEqual([
      [160, 120, 160, 120],
      [320, 240, 320, 240],
      [320, 240],
    ]);
  });
});
