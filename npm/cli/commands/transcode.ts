import { Command, InvalidArgumentError, Option } from 'commander';
import { STRIPPABLE, type Edits } from '../../rewrite/edits.js';
import {
  addBatchFlags,
  isBatch,
  splitOutput,
  usualExtension,
  type BatchFlags,
} from '../batch/flags.js';
import { runBatch } from '../batch/run.js';
import { addEntropyFlags } from '../coding-flags.js';
import {
  FORMAT_NAMES,
  onlyRecodes,
  transcodeFile,
  type TranscodeFlags,
} from '../files/transcode.js';
import { chooseFormat, examples, parseInteger } from '../flags.js';
import { writerFor } from '../io/replacing.js';
import { parseRegion } from '../view-flags.js';

function parseStrip(text: string): Edits['strip'] {
  if (text === 'all') return true;
  const names = text.split(',').map((name) => STRIPPABLE.find((known) => known === name.trim()));
  if (names.every((name) => name !== undefined)) return names;
  throw new InvalidArgumentError(
    `It must be all, or a list of ${STRIPPABLE.join(', ')}. Before a file, write --strip all.`,
  );
}

function run(first: string, rest: string[], flags: TranscodeFlags & BatchFlags): Promise<void> {
  const format = flags.format && chooseFormat(FORMAT_NAMES, '-', flags.format);
  if (isBatch(flags)) {
    const extensionFor = () => format && usualExtension(format);
    return runBatch(
      [first, ...rest],
      { command: 'transcode', flags },
      { extensionFor, onlyRecodes: onlyRecodes(flags) },
    );
  }
  const [inputs, output] = splitOutput([first, ...rest]);
  const named = output === '-' ? format : chooseFormat(FORMAT_NAMES, output, format);
  return transcodeFile(
    first,
    output,
    { ...flags, format: named },
    writerFor(inputs, output, flags.force),
  );
}

export const transcodeCommand = addEntropyFlags(
  addBatchFlags(new Command('transcode'), { inPlace: true })
    .description('turn, crop, strip or recode a JPEG without loss')
    .argument('<in>', 'the file to read, or - for standard input')
    .argument('[out...]', 'the file to write, or - for standard output')
    .usage('[options] <in> <out>')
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
      'stillcodec transcode photos/*.jpg --in-place --orient --trim --strip',
      'stillcodec transcode arithmetic.jpg for-browsers.jpg',
      'stillcodec transcode photo.jpg photo.spf',
    ),
  )
  .action(run);
