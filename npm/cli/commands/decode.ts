import { Command, InvalidArgumentError, Option } from 'commander';
import { FAX_SCHEMES } from '../../enums.js';
import type { DecodeOptions } from '../../index.js';
import { USUAL_FAX_WIDTH } from '../../options/fax.js';
import { concerning, usageError } from '../failure.js';
import { apiOptions, chooseFormat, examples, limitsFlag, optionsFlag } from '../flags.js';
import { extensionOf, parseInteger, type CommonFlags } from '../flags.js';
import { decodeRaster } from '../formats/coded.js';
import { writePng } from '../formats/png.js';
import { writePnm } from '../formats/pnm.js';
import { nameOfInput, readInput } from '../io/input.js';
import { checkOutput, writeOutput } from '../io/output.js';
import { report } from '../io/terminal.js';
import { addViewFlags, viewOptions, type ViewFlags } from '../view-flags.js';

const FORMATS = ['pnm', 'png', 'pbm', 'pgm', 'ppm', 'pam'] as const;

type Scheme = (typeof FAX_SCHEMES)[number];

interface Flags extends CommonFlags, ViewFlags, Pick<DecodeOptions, 'scale' | 'strict' | 'quirks'> {
  format?: string;
  fax?: Scheme;
  width?: number;
  lsbFirst?: boolean;
}

function parseScale(text: string): number {
  const [top, bottom = 1] = text.split('/').map(Number);
  if (Number.isNaN(top / bottom)) throw new InvalidArgumentError('It must be like 1/4 or 0.25.');
  return top / bottom;
}

const SCHEME_OF_EXTENSION: Partial<Record<string, Scheme>> = {
  g3: 'mh',
  g4: 'mmr',
  mh: 'mh',
  mr: 'mr',
  mmr: 'mmr',
};

function bilevelOptions(input: string, flags: Flags): DecodeOptions {
  const given = (flags.options as DecodeOptions | undefined)?.fax;
  const scheme = flags.fax ?? given?.scheme ?? SCHEME_OF_EXTENSION[extensionOf(input)];
  if (!scheme && flags.width !== undefined) throw usageError('--width needs --fax');
  const { lsbFirst } = flags;
  if (!scheme) return lsbFirst ? { jbig: { lsbFirst } } : {};
  return {
    format: 'fax',
    fax: { ...given, scheme, lsbFirst, width: flags.width ?? given?.width ?? USUAL_FAX_WIDTH },
  };
}

// As in printf: %d, or %03d for three digits.
const PAGE_NUMBER = /%(0\d)?d/;

const numbered = (pattern: string, page: number) =>
  pattern.replace(PAGE_NUMBER, (_, digits?: string) => String(page).padStart(Number(digits), '0'));

async function run(input: string, output: string, flags: Flags): Promise<void> {
  const format = chooseFormat(FORMATS, output, flags.format);
  checkOutput(input, output);
  const { scale, strict, quirks } = flags;
  const options = apiOptions(flags, {
    scale,
    ...viewOptions(flags),
    strict,
    quirks,
    ...bilevelOptions(input, flags),
  });

  const file = await readInput(input);
  const name = nameOfInput(input);
  const wantsAll = options.page === undefined && PAGE_NUMBER.test(output);
  for (let page = options.page ?? 0, end = page + 1; page < end; page++) {
    const { raster, metadata, info } = await concerning(
      page > 0 ? `${name}, page ${page}` : name,
      () => decodeRaster(name, file, { ...options, page }, format === 'pam'),
    );
    const { pages = 1 } = info;
    if (wantsAll) end = pages;
    else if (pages > 1 && options.page === undefined) {
      report(
        `note: this is page 0 of ${pages}. Choose another with --page, or put %d into the name for all`,
      );
    }
    const path = info.tiff ? numbered(output, page) : output;
    if (path !== output) checkOutput(input, path);
    await writeOutput(
      path,
      format === 'png' ? writePng(raster, metadata) : writePnm(raster, format),
    );
  }
}

export const decodeCommand = addViewFlags(new Command('decode'))
  .description('convert JPEG, SPIFF, JBIG, fax or TIFF to PNG or PNM')
  .argument('<in>', 'the file to read, or - for standard input')
  .argument(
    '<out>',
    'the file to write, or - for PNM on standard output. With %d in its name, each page of a TIFF gets one',
  )
  .option('-f, --format <name>', `${FORMATS.join(', ')} (default: by the extension)`)
  .option('--scale <fraction>', '1/2, 1/4, 1/8, or a lower layer or level', parseScale)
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
