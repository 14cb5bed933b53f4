import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Picture } from './pictures.js';
import { readPnm, writePnm } from './pnm.js';
import { inTemporaryFolder, run } from './programs.js';

export function cjpeg(picture: Picture, ...args: (string | number)[]): Buffer {
  return run('cjpeg', args, writePnm(picture));
}

export function djpeg(file: Uint8Array, ...args: (string | number)[]): Picture {
  return readPnm(run('djpeg', ['-pnm', ...args], file));
}

/** Codes a picture with the `jpeg` program, which also does 12 bits, lossless and DNL. */
export function referenceJpeg(picture: Picture, ...args: (string | number)[]): Buffer {
  return inTemporaryFolder((folder) => {
    const [input, output] = ['in.pnm', 'out.jpg'].map((name) => path.join(folder, name));
    writeFileSync(input, writePnm(picture));
    run('jpeg', [...args, input, output]);
    return readFileSync(output);
  });
}
