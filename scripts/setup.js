// Installs what `npm start` (demo) or `npm test` (test) needs and does not find.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { BUILD, DEMO, describe, isMissing, isOnPath, TEST } from './requirements.js';

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string[]} command */
function run(command) {
  console.log(`Running: ${command.join(' ')}`);
  const shell = process.platform === 'win32';
  const { status } = spawnSync(command[0], command.slice(1), { stdio: 'inherit', shell });
  if (status !== 0) fail(`That failed: ${command.join(' ')}`);
}

/** @param {import('./requirements.js').Requirement[]} wanted */
function installPackages(wanted) {
  const missing = wanted.filter(isMissing);
  if (missing.length === 0) return;
  const isRoot = process.getuid?.() === 0;
  if (!isOnPath('apt-get') || !(isRoot || isOnPath('sudo'))) {
    const unchecked = isOnPath('dpkg-query') ? [] : wanted.filter(({ program }) => !program);
    fail(
      `Please install these, and run the command again:\n${describe([...missing, ...unchecked])}`,
    );
  }
  console.log(`These are missing, and will be installed:\n${describe(missing)}`);
  const apt = [...(isRoot ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  run([...apt, 'update']);
  run([...apt, 'install', '--yes', '--no-install-recommends', ...missing.map((m) => m.debian)]);
}

// Without apt-get, the demo draws its own pictures with the system's fonts.
const extras = isOnPath('apt-get') ? DEMO : [];
installPackages([...new Set([...(process.argv[2] === 'test' ? TEST : BUILD), ...extras])]);
if (!existsSync('node_modules/.package-lock.json')) {
  run(['npm', 'ci', '--include=dev', '--ignore-scripts']);
}
