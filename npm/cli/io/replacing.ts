// `stillcodec transcode *.jpg` in a folder of two photos names the second as the output. Somebody at
// a terminal is asked before such a slip costs a picture.
import { readFile, realpath } from 'node:fs/promises';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { Option } from 'commander';
import { decode, StillcodecError } from '../../index.js';
import { Failure } from '../failure.js';
import { extensionOf } from '../flags.js';
import { checkOutput, writeOutput, type Consent, type Write } from './output.js';
import { hideProgress } from './progress.js';
import { escapeControls } from './terminal.js';

export const forceFlag = () =>
  new Option('--force', 'replace a different picture beside the input without asking');

async function looksLikeAnInput(input: string, output: string): Promise<boolean> {
  if (input === '-' || extensionOf(input) !== extensionOf(output)) return false;
  const folders = await Promise.all([input, output].map((file) => realpath(path.dirname(file))));
  return folders[0] === folders[1];
}

async function pixelsOf(file: Uint8Array): Promise<Buffer> {
  const { width, data } = await decode(file, { output: 'native' });
  return Buffer.concat([Buffer.from(`${width} `), new Uint8Array(data.buffer)]);
}

async function holdsAnotherPicture(output: string, fresh: string): Promise<boolean> {
  const [before, after] = await Promise.all([readFile(output), readFile(fresh)]);
  if (before.length === 0 || before.equals(after)) return false;
  try {
    return !(await pixelsOf(before)).equals(await pixelsOf(after));
  } catch (error) {
    // What cannot be decoded may still be somebody's picture.
    if (error instanceof StillcodecError) return true;
    throw error;
  }
}

async function isConfirmed(question: string): Promise<boolean> {
  hideProgress();
  process.stderr.write(`stillcodec: ${escapeControls(question)} [y/N] `);
  const lines = createInterface({ input: process.stdin });
  const answer = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return !answer.done && /^y(es)?$/i.test(answer.value.trim());
}

/** Writes the one output that a command line names, which must not be among its inputs. */
export function writerFor(inputs: string[], output: string, force?: boolean): Write {
  for (const input of inputs) checkOutput(input, output);
  return (file, content) =>
    writeOutput(file, content, consentFor(inputs[inputs.length - 1], file, force));
}

function consentFor(input: string, output: string, force = false): Consent {
  return async (fresh) => {
    if (force || !process.stdin.isTTY || !(await looksLikeAnInput(input, output))) return;
    if (!(await holdsAnotherPicture(output, fresh))) return;
    if (await isConfirmed(`${output} holds a different picture. Replace it?`)) return;
    throw new Failure(`${output} is left as it was. --force replaces it without asking`);
  };
}
