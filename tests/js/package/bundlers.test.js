// Pages that Vite and webpack build from the packed package, with no configuration, in Chromium.
import { buildSync } from 'esbuild';
import { launchChromium, serveFolder, watchedPage } from '../../support/browser.js';
import { djpeg } from '../../support/libjpeg.js';
import { ROOT } from '../../support/programs.js';
import { byLibtiff } from '../../support/tiff.js';
import { photo, PHOTO_HASH, Project, tool } from './project.js';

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
function writePage(imports, body) {
  project.write({
    'index.html': '<!doctype html><script type="module" src="/src/index.js"></script>',
    'src/index.js': `${imports}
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

async function titleAt(url) {
  const { page, faults } = await watchedPage(browser);
  await page.goto(url);
  for (let turn = 0; turn < 600 && !(await page.title()) && faults.length === 0; turn++) {
    await page.waitForTimeout(50);
  }
  expect(faults).toEqual([]);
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

const BUILDS = {
  Vite: () => project.run(tool('vite'), 'build'),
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
  const vite = await project.startVite();
  expect(await titleAt(vite.url).finally(vite.stop)).toBe(PHOTO_HASH);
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
