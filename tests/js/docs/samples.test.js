// Runs every code sample of the README and docs/ against the installed package.
//
// js    a whole ES module, for Node or, if it needs a page, for Chromium with one <canvas>
// html  opened in Chromium
// sh    its `stillcodec` commands run; its npm scripts must exist
// ts    type-checked
// tsx   type-checked, and run in Chromium with React until it has printed
// json  parsed
// text  not code
//
// A comment `Prints: words` must match a line of the output. Each page has a folder of its own with
// the files of files.js, and its samples run in order.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { launchChromium, watchedPage } from '../../support/browser.js';
import { ROOT } from '../../support/programs.js';
import { Project, tool } from '../package/project.js';
import { PAGES } from './blocks.js';
import { makeSampleFiles } from './files.js';

const project = new Project();
const { scripts } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const PREBUNDLED = ['openseadragon', 'react', 'react/jsx-dev-runtime', 'react-dom/client'];
let files, browser, vite;

beforeAll(async () => {
  project.installTarball();
  project.link('openseadragon', 'react', 'react-dom', '@types', 'geotiff', 'dicom-parser');
  project.env.PATH = project.path('node_modules/.bin') + path.delimiter + project.env.PATH;
  project.write({
    'vite.config.mjs': `export default { appType: 'mpa', server: { hmr: false, watch: null },
      optimizeDeps: { noDiscovery: true, include: ${JSON.stringify(PREBUNDLED)} } };`,
  });
  files = await makeSampleFiles();
  [browser, vite] = await Promise.all([launchChromium(), project.startVite()]);
});
afterAll(async () => {
  await browser?.close();
  vite?.stop();
  project.remove();
});

const shell = (folder, line) =>
  project.run('bash', '-eo', 'pipefail', '-c', `cd ${folder}\n${line}`);

async function open(folder, html, ending) {
  const name = `${folder}/${Math.random().toString(36).slice(2)}.html`;
  project.write({ [name]: html });
  const { page, faults } = await watchedPage(browser);
  const output = [];
  page.on('console', (message) => output.push(message.text()));
  await page.goto(vite.url + name, { waitUntil: ending ? 'load' : 'networkidle' });
  while (ending && !output.includes(ending) && faults.length === 0) await page.waitForTimeout(20);
  await page.close();
  expect(faults).toEqual([]);
  return output.join('\n');
}

function runCommands(folder, code) {
  const lines = code.replaceAll('\\\n', '').split('\n');
  const ours = lines.filter((line) => /(^|\| )(npx )?stillcodec /.test(line));
  for (const line of lines.filter((each) => !ours.includes(each) && /^[^#\s]/.test(each))) {
    // Other tests install and build. These commands would run this test again.
    const [, script] = /\bnpm (?:run(?: -s)? )?([\w:]+)/.exec(line) ?? [];
    expect([...Object.keys(scripts), 'install', 'ci', 'pack']).toContain(script ?? line);
  }
  return shell(folder, ours.join('\n').replaceAll('npx stillcodec', 'stillcodec'));
}

const RUNNERS = {
  node(folder, code) {
    project.write({ [`${folder}/sample.mjs`]: code });
    return shell(folder, 'node sample.mjs');
  },
  page: (folder, code) =>
    open(
      folder,
      `<canvas></canvas><script type="module">${code}\nconsole.log('The end');</script>`,
      'The end',
    ),
  html: (folder, code) => open(folder, code),
  sh: runCommands,
  ts(folder, code) {
    project.write({ [`${folder}/sample.mts`]: code });
    const types = `--typeRoots ${ROOT}/node_modules/@types --types node`;
    return shell(
      folder,
      `${tool('tsc')} --strict --noEmit --skipLibCheck --module nodenext ${types} sample.mts`,
    );
  },
  tsx(folder, code, prints) {
    const compilerOptions = { strict: true, noEmit: true, jsx: 'react-jsx', module: 'preserve' };
    project.write({
      [`${folder}/sample.tsx`]: code,
      [`${folder}/tsconfig.json`]: JSON.stringify({ compilerOptions, files: ['sample.tsx'] }),
    });
    shell(folder, `${tool('tsc')} --skipLibCheck --target es2022 --types react`);
    return open(folder, '<main></main><script type="module" src="sample.tsx"></script>', prints[0]);
  },
  json: (_, code) => JSON.stringify(JSON.parse(code)),
};

describe.each(PAGES)('%s', (page, blocks) => {
  const folder = path.basename(page, '.md');
  beforeAll(() => {
    for (const [name, content] of Object.entries(files)) {
      project.write({ [`${folder}/${name}`]: content });
    }
  });

  test.each(blocks)('line $line ($kind)', async ({ kind, code, prints }) => {
    expect(Object.keys(RUNNERS)).toContain(kind);
    const output = await RUNNERS[kind](folder, code, prints);
    expect(output.split('\n')).toEqual(expect.arrayContaining(prints));
  });
});
