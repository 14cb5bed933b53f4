// Writing a result. A file appears whole or not at all, and never in place of the input.
import { randomBytes } from 'node:crypto';
import { fstatSync, rmSync, statSync, type Stats } from 'node:fs';
import { open, realpath, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { concerning, usageError } from '../failure.js';
import { standardOutput } from './standard-output.js';

export type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Where the work on one file puts its result. */
export type Write = (output: string, content: Content) => Promise<void>;

/** Throws unless the output may be replaced by the finished file at `fresh`. */
export type Consent = (fresh: string) => Promise<void>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function statusOf(file: string, descriptor: number): Stats | undefined {
  try {
    return file === '-' ? fstatSync(descriptor) : statSync(file);
  } catch {
    return undefined;
  }
}

/** Refuses, before any work is done, an output that would do harm or cannot be written. */
export function checkOutput(input: string, output: string): void {
  if (output === '-' && process.stdout.isTTY) {
    throw usageError('standard output is a terminal: redirect it, or name a file');
  }
  const [from, to] = [statusOf(input, 0), statusOf(output, 1)];
  if (from?.isFile() && from.dev === to?.dev && from.ino === to.ino) {
    throw usageError(`${output} is the input: choose another name for the output`);
  }
  if (to?.isDirectory()) throw usageError(`${output} is a folder: name a file`);
}

/** Runs `work` with a free name in `folder`, and removes that file however the work ends. */
export async function withScratchFile<T>(
  folder: string,
  work: (scratch: string) => Promise<T>,
): Promise<T> {
  const scratch = path.join(folder, `.stillcodec-${randomBytes(6).toString('hex')}.tmp`);
  const remove = () => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    process.off('exit', remove);
    rmSync(scratch, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals) => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  process.on('exit', remove);
  try {
    return await work(scratch);
  } finally {
    remove();
  }
}

/** `consent` sees the finished file before it takes the place of `file`. */
export async function replaceFile(
  file: string,
  content: Content,
  mode?: number,
  consent?: Consent,
): Promise<void> {
  await withScratchFile(path.dirname(file), async (scratch) => {
    const handle = await open(scratch, 'wx', mode);
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await consent?.(scratch);
    await rename(scratch, file);
  });
}

/** `consent` is needed to replace a file. */
export function writeOutput(output: string, content: Content, consent?: Consent): Promise<void> {
  if (output === '-') return pipeline(content, standardOutput, { end: false });
  return concerning(output, async () => {
    const existing = statusOf(output, 1);
    if (!existing) return replaceFile(output, content);
    // A device or a named pipe cannot be replaced.
    if (!existing.isFile()) return writeFile(output, content);
    return replaceFile(await realpath(output), content, existing.mode, consent);
  });
}
