import { Command, InvalidArgumentError, Option } from 'commander';
import { probe, toJfif, toSpiff, transcode, type TranscodeOptions } from '../../index.js';
import { STRIPPABLE, type Edits } from '../../rewrite/edits.js';
import { addEntropyFlags, entropyOptions, type EntropyFlags } from '../coding-flags.js';
import { concerning } from '../failure.js';
import { apiOptions, chooseFormat, examples, parseInteger } from '../flags.js';
import { JPEG_NAMES, SPIFF_NAMES } from '../formats/coded.js';
import { nameOfInput, readInput } from '../io/input.js';
import { checkOutput, writeOutput } from '../io/output.js';
import { consentFor } from '../io/replacing.js';
import { report } from '../io/terminal.js';
import { parseRegion } from '../view-flags.js';

interface Flags extends EntropyFlags, Edits {
  format?: string;
  process?: number;
}

function parseStrip(text: string): Edits['strip'] {
  if (text === 'all') return true;
  const names = text.split(',').map((name) => STRIPPABLE.find((known) => known === name.trim()));
  if (names.every((name) => name !== undefined)) return names;
  throw new InvalidArgumentError(`It must be all, or a list of ${STRIPPABLE.join(', ')}.`);
}

async function recode(name: string, file: Uint8Array, options: TranscodeOptions, spiff?: boolean) {
  const { limits } = options;
  const { container } = await probe(file, { limits });
  const rewraps = spiff !== undefined && spiff !== (container === 'spiff');
  const keepsCoding = rewraps && Object.keys(options).every((key) => key === 'limits');
  const edited = keepsCoding ? undefined : await transcode(file, options);
  for (const { message } of edited?.warnings ?? []) report(`warning: ${name}: ${message}`);
  const coded = edited ?? file;
  if (!rewraps) return coded;
  return spiff ? toSpiff(coded, { limits }) : toJfif(coded, { limits });
}

async function run(input: string, output: string, flags: Flags): Promise<void> {
  const keepsContainer = output === '-' && flags.format === undefined;
  const format = chooseFormat([...JPEG_NAMES, ...SPIFF_NAMES], output, flags.format);
  checkOutput(input, output);
  const { process, orient, rotate, flip, region, gray, trim, strip } = flags;
  const edits = { orient, rotate, flip, region, gray, trim, strip };
  const options = apiOptions(flags, { ...entropyOptions(flags), process, ...edits });
  const file = await readInput(input);
  const spiff = keepsContainer ? undefined : SPIFF_NAMES.includes(format);
  const name = nameOfInput(input);
  const result = await concerning(name, () => recode(name, file, options, spiff));
  await writeOutput(output, [result], consentFor(input, output, flags.force));
}

export const transcodeCommand = addEntropyFlags(
  new Command('transcode')
    .description('turn, crop, strip or recode a JPEG without loss')
    .argument('<in>', 'the file to read, or - for standard input')
    .argument('<out>', 'the file to write, or - for standard output')
    .option('-f, --format <name>', 'jpeg or spiff (default: by the extension)')
    .option('--process <1-29>', 'a coding process of T.83', parseInteger)
    .option('--orient', 'apply the EXIF or SPIFF orientation')
    .option('--rotate <degrees>', '90, 180 or 270, clockwise', parseInteger)
    .addOption(
      new Option('--flip <axis>', 'mirror, after turning').choices(['horizontal', 'vertical']),
    )
    .option(
      '--region <x,y,w,h>',
      'keep a part of the turned picture, from a corner of a block',
      parseRegion,
    )
    .option('--gray', 'drop the colour')
    .option('--trim', 'drop the part-blocks at an edge that a turn would have to move')
    .option(
      '--strip [names]',
      `remove ${STRIPPABLE.join(', ')}, or by default all but the orientation and the profile`,
      parseStrip,
    ),
)
  .addHelpText(
    'after',
    examples(
      'stillcodec transcode photo.jpg progressive.jpg --progressive',
      'stillcodec transcode phone.jpg upright.jpg --orient --trim --strip gps',
      'stillcodec transcode arithmetic.jpg for-browsers.jpg',
      'stillcodec transcode photo.jpg photo.spf',
    ),
  )
  .action(run);
