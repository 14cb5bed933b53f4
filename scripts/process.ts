// Running other programs from the project's scripts.
import { spawn } from 'node:child_process';
import path from 'node:path';

export function fromRoot(...parts: string[]): string {
  return path.join(import.meta.dirname, '..', ...parts);
}

export interface RunOptions {
  env?: NodeJS.ProcessEnv;
  /** Shows the output only if the program fails. */
  quiet?: boolean;
}

/** Runs a program in the project's root, with the project's own tools on the path. */
export function run(program: string, args: string[], options: RunOptions = {}): Promise<void> {
  const PATH = [fromRoot('node_modules', '.bin'), process.env.PATH].join(path.delimiter);
  // On Windows, Emscripten's and npm's programs are batch files.
  const shell = process.platform === 'win32';
  const child = spawn(program, shell ? args.map((text) => `"${text}"`) : args, {
    cwd: fromRoot(),
    env: { ...process.env, PATH, ...options.env },
    stdio: options.quiet ? 'pipe' : 'inherit',
    shell,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk: Buffer) => (output += chunk.toString()));
  }
  return new Promise((resolve, reject) => {
    child.on('error', () => {
      reject(new Error(`${program} is not installed, or not on the PATH`));
    });
    child.on('close', (status) => {
      if (status === 0) resolve();
      else reject(new Error(`${output}${program} failed`));
    });
  });
}

/** Runs a script's body, and reports a failure without a stack trace. */
export function main(body: () => Promise<void>): void {
  body().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}
