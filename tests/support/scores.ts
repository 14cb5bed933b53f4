// How alike two pictures look, by three outside models of sight.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Picture } from './pictures.js';
import { writePnm } from './pnm.js';
import { inTemporaryFolder, run } from './programs.js';

function compare(program: string, original: Picture, copy: Picture, ...args: string[]): string {
  return inTemporaryFolder((folder) => {
    const files = [original, copy].map((picture, index) => {
      const file = path.join(folder, `${index}.${picture.channels === 1 ? 'pgm' : 'ppm'}`);
      writeFileSync(file, writePnm(picture));
      return file;
    });
    return run(program, [...files, ...args]).toString();
  });
}

function numberIn(output: string, pattern: RegExp): number {
  const found = pattern.exec(output);
  if (!found) throw new Error(`no score in "${output}"`);
  return Number(found[1]);
}

/** Its 3-norm. Less is better. */
export function butteraugli(original: Picture, copy: Picture): number {
  return numberIn(compare('butteraugli_main', original, copy, '--pnorm', '3'), /3-norm: ([\d.]+)/);
}

/** The first SSIMULACRA, which the perceptual tune was not fitted to. Less is better. */
export function ssimulacra(original: Picture, copy: Picture): number {
  return numberIn(compare('ssimulacra_main', original, copy), /([\d.]+)/);
}
