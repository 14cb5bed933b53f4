// npm's `prepare` step: builds the package for `npm pack` and for an install from a git URL.
// Unlike scripts/setup.js, it never installs anything.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { BUILD, describe, isMissing } from './requirements.js';

// npm also runs this after it installs the project's own dependencies, which needs no build.
const { INIT_CWD = '.', npm_command: command = '' } = process.env;
const isOwnInstall =
  ['install', 'ci'].includes(command) && realpathSync(INIT_CWD) === realpathSync('.');

// Before version 11, `npm pack` runs it even with --ignore-scripts.
if (!isOwnInstall && process.env.npm_config_ignore_scripts !== 'true') {
  const missing = BUILD.filter(isMissing);
  if (missing.length > 0) {
    console.error(`Building stillcodec from source needs these tools:\n${describe(missing)}`);
    console.error('Install them and try again, or install a packed release, which needs none.');
    process.exit(1);
  }
  // `npm pack` keeps standard output for the name of the tarball.
  const args = ['--import', 'tsx', 'scripts/build.ts'];
  process.exit(spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] }).status ?? 1);
}
