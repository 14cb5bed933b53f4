// Jimp, get-pixels and image-js, with stillcodec put in the place of their jpeg-js by npm.
import { readFileSync } from 'node:fs';
import { sha256 } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture, psnr } from '../../support/pictures.js';
import { ROOT } from '../../support/programs.js';
import { Project } from './project.js';

// jpeg-js cannot read this file, so nothing here can pass with it.
const file = cjpeg(makePicture(96, 64), '-arithmetic');
const project = new Project();

beforeAll(() => {
  const pack = (folder) => {
    const [{ filename }] = JSON.parse(
      project.run('npm', 'pack', folder, '--ignore-scripts', '--json'),
    );
    return `file:${filename}`;
  };
  const dependencies = {
    stillcodec: pack(ROOT),
    'jpeg-js': pack(`${ROOT}/packages/jpeg-js`),
    jimp: '2.3.0',
    'get-pixels': '3.3.3',
    'image-js': '1.7.0',
  };
  const overrides = { 'jpeg-js': '$jpeg-js' };
  project.write({ 'package.json': JSON.stringify({ dependencies, overrides }), 'in.jpg': file });
  project.run('npm', 'install', '--prefer-offline', '--no-audit', '--ignore-scripts');
}, 300_000);
afterAll(() => project.remove());

const START = `import { writeFileSync } from 'node:fs';
  const save = (rgba) => writeFileSync('rgb', rgba.filter((_, index) => index % 4 < 3));`;
const read = (name) => readFileSync(project.path(name));

test.each([
  [
    'Jimp',
    `import { Jimp } from 'jimp';
    const image = await Jimp.read('in.jpg');
    save(image.bitmap.data);
    await image.write('out.jpg', { quality: 95 });`,
  ],
  [
    'image-js',
    `import { read, write } from 'image-js';
    const image = await read('in.jpg');
    save(image.getRawImage().data);
    await write('out.jpg', image, { format: 'jpeg', encoderOptions: { quality: 95 } });`,
  ],
])('%s reads and writes through it', (_, source) => {
  project.write({ rgb: '', 'out.jpg': '' });
  project.script(START + source);
  expect(sha256(read('rgb'))).toBe(sha256(djpeg(file).data));
  expect(psnr(djpeg(read('out.jpg')), djpeg(file))).toBeGreaterThan(35);
});

test('get-pixels reads through it', () => {
  project.write({ rgb: '' });
  project.script(`${START} import getPixels from 'get-pixels';
    getPixels('in.jpg', (error, pixels) => { if (error) throw error; save(pixels.data); });`);
  expect(sha256(read('rgb'))).toBe(sha256(djpeg(file).data));
});
