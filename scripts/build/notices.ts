// The licences of the libraries that are bundled into the package.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Metafile } from 'esbuild';
import { fromRoot } from '../process.js';

export function noticesFor(metafiles: Metafile[]): string {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(folders)]
    .sort()
    .map((folder) => {
      const licence = readdirSync(fromRoot(folder)).find((name) => /^licen[cs]e/i.test(name));
      if (!licence) throw new Error(`${folder} has no licence file`);
      const text = readFileSync(fromRoot(folder, licence), 'utf8').trim();
      return `${path.basename(folder)}\n\n${text}\n`;
    })
    .join(`\n${'-'.repeat(80)}\n`);
}
