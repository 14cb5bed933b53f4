// Runs every linter and the type check, side by side.
//
//   npm run lint                 the whole tree
//   npm run lint -- PATH...      these files and folders
//   npm run format [-- PATH...]  only rewrites the layout
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { circles, layeringFaults } from './layering.js';
import { fromRoot, main, run } from './process.js';

type Job = () => Promise<void>;

const job = (program: string, args: string[]) => () => run(program, args, { quiet: true });
const jobOver = (program: string, args: string[], files: string[]) =>
  files.length > 0 ? [job(program, [...args, ...files])] : [];
const matching = (files: string[], pattern: RegExp) => files.filter((file) => pattern.test(file));

function listFiles(paths: string[]): string[] {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...paths];
  const files = execFileSync('git', args, { cwd: fromRoot(), encoding: 'utf8' }).split('\0');
  return files.filter((file) => file && existsSync(fromRoot(file)));
}

function formatJobs(files: string[], fix: boolean): Job[] {
  const clangArgs = fix ? ['-i'] : ['--dry-run', '--Werror'];
  const prettierArgs = [fix ? '--write' : '--check', '--ignore-unknown'];
  return [
    ...jobOver('clang-format', clangArgs, matching(files, /\.(cpp|h)$/)),
    ...jobOver('prettier', prettierArgs, matching(files, /\.(c?js|ts|json|md|html|css)$/)),
  ];
}

// The bindings need Emscripten's headers and target. All other C++ is checked as native code.
function tidyJobs(files: string[]): Job[] {
  const sources = matching(files, /\.cpp$/);
  const flags = ['-std=c++20', '-Iinclude', '-Isrc', '-Itests/cpp', '-I.'];
  const wasmFlags: string[] = [];
  if (sources.some((file) => file.startsWith('bindings/'))) {
    const cflags = execFileSync('em++', ['--cflags'], { encoding: 'utf8' });
    wasmFlags.push(...cflags.trim().split(/\s+/), '-msimd128');
  }
  return sources.map((file) => {
    const target = file.startsWith('bindings/') ? wasmFlags : [];
    return job('clang-tidy', ['--quiet', file, '--', ...flags, ...target]);
  });
}

function scriptJobs(files: string[]): Job[] {
  return [
    ...jobOver('eslint', ['--max-warnings=0'], matching(files, /\.(c?js|ts)$/)),
    ...(matching(files, /\.ts$|^scripts\/.*\.js$/).length > 0 ? [job('tsc', [])] : []),
  ];
}

// A circle can run through any file, so all are read.
function dependencyFaults(files: string[]): string[] {
  const sources = matching(listFiles([]), /\.(cpp|h|ts)$/);
  const texts = new Map(sources.map((file) => [file, readFileSync(fromRoot(file), 'utf8')]));
  const named = [...texts].filter(([file]) => files.includes(file));
  return [...named.flatMap(([file, text]) => layeringFaults(file, text)), ...circles(texts)];
}

/** Returns what the failed ones said. */
async function runJobs(jobs: Job[]): Promise<string[]> {
  const faults: string[] = [];
  const worker = async () => {
    for (let next; (next = jobs.shift());) {
      await next().catch((error: unknown) => faults.push((error as Error).message));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return faults;
}

main(async () => {
  const { values, positionals } = parseArgs({
    options: { fix: { type: 'boolean', default: false } },
    allowPositionals: true,
  });
  const files = listFiles(positionals);
  if (files.length === 0) throw new Error('no files match');

  const jobs = formatJobs(files, values.fix);
  if (!values.fix) jobs.push(...scriptJobs(files), ...tidyJobs(files));
  const faults = [...dependencyFaults(files), ...(await runJobs(jobs))];
  if (faults.length > 0) throw new Error(faults.join('\n\n'));
  console.log(`${files.length} files are ${values.fix ? 'formatted' : 'clean'}`);
});
