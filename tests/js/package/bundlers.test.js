// Pages that bundlers build from the packed package, with no configuration, in Chromium.
import { rmSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { launchChromium, serveFolder, watchedPage } from '../../support/browser.js';
import { djpeg } from '../../support/libjpeg.js';
import { ROOT } from '../../support/programs.js';
import { byLibtiff } from '../../support/tiff.js';
import { photo, PHOTO_HASH, Project, tool, vite } from './project.js';

const POLICY = {
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
};

const project = new Project();
let browser;
beforeAll(async () => {
  project.installTarball();
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  project.remove();
});

/** `body` sets `image`, and the page shows its hash as its title. */
function writePage(imports, body, folder = '.') {
  project.write({
    [`${folder}/index.html`]: '<!doctype html><script type="module" src="/src/index.js"></script>',
    [`${folder}/src/index.js`]: `${imports}
      const photo = Uint8Array.from(${JSON.stringify([...photo])});
      const options = { output: 'native' };
      (async () => {
        ${body}
        const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', image.data));
        return [...digest].map((byte) => byte.toString(16).padStart(2, '0')).join('');
      })().catch(String).then((result) => (document.title = result));`,
  });
}

const writeDecodingPage = () =>
  writePage(`import { decode } from 'stillcodec';`, 'const image = await decode(photo, options);');

function writeTiffPage() {
  const file = JSON.stringify([...byLibtiff(djpeg(photo), '-c zip')]);
  writePage(
    `import { decode } from 'stillcodec';`,
    `const image = await decode(Uint8Array.from(${file}), options);`,
  );
}

async function titleAt(url, excused = /^$/) {
  const { page, faults: all } = await watchedPage(browser);
  const faults = () => all.filter((fault) => !excused.test(fault));
  await page.goto(url);
  for (let turn = 0; turn < 600 && !(await page.title()) && faults().length === 0; turn++) {
    await page.waitForTimeout(50);
  }
  expect(faults()).toEqual([]);
  return page.title().finally(() => page.close());
}

/** Returns the WASM files that the page in `folder` fetched. */
async function expectDecodes(folder) {
  const site = await serveFolder(project.path(folder), POLICY);
  try {
    expect(await titleAt(site.url)).toBe(PHOTO_HASH);
    return site.requests.filter((name) => name.endsWith('.wasm'));
  } finally {
    site.close();
  }
}

// It counts the answers of workers, since their work would be done without them too.
const WATCH_WORKERS = `
  let answers = 0;
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener('message', ({ data }) => (answers += data === 'ready' ? 0 : 1));
    }
  };`;

const USE_POOL = `${WATCH_WORKERS}
  const pool = createPool();
  const image = await pool.decode(await pool.transcode(photo), options);
  if (answers !== 2) return answers + ' answers of workers';`;

const USE_ELEMENT = `${WATCH_WORKERS}
  const element = document.createElement('still-image');
  await new Promise((resolve, reject) => {
    element.addEventListener('load', resolve);
    element.addEventListener('error', (event) => reject(event.message));
    element.srcObject = new Blob([photo]);
    document.documentElement.append(element);
  });
  if (answers === 0) return 'no worker answered';
  const image = await decode(photo, options);`;

const BUILDS = {
  Vite: () => project.run(vite(), 'build'),
  webpack() {
    project.script(`
      import webpack from '${ROOT}/node_modules/webpack/lib/index.js';
      webpack({ mode: 'production' }, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
      });`);
    project.write({ 'dist/index.html': '<!doctype html><script src="main.js"></script>' });
  },
};

describe.each(Object.entries(BUILDS))('a page built by %s', (_, build) => {
  test('decodes under a strict policy, and fetches one binary', async () => {
    writeDecodingPage();
    build();
    expect(await expectDecodes('dist')).toHaveLength(1);
  });

  test('decodes a TIFF in Deflate, and fetches one binary', async () => {
    writeTiffPage();
    build();
    expect(await expectDecodes('dist')).toHaveLength(1);
  });

  test('has workers for a pool', async () => {
    writePage(`import { createPool } from 'stillcodec';`, USE_POOL);
    build();
    expect(await expectDecodes('dist')).toHaveLength(2);
  });

  test('decodes at once with the inline entry, and fetches none', async () => {
    writePage(
      `import { decodeSync } from 'stillcodec/inline';`,
      'const image = decodeSync(photo, options);',
    );
    build();
    expect(await expectDecodes('dist')).toHaveLength(0);
  });
});

test.each([
  ['JPEG', writeDecodingPage],
  ['TIFF', writeTiffPage],
])("a page decodes %s from Vite's development server", async (_, write) => {
  write();
  const server = await project.startVite();
  expect(await titleAt(server.url).finally(server.stop)).toBe(PHOTO_HASH);
});

describe.each(['vite7', 'vite'])(
  'in a workspace that hoists the package, the server of %s',
  (name) => {
    const tiff = JSON.stringify([...byLibtiff(djpeg(photo), '-c zip')]);

    test.each([
      ['a TIFF in Deflate', '', `const image = await decode(Uint8Array.from(${tiff}), options);`],
      ['a pool', `import { createPool } from 'stillcodec';`, USE_POOL],
      ['the element', `import 'stillcodec/web';`, USE_ELEMENT],
    ])('serves %s', async (_, imports, body) => {
      project.write({ 'pnpm-workspace.yaml': '', 'apps/site/package.json': '{ "name": "site" }' });
      rmSync(project.path('apps/site/node_modules'), { recursive: true, force: true });
      writePage(`import { decode } from 'stillcodec'; ${imports}`, body, 'apps/site');
      const server = await project.startVite(name, 'apps/site');
      // The first try of a worker asks for a script that has been left behind.
      expect(await titleAt(server.url, /404/).finally(server.stop)).toBe(PHOTO_HASH);
    });
  },
);

const PLAIN_BUILDS = {
  esbuild: () => project.run(tool('esbuild'), 'src/index.js', '--bundle', '--outfile=dist/main.js'),
  'esbuild, as a module': () =>
    project.run(
      tool('esbuild'),
      'src/index.js',
      '--bundle',
      '--format=esm',
      '--outfile=dist/main.js',
    ),
  Rollup() {
    const plugin = `${ROOT}/node_modules/@rollup/plugin-node-resolve/dist/cjs/index.js`;
    project.run(tool('rollup'), 'src/index.js', '--plugin', plugin, '--file', 'dist/main.js');
  },
};

describe.each(Object.entries(PLAIN_BUILDS))('%s, which copies no assets,', (_, bundle) => {
  async function titleOf(imports, body) {
    rmSync(project.path('dist'), { recursive: true, force: true });
    writePage(imports, body);
    bundle();
    project.write({
      'dist/index.html': '<!doctype html><script type="module" src="main.js"></script>',
    });
    const site = await serveFolder(project.path('dist'));
    return titleAt(site.url, /404/).finally(site.close);
  }

  test('gets advice that names the inline entries', async () => {
    const advice = /add \/inline to each import.*'stillcodec\/inline'.*'stillcodec\/web\/inline'/;
    expect(
      await titleOf(`import { decode } from 'stillcodec';`, 'const image = await decode(photo);'),
    ).toMatch(advice);
    expect(await titleOf(`import 'stillcodec/web';`, USE_ELEMENT)).toMatch(advice);
  });

  test('has the element and a pool, with their workers, from those entries', async () => {
    const imports = `import { createPool, decode } from 'stillcodec/inline';`;
    expect(await titleOf(`${imports} import 'stillcodec/web/inline';`, USE_ELEMENT)).toBe(
      PHOTO_HASH,
    );
    expect(await titleOf(imports, USE_POOL)).toBe(PHOTO_HASH);
  });
});

test('without a bundler, decodeSync asks for init and then works', async () => {
  writePage(
    `import { decodeSync, init } from '/node_modules/stillcodec/dist/browser/index.js';`,
    `try {
      decodeSync(photo);
      return 'it needed no init';
    } catch (error) {
      if (!error.message.includes('await init()')) throw error;
    }
    await init();
    const image = decodeSync(photo, options);`,
  );
  expect(await expectDecodes('.')).toEqual(['/node_modules/stillcodec/dist/decoder.wasm']);
});

test('a page fetches the colour module only when it converts', async () => {
  writePage(
    `import { decode } from '/node_modules/stillcodec/dist/browser/index.js';`,
    `const image = await decode(photo, { ...options, convertTo: 'srgb' });`,
  );
  const fetched = (await expectDecodes('.')).map((name) => name.split('/').at(-1));
  expect(fetched.sort()).toEqual(['color.wasm', 'decoder.wasm']);
});

test('the script of a page that only decodes has nothing of the encoder or the tools', () => {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { decode } from 'stillcodec';`, resolveDir: project.path('.') },
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  });
  expect(outputFiles[0].text.match(/\w+(?= = .*new WasmModule)/g)).toEqual([
    'decoderModule',
    'tiffModule',
    'colorModule',
  ]);
  expect(outputFiles[0].text).not.toMatch(/invalid block type/); // A message of inflate.
});
