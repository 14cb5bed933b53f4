// The demo in each engine: its first screen, a failed <img>, the race and shrinking, under axe-core.
/* global axe */
import { readFileSync } from 'node:fs';
import { DEMO_BUILD_TIME, startDemo } from '../../support/demo.js';
import { ENGINES, inTab } from '../../support/engines/index.js';
import { ROOT } from '../../support/programs.js';

const AXE = readFileSync(`${ROOT}/node_modules/axe-core/axe.min.js`, 'utf8');

let demo;
beforeAll(async () => {
  demo = await startDemo();
}, DEMO_BUILD_TIME);
afterAll(() => demo?.stop());

describe.each(Object.keys(ENGINES))('%s', (engine) => {
  let tab;
  beforeAll(async () => {
    tab = await ENGINES[engine]();
    await tab.goto(demo.url);
    await tab.evaluate(
      `void Object.assign(window, { exports: undefined }), (function () {${AXE}}).call(window), 0`,
    );
  });
  afterAll(() => tab?.close());

  const click = (selector) =>
    inTab(tab, (found) => document.querySelector(found).click(), selector);
  const textOf = (selector) =>
    inTab(tab, (found) => document.querySelector(found).textContent, selector);

  async function expectText(selector, words) {
    const deadline = Date.now() + 60_000;
    while (!(await textOf(selector)).includes(words) && Date.now() < deadline) {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    expect(await textOf(selector)).toContain(words);
  }

  afterEach(async () => {
    const violations = await inTab(tab, async () =>
      (await axe.run({ preload: false })).violations.map(
        ({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`,
      ),
    );
    expect(violations).toEqual([]);
  });

  test('opens on deep zoom', () => expectText('#milestone', 'fetched of'));

  test.each(['fax', 'deep'])('shows the sample %s beside an <img> that fails', async (name) => {
    await click(`#gallery a[href="#${name}"]`);
    await expectText('#facts', name === 'fax' ? 'G4 in TIFF' : '12 bits');
    await expectText('#milestone', 'Complete');
    await expectText('#theirs', 'cannot open it');
  });

  test('runs the race', async () => {
    await click('#race-form button');
    await expectText('#race-status', 'Finished');
  });

  test('shrinks the sample photo, upright', async () => {
    await click('#shrink-sample');
    await expectText('#shrink-status', 'From');
    const size = await inTab(tab, async () => {
      const picture = document.querySelector('#shrunk-whole');
      await picture.decode();
      return [picture.naturalWidth, picture.naturalHeight];
    });
    expect(size).toEqual([1200, 1600]);
  });
});
