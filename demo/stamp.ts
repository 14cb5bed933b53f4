// What is slow to make is made again only when its sources have changed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fromRoot } from '../scripts/process.js';

/** All the files below these folders of the project. */
export function filesIn(...folders: string[]): string[] {
  return folders
    .flatMap((folder) => readdirSync(fromRoot(folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort();
}

export class Stamp {
  private readonly file: string;
  private readonly digest: string;

  /** `outputs` and `sources` are paths, and `settings` is whatever else the outputs depend on. */
  constructor(
    private readonly outputs: string[],
    sources: string[],
    settings: unknown = null,
  ) {
    this.file = path.join(outputs[0], '..', `.${path.basename(outputs[0])}.stamp`);
    const hash = createHash('sha256').update(JSON.stringify(settings));
    for (const file of sources) hash.update(readFileSync(file));
    this.digest = hash.digest('hex');
  }

  get isFresh(): boolean {
    const isThere = [this.file, ...this.outputs].every((file) => existsSync(file));
    return isThere && readFileSync(this.file, 'utf8') === this.digest;
  }

  renew(): void {
    writeFileSync(this.file, this.digest);
  }
}
