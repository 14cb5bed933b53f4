// The packed package in one-file bundles for Node, in workerd, and under test runners with jsdom.
import { readdirSync } from 'node:fs';
import { sha256 } from '../../support/bytes.js';
import { djpeg } from '../../support/libjpeg.js';
import { inTemporaryFolder, ROOT, run } from '../../support/programs.js';
import { byLibtiff } from '../../support/tiff.js';
import { photo, PHOTO_HASH, Project, tool } from './project.js';
import { startWorkerd } from './workerd.js';

const project = new Project();
beforeAll(() => project.installTarball());
afterAll(() => project.remove());

const literal = (bytes) => `Uint8Array.from(${JSON.stringify([...bytes])})`;

/** The body of a function that gives the photo's pixels by way of every binary. */
const EVERYTHING = `
  const pool = codec.createPool({ workers: 1 });
  const first = await pool.decode(${literal(byLibtiff(djpeg(photo), '-c zip'))}, { output: 'native' });
  const file = await codec.encode(first, { lossless: true, comments: ['é'] });
  if (!(await codec.validate(file)).valid) throw new Error('it is not valid');
  if (jpeg.decode(file).comments[0] !== 'é') throw new Error('the comment is lost');
  return codec.decodeSync(file, { output: 'native', convertTo: 'srgb' }).data;`;

const IMPORTS = `import * as codec from 'stillcodec'; import jpeg from 'stillcodec/jpeg-js';`;
const REQUIRES = `const codec = require('stillcodec'), jpeg = require('stillcodec/jpeg-js');`;

test.each([
  ['esm', IMPORTS],
  ['cjs', IMPORTS],
  ['cjs', REQUIRES],
  ['esm', REQUIRES],
])('a one-file %s bundle for Node of %s works far from the package', (format, imports) => {
  project.write({
    'lambda.js': `${imports}
      let workers = 0;
      process.on('worker', () => workers++);
      (async () => { ${EVERYTHING} })().then((data) => workers && process.stdout.write(data));`,
  });
  inTemporaryFolder((folder) => {
    const file = `${folder}/index.${format === 'esm' ? 'mjs' : 'cjs'}`;
    const flags = ['--bundle', '--platform=node', `--format=${format}`, `--outfile=${file}`];
    project.run(tool('esbuild'), 'lambda.js', ...flags);
    expect(readdirSync(folder)).toHaveLength(1);
    expect(sha256(run(process.execPath, [file]))).toBe(PHOTO_HASH);
  });
});

test.each([
  ['stillcodec', []],
  ['stillcodec/inline', ['nodejs_compat']],
])('%s needs no init in workerd with the flags %j', async (entry, flags) => {
  project.write({
    'edge.js': `${IMPORTS.replace("'stillcodec'", `'${entry}'`)}
      async function work() { ${EVERYTHING} }
      export default { fetch: async () => new Response(await work().catch(String)) };`,
  });
  const server = await startWorkerd(project, flags);
  const body = Buffer.from(
    await fetch(server.url)
      .then((response) => response.arrayBuffer())
      .finally(server.stop),
  );
  expect(body.length > 1000 ? sha256(body) : body.toString()).toBe(PHOTO_HASH);
});

describe.each(['stillcodec', 'stillcodec/inline'])('%s with jsdom', (entry) => {
  const TESTS = `
    const photo = ${literal(photo)};
    const hash = ({ data }) => createHash('sha256').update(data).digest('hex');
    test('a Blob', async () => {
      expect(navigator.userAgent).toContain('jsdom');
      expect(hash(await codec.decode(new Blob([photo]), { output: 'native' }))).toBe('${PHOTO_HASH}');
      expect((await codec.openTiled(new File([photo], 'a.jpg'))).width).toBe(96);
    });
    test('text, a signal and a pool', async () => {
      const { signal } = new AbortController();
      const image = await codec.createPool().decode(new Blob([photo]), { signal });
      const spiff = { entries: [{ type: 'title', text: 'Æ' }] };
      const { comments, spiff: read } = await codec.probe(await codec.encode(image, { comments: ['é'], spiff, signal }));
      expect([comments[0], read.entries[0].text]).toEqual(['é', 'Æ']);
    });`;

  test('passes under Jest', () => {
    project.write({
      'jest/dom.test.js': `const { createHash } = require('node:crypto'), codec = require('${entry}'); ${TESTS}`,
    });
    const jsdom = `--env=${ROOT}/node_modules/jest-environment-jsdom`;
    expect(project.attempt(tool('jest'), jsdom, 'jest/').stderr).toMatch(/Tests: +2 passed/);
  });

  test('passes under Vitest', () => {
    project.write({
      'vitest/dom.spec.mjs': `import { createHash } from 'node:crypto'; import * as codec from '${entry}'; ${TESTS}`,
    });
    project.env.NO_COLOR = '1';
    const { stdout, stderr } = project.attempt(
      tool('vitest'),
      'run',
      '--globals',
      '--environment=jsdom',
      'vitest/',
    );
    expect(stdout + stderr).toMatch(/Tests +2 passed/);
  });
});
