// A Chromium page for the benchmark, on the demo's server, with bench/in-page.ts loaded.
import { build } from 'esbuild';
import type { Page } from 'playwright-core';
import { fromRoot } from '../../scripts/process.js';
import { launchChromium } from '../../tests/support/browser.js';
import { serveViewer } from '../../tests/support/viewer-site.js';
import type * as InPage from '../in-page.js';
import { once } from '../peers/load.js';

type Functions = typeof InPage;

// The page uses the built scripts as they are.
const BUILT: Record<string, string> = {
  stillcodec: './browser/index.js',
  'stillcodec/web': './browser/web.js',
  'stillcodec/openseadragon': './browser/openseadragon.js',
};

const start = once(async () => {
  const [browser, site] = await Promise.all([launchChromium(), serveViewer()]);
  process.on('exit', () => site.close());
  const { outputFiles } = await build({
    entryPoints: [fromRoot('bench', 'in-page.ts')],
    format: 'esm',
    write: false,
  });
  const script = outputFiles[0].text.replace(
    /"(stillcodec[^"]*)"/g,
    (_, name: string) => `"${BUILT[name]}"`,
  );
  site.put('in-page.js', script);
  return { browser, site };
});

let page: Page | undefined;

/** Serves a file, and returns its name. */
export async function publish(name: string, file: Uint8Array): Promise<string> {
  (await start()).site.put(name, file);
  return name;
}

/** Replaces the page with one that has nothing cached or compiled. */
export async function openPage(): Promise<Page> {
  const { browser, site } = await start();
  await page?.close();
  page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.goto(site.url);
  await page.evaluate(`import('./in-page.js').then((module) => void (self.bench = module))`);
  return page;
}

export async function inPage<Name extends keyof Functions>(
  name: Name,
  ...args: Parameters<Functions[Name]>
): Promise<Awaited<ReturnType<Functions[Name]>>> {
  const call = `bench.${name}(...${JSON.stringify(args)})`;
  return await (page ?? (await openPage())).evaluate<ReturnType<Functions[Name]>>(call);
}
