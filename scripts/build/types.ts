import { cpSync } from 'node:fs';
import { fromRoot, run } from '../process.js';

/** Writes the declarations twice: TypeScript takes their module system from their folder. */
export async function emitTypes(): Promise<void> {
  await run('tsc', ['--project', 'scripts/build/tsconfig.types.json']);
  cpSync(fromRoot('dist', 'types'), fromRoot('dist', 'cjs', 'types'), { recursive: true });
}
