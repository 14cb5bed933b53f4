// A command on many files, on all cores. One that fails does not stop the others.
import { mkdir, stat } from 'node:fs/promises';
import { countCores } from '../../host.js';
import { Gate } from '../../workers/gate.js';
import { concerning, EXIT_FAILURE, Failure, toFailure } from '../failure.js';
import { writeOutput } from '../io/output.js';
import { withProgress } from '../io/progress.js';
import { LOSS, report } from '../io/terminal.js';
import { startJobs } from '../service.js';
import type { FileResult, Work } from './file.js';
import type { BatchFlags } from './flags.js';
import { replaceInPlace } from './in-place.js';
import { planBatch, type ExtensionFor, type Pair } from './plan.js';
import { Tally } from './tally.js';

interface Manner {
  extensionFor: ExtensionFor;
  /** The picture and its metadata stay, so a larger file is not worth having in its place. */
  onlyRecodes?: boolean;
}

// Each listens for signals, and Node warns of more than ten listeners.
const WRITES_AT_ONCE = 4;

/** Among many files, every line must say which it is about. */
const reportOn = (input: string, message: string) =>
  report(
    message.includes(`${input}: `)
      ? message
      : message.replace(/^(note: |warning: )?/, (kind) => `${kind}${input}: `),
  );

export async function runBatch(
  inputs: string[],
  work: Work & { flags: BatchFlags },
  manner: Manner,
): Promise<void> {
  const { outDir, inPlace, force, workers = countCores() } = work.flags;
  const pairs = planBatch(inputs, outDir, manner.extensionFor);
  if (outDir !== undefined) await concerning(outDir, () => mkdir(outDir, { recursive: true }));
  const jobs = startJobs(workers);
  const [intake, writing] = [new Gate(2 * Math.max(workers, 1)), new Gate(WRITES_AT_ONCE)];
  const tally = new Tally(pairs.length);

  async function convert({ input, output }: Pair): Promise<void> {
    const before = await stat(input);
    if (before.isDirectory()) {
      throw new Failure(`it is a folder: name its files, as in ${input}/*.jpg`);
    }
    if (inPlace && !before.isFile()) throw new Failure('only a file can be replaced');
    const { bytes, reports } = await jobs.run<FileResult>({ value: { ...work, input, output } });
    for (const message of reports) reportOn(input, message);
    if (!bytes) {
      tally.failed++;
    } else if (inPlace && !force && reports.some((message) => message.endsWith(LOSS))) {
      throw new Failure('it is damaged, so it is left alone. --force replaces it');
    } else if (inPlace && !force && manner.onlyRecodes && bytes.length >= before.size) {
      tally.leftAlone++;
      tally.add(before.size, before.size);
    } else {
      await writing.pass(() =>
        inPlace ? replaceInPlace(input, bytes, before) : writeOutput(output, [bytes]),
      );
      tally.add(before.size, bytes.length);
    }
  }

  await withProgress(`${pairs.length} files`, (advance) => {
    let done = 0;
    const each = pairs.map(async (pair) => {
      await intake
        .pass(() => convert(pair))
        .catch((error: unknown) => {
          reportOn(pair.input, toFailure(error).message);
          tally.failed++;
        });
      advance(++done / pairs.length);
    });
    return Promise.all(each);
  });
  await jobs.close();
  report(tally.describe());
  if (tally.failed > 0) process.exitCode = EXIT_FAILURE;
}
