// Files that released encoders wrote, which every later release must read. The list gives the
// options of each, and the SHA-256 of its native samples.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeSync } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { ROOT } from '../../support/programs.js';

const FOLDER = path.join(ROOT, 'tests', 'samples', 'jpeg');
const list = JSON.parse(readFileSync(path.join(FOLDER, 'list.json'), 'utf8'));

test.each(readdirSync(FOLDER).filter((name) => name !== 'list.json'))('reads %s', (name) => {
  const image = decodeSync(readFileSync(path.join(FOLDER, name)), {
    output: 'native',
    strict: true,
  });
  expect(sha256(image.data)).toBe(list[name].sha256);
});
