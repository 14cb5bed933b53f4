// The packed package, installed in an empty folder and used from Node.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../support/programs.js';
import { PHOTO_HASH, PRINT_HASH, Project, tool } from './project.js';

const project = new Project();
let files;
beforeAll(() => {
  files = project.installTarball();
});
afterAll(() => project.remove());

const IMPORTS = `
  import { createHash } from 'node:crypto';
  import { readFileSync } from 'node:fs';
  const photo = readFileSync('photo.jpg');`;
const REQUIRES = `
  const { createHash } = require('node:crypto');
  const photo = require('node:fs').readFileSync('photo.jpg');`;
const DECODE = `const image = decodeSync(photo, { output: 'native' }); ${PRINT_HASH}`;

test('it has only what users need, and brings nothing along', () => {
  const others = files.filter((file) => !/^dist\/.*\.(js|d\.ts|wasm|json|txt)$/.test(file));
  expect(
    others.filter(
      (file) =>
        !/^(LICENSE|(README|CHANGELOG|CONTRIBUTING)\.md|package\.json|docs\/.*|examples\/cpp\/.*|include\/.*)$/.test(
          file,
        ),
    ),
  ).toEqual([]);
  expect(files.filter((file) => file.includes('internal'))).toEqual([]);
  const installed = readdirSync(project.path('node_modules')).filter((name) => name[0] !== '.');
  expect(installed).toEqual(['stillcodec']);
  for (const file of files) {
    expect(readFileSync(project.path('node_modules/stillcodec', file)).includes(ROOT)).toBe(false);
  }
});

describe.each(['stillcodec', 'stillcodec/inline'])('%s', (name) => {
  test('decodes from an ES module, with eval forbidden', () => {
    const source = `import { decodeSync } from '${name}'; ${IMPORTS} ${DECODE}`;
    expect(project.script(source, '--disallow-code-generation-from-strings')).toBe(PHOTO_HASH);
  });

  test('decodes from CommonJS', () => {
    project.write({
      'script.cjs': `const { decodeSync } = require('${name}'); ${REQUIRES} ${DECODE}`,
    });
    expect(project.run(process.execPath, 'script.cjs')).toBe(PHOTO_HASH);
  });
});

test('it decodes from TypeScript in both module systems, with exact types', () => {
  const source = `
    import { decodeSync, StillcodecError } from 'stillcodec'; ${IMPORTS} ${DECODE}
    export const draw = () => new ImageData(decodeSync(photo).data, 96);
    export const luma = () => decodeSync(photo, { output: 'planes' }).planes[0].data;
    export const offset = (error: unknown) => error instanceof StillcodecError && error.offset;
    // @ts-expect-error There is no such output.
    export const wrong = () => decodeSync(photo, { output: 'rgb' });`;
  project.write({ 'typed.mts': source, 'typed.cts': source });
  const types = ['--typeRoots', `${ROOT}/node_modules/@types`, '--types', 'node'];
  project.run(tool('tsc'), '--strict', '--module', 'node16', ...types, 'typed.mts', 'typed.cts');
  expect(project.run(process.execPath, 'typed.mjs')).toBe(PHOTO_HASH);
  expect(project.run(process.execPath, 'typed.cjs')).toBe(PHOTO_HASH);
});

test.each([
  ['without configuration', []],
  [
    "with jsdom's export conditions",
    ['--testEnvironmentOptions={"customExportConditions":["browser"]}'],
  ],
])('it decodes under Jest %s', (_, flags) => {
  project.write({
    'user.test.js': `${REQUIRES}
      test('decodes', async () => {
        const image = await require('stillcodec').decode(photo, { output: 'native' });
        expect(createHash('sha256').update(image.data).digest('hex')).toBe('${PHOTO_HASH}');
      });`,
  });
  const { status, stderr } = project.attempt(tool('jest'), ...flags);
  expect(stderr).toMatch(/1 passed/);
  expect(status).toBe(0);
});

test('npm has no script of it to warn of', () => {
  const { stdout, stderr } = project.attempt(
    'npm',
    'install',
    '--offline',
    '--no-audit',
    project.tarball,
  );
  expect(stdout + stderr).not.toMatch(/warn/);
  const { scripts } = JSON.parse(
    readFileSync(project.path('node_modules/stillcodec/package.json')),
  );
  expect(
    Object.keys(scripts).filter((name) => /^(prepare|(pre|post)?install)$/.test(name)),
  ).toEqual([]);
});

