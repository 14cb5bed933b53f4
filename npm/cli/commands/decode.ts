import { Command, InvalidArgumentError, Option } from 'commander';
import { FAX_SCHEMES } from '../../enums.js';
import { USUAL_FAX_WIDTH } from '../../options/fax.js';
import { addBatchFlags, isBatch, splitOutput, type BatchFlags } from '../batch/flags.js';
import { runBatch } from '../batch/run.js';
import { decodeFile, FORMATS, type DecodeFlags } from '../files/decode.js';
import { chooseFormat, examples, limitsFlag, optionsFlag, parseInteger } from '../flags.js';
import { checkOutput, writeOutput } from '../io/output.js';
import { addViewFlags } from '../view-flags.js';

function parseScale(text: string): number {
  const [top, bottom = 1] = text.split('/').map(Number);
  if (Number.isNaN(top / bottom)) throw new InvalidArgumentError('It must be like 1/4 or 0.25.');
  return top / bottom;
}

function run(first: string, rest: string[], flags: DecodeFlags & BatchFlags): Promise<void> {
  if (isBatch(flags)) {
    const format = chooseFormat(FORMATS, '-', flags.format ?? 'png');
    const work = { command: 'decode', flags: { ...flags, format } } as const;
    return runBatch([first, ...rest], work, { extensionFor: () => format });
  }
  const [, output] = splitOutput([first, ...rest]);
  checkOutput(first, output);
  return decodeFile(first, output, flags, (path, content) => {
    checkOutput(first, path);
    return writeOutput(path, content);
  });
}

export const decodeCommand = addViewFlags(addBatchFlags(new Command('decode'), { inPlace: false }))
  .usage('[options] <in> <out>')
  .description('convert JPEG, SPIFF, JBIG, fax or TIFF to PNG or PNM')
  .argument('<in>', 'the file to read, or - for standard input')
  .argument(
    '[out...]',
    'the file to write, or - for PNM on standard output. With %d in its name, each page of a TIFF gets one',
  )
  .option('-f, --format <name>', `${FORMATS.join(', ')} (default: by the extension)`)
  .option('--scale <fraction>', '1/2, 1/4, 1/8, or a lower layer or level', parseScale)
  .option(
    '--color-space <name>',
    'what the components are: gray, ycbcr, rgb, cmyk, ycck or unknown',
  )
  .option('--sample-type <name>', 'of raw output: uint8, int8, uint16 or int16')
  .option(
    '--bits-stored <count>',
    'of raw output: the low bits of a sample that count',
    parseInteger,
  )
  .option('--strict', 'fail on a damaged file instead of warning')
  .option('--quirks <names>', 'faults of an old lossless encoder: cornell, predictor-6', (text) =>
    text.split(','),
  )
  .addOption(new Option('--fax <scheme>', 'the input is raw fax data').choices(FAX_SCHEMES))
  .option('--width <pixels>', `of raw fax data (default: ${USUAL_FAX_WIDTH})`, parseInteger)
  .option('--lsb-first', 'the bits of each byte of JBIG or fax data are reversed')
  .addOption(optionsFlag())
  .addOption(limitsFlag())
  .addHelpText(
    'after',
    examples(
      'stillcodec decode photo.jpg photo.png',
      'stillcodec decode photo.jpg small.png --orient --fit 800 --convert-to srgb',
      'stillcodec decode page.g4 page.pbm --fax mmr --width 1728',
      'stillcodec decode fax.tif page-%03d.png',
      'cat photo.jpg | stillcodec decode - - > photo.ppm',
    ),
  )
  .action(run);
