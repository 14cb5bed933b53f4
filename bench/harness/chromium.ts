// A Chromium page for the benchmark, on the demo's server, with bench/in-page.ts loaded.
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { launch, type Page } from 'puppeteer-core';
import { fromRoot } from '../../scripts/process.js';
import { findChromium } from '../../tests/support/browser.js';
import type { Tab } from '../../tests/support/engines/tab.js';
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

// A driver that watches the network makes the page keep a copy of all that fetch() brings.
const launchChromium = () =>
  launch({ executablePath: findChromium(), networkEnabled: false, args: ['--no-sandbox'] });

const start = once(async () => {
  const [browser, site] = await Promise.all([launchChromium(), serveViewer()]);
  process.on('exit', () => site.close());
  const { outputFiles } = await build({
    entryPoints: [fromRoot('bench', 'in-page.ts')],
    format: 'esm',
    write: false,
  });
  const script = outputFiles[0].text.replace(
    /(?<=(?:from|import) )"(stillcodec[^"]*)"/g,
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

/** Goes to the benchmark's page, in any engine. */
export async function visit(tab: Pick<Tab, 'goto' | 'evaluate'>): Promise<void> {
  await tab.goto((await start()).site.url);
  await tab.evaluate(`import('./in-page.js').then((module) => void (self.bench = module))`);
}

/** Replaces the page with one that has nothing cached or compiled. */
export async function openPage(viewport = { width: 1920, height: 1080 }): Promise<Page> {
  const { browser } = await start();
  await page?.browserContext().close();
  page = await (await browser.createBrowserContext()).newPage();
  await page.setViewport(viewport);
  await visit(page);
  return page;
}

export async function inPage<Name extends keyof Functions>(
  name: Name,
  ...args: Parameters<Functions[Name]>
): Promise<Awaited<ReturnType<Functions[Name]>>> {
  const call = `bench.${name}(...${JSON.stringify(args)})`;
  return (await (page ?? (await openPage())).evaluate(call)) as Awaited<
    ReturnType<Functions[Name]>
  >;
}

/** In bytes. A page that several processes share counts once. */
async function memoryOf(processes: { id: number }[]): Promise<number> {
  let kibibytes = 0;
  for (const { id } of processes) {
    const report = await readFile(`/proc/${id}/smaps_rollup`, 'utf8').catch(() => ''); // It has ended.
    kibibytes += Number(/^Pss:\s+(\d+)/m.exec(report)?.[1] ?? 0);
  }
  if (kibibytes === 0) throw new Error("the browser's memory is read from Linux's /proc");
  return 1024 * kibibytes;
}

/** The most by which all the browser's processes grow during some work, in bytes. It slows that. */
export async function peakMemoryOf(work: () => Promise<unknown>): Promise<number> {
  const session = await (await start()).browser.target().createCDPSession();
  const look = async () => memoryOf((await session.send('SystemInfo.getProcessInfo')).processInfo);
  await sleep(1000); // The process of the page before is still ending.
  const before = await look();
  let peak = before;
  const done = work().then(() => true);
  while (!(await Promise.race([done, sleep(20, false)]))) peak = Math.max(peak, await look());
  await session.detach();
  return peak - before;
}
