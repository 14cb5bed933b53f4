import { Command } from 'commander';
import { probe, toJfif, toSpiff, transcode, type TranscodeOptions } from '../../index.js';
import { addEntropyFlags, entropyOptions, type EntropyFlags } from '../coding-flags.js';
import { concerning } from '../failure.js';
import { apiOptions, chooseFormat, examples, parseInteger } from '../flags.js';
import { JPEG_NAMES, SPIFF_NAMES } from '../formats/coded.js';
import { nameOfInput, readInput } from '../io/input.js';
import { checkOutput, writeOutput } from '../io/output.js';
import { consentFor } from '../io/replacing.js';

interface Flags extends EntropyFlags {
  format?: string;
  process?: number;
}

async function recode(file: Uint8Array, options: TranscodeOptions, spiff?: boolean) {
  const { limits } = options;
  const { container } = await probe(file, { limits });
  if (spiff === undefined || spiff === (container === 'spiff')) return transcode(file, options);
  const keepsCoding = Object.keys(options).every((key) => key === 'limits');
  const coded = keepsCoding ? file : await transcode(file, options);
  return spiff ? toSpiff(coded, { limits }) : toJfif(coded, { limits });
}

async function run(input: string, output: string, flags: Flags): Promise<void> {
  const keepsContainer = output === '-' && flags.format === undefined;
  const format = chooseFormat([...JPEG_NAMES, ...SPIFF_NAMES], output, flags.format);
  checkOutput(input, output);
  const options = apiOptions(flags, { ...entropyOptions(flags), process: flags.process });
  const file = await readInput(input);
  const spiff = keepsContainer ? undefined : SPIFF_NAMES.includes(format);
  const result = await concerning(nameOfInput(input), () => recode(file, options, spiff));
  await writeOutput(output, [result], consentFor(input, output, flags.force));
}

export const transcodeCommand = addEntropyFlags(
  new Command('transcode')
    .description('change the coding or the container of a JPEG, and none of its pixels')
    .argument('<in>', 'the file to read, or - for standard input')
    .argument('<out>', 'the file to write, or - for standard output')
    .option('-f, --format <name>', 'jpeg or spiff (default: by the extension)')
    .option('--process <1-29>', 'a coding process of T.83', parseInteger),
)
  .addHelpText(
    'after',
    examples(
      'stillcodec transcode photo.jpg progressive.jpg --progressive',
      'stillcodec transcode arithmetic.jpg for-browsers.jpg',
      'stillcodec transcode photo.jpg photo.spf',
    ),
  )
  .action(run);