test('every link of the README and the manual leads to a file that is installed', () => {
  const links = files
    .filter((file) => file.endsWith('.md'))
    .flatMap((file) => {
      const page = project.path('node_modules/stillcodec', file);
      const found = readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g);
      return [...found].map(([, link]) => path.join(page, '..', link));
    });
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});

test('its types need no DOM library in Node', () => {
  project.write({
    'server.mts': `
      import { createPool, decode, encode, toJfif, toSpiff, transcode } from 'stillcodec';
      import jpeg from 'stillcodec/jpeg-js';
      import { readMessages } from 'stillcodec/h263';
      import { registerDecoders } from 'stillcodec/geotiff';
      declare const files: Buffer[];
      const images = await Promise.all(files.map(decode));
      export const rgba: Uint8ClampedArray = images[0].data;
      export const again = [images.map(encode), files.map(transcode), files.map(createPool().decode)];
      export const blob = new Blob([await toJfif(fetch('a')), await toSpiff(files[0])]);
      const signed = await decode(files[0], { output: 'native', sampleType: 'int16' });
      export const ct: Int16Array = signed.data;
      export const rest = [jpeg, readMessages, registerDecoders, encode(signed, { lossless: true })];
      // @ts-expect-error A number is no quality.
      await encode(images[0], 90);`,
  });
  const types = ['--typeRoots', `${ROOT}/node_modules/@types`, '--types', 'node'];
  for (const lib of ['es2023', 'es2023,dom']) {
    const flags = ['--strict', '--noEmit', '--module', 'node16', '--lib', lib, ...types];
    const { stdout, status } = project.attempt(tool('tsc'), ...flags, 'server.mts');
    expect([stdout.toString(), status]).toEqual(['', 0]);
  }
});

test('its command runs', () => {
  expect(project.run(project.path('node_modules/.bin/stillcodec'), 'info', 'photo.jpg')).toMatch(
    /96 x 64/,
  );
});

test('publint finds nothing', () => {
  expect(project.run(tool('publint'), '--strict', '--level', 'warning', project.tarball)).toMatch(
    /All good/,
  );
});

test('the types are right in every module resolution', () => {
  const binaries = ['color.wasm', 'decoder.wasm', 'encoder.wasm', 'tiff.wasm', 'tools.wasm'];
  const output = project.run(tool('attw'), project.tarball, '--exclude-entrypoints', ...binaries);
  expect(output).toMatch(/No problems found/);
});

describe('init', () => {
  const START = `import { decodeSync, init } from 'stillcodec'; ${IMPORTS}
    const location = new URL(import.meta.resolve('stillcodec/decoder.wasm'));`;

  test.each([
    'location',
    'location.pathname',
    'readFileSync(location)',
    'new Response(readFileSync(location))',
    '{ decoder: Promise.resolve(new Response(readFileSync(location))) }',
  ])('takes %s', (source) => {
    // A synchronous compile would show that the packaged file was used instead.
    const forbid = 'WebAssembly.Module = undefined;';
    expect(project.script(`${START} await init(${source}); ${forbid} ${DECODE}`)).toBe(PHOTO_HASH);
  });

  test('takes a Module where bytes may not be compiled', () => {
    const source = `${START}
      const module = new WebAssembly.Module(readFileSync(location));
      WebAssembly.Module = WebAssembly.compile = WebAssembly.validate = WebAssembly.instantiate = undefined;
      await init(module); ${DECODE}`;
    expect(project.script(source)).toBe(PHOTO_HASH);
  });

  test.each([
    ["'missing.wasm'", /^unsupported cannot load decoder.wasm \(ENOENT/],
    ['photo', /^unsupported cannot load decoder.wasm \(.*magic/],
    ["new Response('', { status: 404 })", /^unsupported cannot load decoder.wasm \(HTTP 404/],
    ['{ decodr: true }', /^argument unknown option wasm.decodr/],
    ['7', /^argument wasm must be a URL/],
  ])('explains %s, and can be tried again', (source, message) => {
    const attempt = `await init(${source}).catch((error) => console.log(error.code, error.message));`;
    const [said, hash] = project.script(`${START} ${attempt} await init(); ${DECODE}`).split('\n');
    expect(said).toMatch(message);
    expect(hash).toBe(PHOTO_HASH);
  });

  test.each([
    ['SIMD128', 'WebAssembly.validate = () => false;'],
    ['WebAssembly', 'delete globalThis.WebAssembly;'],
  ])('a runtime without %s gets a clear message', (_, cripple) => {
    const attempt = 'try { decodeSync(photo); } catch (error) { console.log(error.message); }';
    expect(project.script(`${START} ${cripple} ${attempt}`)).toMatch(
      /needs WebAssembly with SIMD128/,
    );
  });
});
