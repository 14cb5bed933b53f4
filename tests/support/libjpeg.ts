// The outside programs that write and read JPEG.
import type { Picture } from './pictures.js';
import { readPnm, writePnm } from './pnm.js';
import { run, runOnFiles, runQuietly } from './programs.js';

export function cjpeg(picture: Picture, ...args: (string | number)[]): Buffer {
  return run('cjpeg', args, writePnm(picture));
}

export function djpeg(file: Uint8Array, ...args: (string | number)[]): Picture {
  return readPnm(run('djpeg', ['-pnm', ...args], file));
}

/** Codes a picture with the `jpeg` program, which also does 12 bits, lossless and DNL. */
export function referenceJpeg(picture: Picture, ...args: (string | number)[]): Buffer {
  return runOnFiles('jpeg', args, writePnm(picture));
}

/** What djpeg makes of a file, which must give it no cause for a warning. */
export function readByDjpeg(file: Uint8Array): Picture {
  return readPnm(runQuietly('djpeg', ['-pnm'], file));
}

/** Likewise for the `jpeg` program, which reads every process. */
export function readByJpeg(file: Uint8Array): Picture {
  return readPnm(runOnFiles('jpeg', [], file, runQuietly));
}
