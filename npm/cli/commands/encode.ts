import { Command, Option } from 'commander';
import {
  addBatchFlags,
  isBatch,
  splitOutput,
  usualExtension,
  type BatchFlags,
} from '../batch/flags.js';
import { runBatch } from '../batch/run.js';
import { addPictureFlags } from '../coding-flags.js';
import {
  COMPRESSIONS,
  encodeFile,
  FORMAT_NAMES,
  onlyRecodes,
  type EncodeFlags,
} from '../files/encode.js';
import { chooseFormat, examples, extensionOf, parseByteCount, parseInteger } from '../flags.js';
import { JPEG_NAMES } from '../formats/coded.js';
import { writerFor } from '../io/replacing.js';

function run(first: string, rest: string[], flags: EncodeFlags & BatchFlags): Promise<void> {
  const files = [first, ...rest];
  if (isBatch(flags)) {
    const extensionFor = (input: string) =>
      flags.inPlace || (!flags.format && JPEG_NAMES.includes(extensionOf(input)))
        ? undefined
        : usualExtension(chooseFormat(FORMAT_NAMES, '-', flags.format));
    return runBatch(
      files,
      { command: 'encode', flags },
      { extensionFor, onlyRecodes: onlyRecodes(flags) },
    );
  }
  const [inputs, output] = splitOutput(files, Infinity);
  return encodeFile(inputs, output, flags, writerFor(inputs, output, flags.force));
}

export const encodeCommand = addPictureFlags(
  addBatchFlags(new Command('encode'), { inPlace: true })
    .description('convert PNG, PNM or any readable format to JPEG, SPIFF, JBIG, fax or TIFF')
    .argument('<in>', 'the file to read, or - for standard input')
    .argument(
      '[out...]',
      'the file to write, or - for JPEG on standard output. Before a TIFF, further inputs',
    )
    .usage('[options] <in...> <out>')
    .option(
      '-f, --format <name>',
      'jpeg, spiff, tiff, jbig, or fax as mh, mr or mmr (default: by the extension)',
    )
    .addOption(
      new Option(
        '--compression <name>',
        'of TIFF pages (default: g4 if bi-level, else jpeg)',
      ).choices(Object.keys(COMPRESSIONS)),
    )
    .option(
      '--max-bytes <count>',
      'the best quality that fits this size, such as 20k or 1.5M',
      parseByteCount,
    )
    .option('--stages <count>', 'hierarchical, with this many resolutions', parseInteger)
    .option('--layers <count>', 'JBIG: lower resolutions that come first', parseInteger),
)
  .addHelpText(
    'after',
    examples(
      'stillcodec encode photo.png photo.jpg --quality 85 --progressive',
      'stillcodec encode phone.jpg small.jpg --orient --fit 1600 --convert-to srgb',
      'stillcodec encode photos/*.jpg --out-dir small --orient --fit 800 --max-bytes 60k',
      'stillcodec encode scan16.pgm scan.jpg --lossless',
      'stillcodec encode page.pbm page.jbg --layers 3',
      'stillcodec encode cover.png page1.pbm page2.pbm fax.tif --resolution 204x196',
      `stillcodec encode photo.png photo.jpg --options '{"restartInterval": 8}'`,
    ),
  )
  .action(run);
