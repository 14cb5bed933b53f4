// What the recipes promise beyond their printed lines, checked with outside programs.
import { readFileSync } from 'node:fs';
import { djpeg } from '../../support/libjpeg.js';
import { phonePhoto } from '../../support/phone-photo.js';
import { run } from '../../support/programs.js';
import { Project } from '../package/project.js';
import { startWorkerd } from '../package/workerd.js';
import { PAGES } from './blocks.js';

const [, blocks] = PAGES.find(([page]) => page === 'docs/recipes.md');
const recipeWith = (words) => blocks.find(({ code }) => code.includes(words)).code;
const phone = phonePhoto({ width: 800, height: 600 });

const project = new Project();
beforeAll(() => project.installTarball());
afterAll(() => project.remove());

test('removing the position leaves the pixels and the camera', () => {
  const tagsOf = (file) => run('exiftool', ['-s', '-GPS*', '-Model', '-'], file).toString();
  project.write({ 'phone.jpg': phone });
  project.script(recipeWith("strip: ['gps']"));
  const result = readFileSync(project.path('private.jpg'));
  expect(tagsOf(phone)).toMatch(/GPSLatitude/);
  expect(tagsOf(result)).toMatch(/^Model.*\n$/);
  expect(djpeg(result)).toEqual(djpeg(phone));
});

test('the Worker answers a photo with its thumbnail, and another file with the reason', async () => {
  project.write({ 'edge.js': recipeWith('async fetch(request)') });
  const server = await startWorkerd(project);
  const post = (body) => fetch(server.url, { method: 'POST', body });
  try {
    const thumbnail = Buffer.from(await (await post(phone)).arrayBuffer());
    expect(djpeg(thumbnail)).toMatchObject({ width: 300, height: 400 });
    const refusal = await post('<!doctype html>');
    expect([refusal.status, await refusal.text()]).toEqual([400, expect.stringContaining('HTML')]);
  } finally {
    server.stop();
  }
});
