// Runs the built command in a folder that is new for each test.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { attempt, makeTemporaryFolder, removeFolder, ROOT } from '../../support/programs.js';

export const COMMAND = path.join(ROOT, 'dist', 'cli', 'stillcodec.js');

export const folder = {
  path: (name = '') => path.join(folder.root, name),
  read: (name) => readFileSync(folder.path(name)),
  write: (name, content) => writeFileSync(folder.path(name), content),
  list: () => readdirSync(folder.root).sort(),
};

beforeEach(() => {
  folder.root = makeTemporaryFolder();
});
afterEach(() => removeFolder(folder.root));

/** `line` is split at its spaces. */
export function stillcodec(line, input) {
  const args = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
  return attempt(process.execPath, [COMMAND, ...args], input, { cwd: folder.root });
}

/** The output of a run that must succeed without a word. */
export function succeed(line, input) {
  const { status, stdout, stderr } = stillcodec(line, input);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** A run that must fail with one line of explanation, and leave the folder as it was. */
export function expectFailure(line, input, status, words) {
  const before = folder.list();
  const outcome = stillcodec(line, input);
  expect(outcome.stderr).toMatch(words);
  expect(outcome.stderr.trim().split('\n')).toHaveLength(1);
  expect(outcome.status).toBe(status);
  expect(folder.list()).toEqual(before);
}
