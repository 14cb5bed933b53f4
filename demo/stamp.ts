// Samples are made again only when their recipes or the encoder have changed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fromRoot } from '../../scripts/process.js';

export class Stamp {
  private readonly file: string;
  private readonly digest: string;

  /** `outputs` are paths, and `inputs` is whatever else they depend on. */
  constructor(
    private readonly outputs: string[],
    inputs: unknown = null,
  ) {
    this.file = path.join(outputs[0], '..', `.${path.basename(outputs[0])}.stamp`);
    const recipes = readdirSync(import.meta.dirname).map((name) => fromRoot('demo/samples', name));
    const hash = createHash('sha256').update(JSON.stringify(inputs));
    for (const file of [...recipes, fromRoot('dist/encoder.wasm')]) hash.update(readFileSync(file));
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
