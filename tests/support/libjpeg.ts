import type { Picture } from './pictures.js';
import { readPnm, writePnm } from './pnm.js';
import { run } from './programs.js';

export function cjpeg(picture: Picture, ...args: (string | number)[]): Buffer {
  return run('cjpeg', args, writePnm(picture));
}

export function djpeg(file: Uint8Array, ...args: (string | number)[]): Picture {
  return readPnm(run('djpeg', ['-pnm', ...args], file));
}
