// Builds the package for `npm pack` and for an install from a git URL. Unlike scripts/setup.js, it
// never installs anything.
//
// It is not the `prepare` script, of which npm warns whoever installs a tarball. For a git URL, npm
// runs `npm install` in a clone and packs the result, and that install ends with `postprepare`.
import { spawnSync } from 'node:child_process';
import { BUILD, describe, isMissing } from './requirements.js';

// npm sets this for that install alone. A developer's own needs no build.
const isFromGit = process.env._PACOTE_NO_PREPARE_ !== undefined;

if (isFromGit || !process.argv.includes('--only-for-git')) {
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
