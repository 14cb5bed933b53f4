// Running the outside programs that the tests and the benchmark compare against.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '..', '..');

export interface Outcome {
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

/** Runs a program to its end, whatever its exit status. Throws if it is not installed. */
export function attempt(
  program: string,
  args: (string | number)[],
  input?: Uint8Array | string,
  options: SpawnSyncOptions = {},
): Outcome {
  const result = spawnSync(program, args.map(String), { input, maxBuffer: 2 ** 31, ...options });
  // A program may finish without reading all of its input.
  if (result.error && (result.error as NodeJS.ErrnoException).code !== 'EPIPE') {
    throw new Error(`cannot run ${program}: ${result.error.message}`);
  }
  return { status: result.status, stdout: result.stdout as Buffer, stderr: String(result.stderr) };
}

/** The standard output of a program that must succeed. */
export function run(...call: Parameters<typeof attempt>): Buffer {
  const { status, stdout, stderr } = attempt(...call);
  if (status === 0) return stdout;
  const said = stderr || stdout.toString('utf8', 0, 4000);
  throw new Error(`${call[0]} ${call[1].join(' ')} ended with status ${String(status)}: ${said}`);
}

/** Like run(), but a warning fails too. */
export function runQuietly(...call: Parameters<typeof attempt>): Buffer {
  const { status, stdout, stderr } = attempt(...call);
  if (status === 0 && !stderr.trim()) return stdout;
  throw new Error(`${call[0]} ended with status ${String(status)}: ${stderr}`);
}

/** For a program that takes the paths of its input and output last. */
export function runOnFiles(
  program: string,
  args: (string | number)[],
  input: Uint8Array,
  runner = run,
): Buffer {
  return inTemporaryFolder((folder) => {
    const [from, to] = ['in', 'out'].map((name) => path.join(folder, name));
    writeFileSync(from, input);
    runner(program, [...args, from, to]);
    return readFileSync(to);
  });
}

/** Gives `body` an empty folder, and removes it afterwards. `body` must be synchronous. */
export function inTemporaryFolder<T>(body: (folder: string) => T): T {
  const folder = makeTemporaryFolder();
  try {
    return body(folder);
  } finally {
    removeFolder(folder);
  }
}

export function makeTemporaryFolder(): string {
  return mkdtempSync(path.join(tmpdir(), 'stillcodec-'));
}

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}
