// Runs the same tests in Chromium, Firefox and WebKit, on a page that has loaded <still-image>.
import { ENGINES, inTab } from '../../support/engines/index.js';
import { serveViewer } from '../../support/viewer-site.js';
import { installHelpers } from '../web/in-page.js';

/** Each test of `body` gets a fresh page, and fails if the page has had an uncaught error. */
export function inEachEngine(body) {
  describe.each(Object.keys(ENGINES))('%s', (engine) => {
    const page = {
      engine,
      run: (script, ...args) => inTab(page.tab, script, ...args),
      async visit(url = page.site.url) {
        await page.tab.goto(url);
        await page.run(installHelpers);
        await page.run(() => customElements.whenDefined('still-image').then(() => true));
        // Jest would rewrite an import() in a test's function.
        await page.tab.evaluate('void (window.importModule = (url) => import(url))');
      },
    };
    beforeAll(async () => {
      page.site = await serveViewer();
      page.tab = await ENGINES[engine]();
    });
    beforeEach(() => page.visit());
    afterEach(async () => expect(await page.run(() => window.uncaught)).toEqual([]));
    afterAll(async () => {
      page.site?.close();
      await page.tab?.close();
    });
    body(page);
  });
}
