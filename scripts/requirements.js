// What the project needs from the system. Plain JavaScript, as it runs before `npm ci`.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

/**
 * @typedef {object} Requirement
 * @property {string} debian The Debian package.
 * @property {string} [program] A program that shows it is there, however it was installed.
 */

/** @type {Requirement[]} */
export const BUILD = [
  { debian: 'emscripten', program: 'emcmake' },
  { debian: 'cmake', program: 'cmake' },
  { debian: 'ninja-build', program: 'ninja' },
];

const CCACHE = { debian: 'ccache', program: 'ccache' };

/**
 * The photographs and the typeface of the demo's samples. With ccache there from the first build,
 * the tests that build in another folder compile nothing again.
 * @type {Requirement[]}
 */
export const DEMO = [
  { debian: 'lomiri-wallpapers-16.04' },
  { debian: 'fonts-dejavu-core' },
  CCACHE,
];

/** @type {Requirement[]} */
export const TEST = [
  ...BUILD,
  { debian: 'git', program: 'git' },
  CCACHE,
  { debian: 'g++', program: 'g++' },
  { debian: 'clang', program: 'clang++' },
  { debian: 'clang-format', program: 'clang-format' },
  { debian: 'clang-tidy', program: 'clang-tidy' },
  { debian: 'libclang-rt-dev' },
  { debian: 'libgtest-dev' },
  { debian: 'libsimde-dev' },
  { debian: 'chromium', program: 'chromium' },
  // The other browsers, and the servers, of `npm run test:hosts`.
  { debian: 'firefox-esr', program: 'firefox-esr' },
  { debian: 'webkit2gtk-driver', program: 'WebKitWebDriver' },
  { debian: 'xvfb', program: 'xvfb-run' },
  { debian: 'xauth', program: 'xauth' },
  { debian: 'nginx-light' },
  { debian: 'apache2-bin' },
  { debian: 'poppler-utils', program: 'pdfimages' },
  // The outside codecs that the tests and the benchmark compare against.
  { debian: 'libjpeg-turbo-progs', program: 'tjbench' },
  { debian: 'libjpeg-tools', program: 'jpeg' },
  { debian: 'jbigkit-bin', program: 'pbmtojbg' },
  { debian: 'libjbig-dev' },
  { debian: 'libtiff-tools', program: 'tiffcp' },
  { debian: 'libtiff-dev' },
  { debian: 'netpbm', program: 'pbmtog3' },
  { debian: 'ffmpeg', program: 'ffmpeg' },
  { debian: 'libimage-exiftool-perl', program: 'exiftool' },
  { debian: 'libcharls-dev' },
  { debian: 'dcmtk', program: 'dcmdjpeg' },
  // Butteraugli and SSIMULACRA, which score how a picture looks.
  { debian: 'libjxl-devtools', program: 'butteraugli_main' },
  // Little CMS, and the profiles that colour conversion is tested with.
  { debian: 'liblcms2-utils', program: 'transicc' },
  { debian: 'colord-data' },
  { debian: 'icc-profiles-free' },
  { debian: 'libgs-common' },
];

/** @param {string} program */
export function isOnPath(program) {
  const endings = process.platform === 'win32' ? ['.exe', '.bat', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .some((folder) => endings.some((ending) => existsSync(path.join(folder, program + ending))));
}

/**
 * Only Debian can say whether a library is there. Elsewhere, CMake reports a missing one.
 * @param {Requirement} requirement
 */
export function isMissing({ debian, program }) {
  if (program) return !isOnPath(program);
  if (!isOnPath('dpkg-query')) return false;
  const query = spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', debian]);
  return !query.stdout.toString().startsWith('installed');
}

/** @param {Requirement[]} requirements */
export function describe(requirements) {
  return requirements
    .map(({ debian, program }) => `  ${program ?? debian} (Debian package ${debian})`)
    .join('\n');
}
