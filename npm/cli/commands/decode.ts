import { Command, InvalidArgumentError, Option } from 'commander';
import { decode, probe, type DecodeOptions, type Info, type Rect } from '../../index.js';
import { concerning } from '../failure.js';
import { apiOptions, chooseFormat, examples, limitsFlag, optionsFlag } from '../flags.js';
import { parseInteger, type CommonFlags } from '../flags.js';
import { writePng } from '../formats/png.js';
import { writePnm } from '../formats/pnm.js';
import { withChannels, type Metadata, type Raster } from '../formats/raster.js';
import { nameOfInput, readInput } from '../io/input.js';
import { checkOutput, writeOutput } from '../io/output.js';
import { withProgress, type Advance } from '../io/progress.js';
import { reportWarnings } from '../io/terminal.js';

const FORMATS = ['pnm', 'png', 'pbm', 'pgm', 'ppm', 'pam'] as const;
const SLICE_BYTES = 1 << 18;

interface Flags extends CommonFlags, Pick<DecodeOptions, 'scale' | 'region' | 'orient' | 'strict'> {
  format?: string;
  fax?: string;
  width?: number;
}

function parseScale(text: string): number {
  const [top, bottom = 1] = text.split('/').map(Number);
  if (Number.isNaN(top / bottom)) throw new InvalidArgumentError('It must be like 1/4 or 0.25.');
  return top / bottom;
}

function parseRegion(text: string): Rect {
  const numbers = text.split(',').map((part) => parseInteger(part.trim()));
  if (numbers.length !== 4) throw new InvalidArgumentError('It must be X,Y,WIDTH,HEIGHT.');
  const [x, y, width, height] = numbers;
  return { x, y, width, height };
}

async function* slicesOf(file: Uint8Array, advance: Advance): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.length; start += SLICE_BYTES) {
    advance(start / file.length);
    yield await Promise.resolve(file.subarray(start, start + SLICE_BYTES));
  }
}

/** Decodes to grey or RGB at the file's depth, or with `anyChannels` to whatever it has. */
export async function decodeRaster(
  name: string,
  file: Uint8Array,
  options: DecodeOptions,
  anyChannels = false,
): Promise<{ raster: Raster; metadata: Metadata; info: Info }> {
  const { channels } = await probe(file, options);
  const native = anyChannels || channels === 1 || channels === 3;
  const image = await withProgress('Decoding', (advance) =>
    decode(slicesOf(file, advance), { ...options, output: native ? 'native' : 'rgba' }),
  );
  reportWarnings(name, image.warnings);

  const { info } = image;
  const turned = options.orient === true && info.orientation !== 1;
  // Each is kept only while it is true of the pixels.
  const metadata = {
    icc: native ? info.icc : undefined,
    exif: turned ? undefined : info.exif,
    resolution: turned || (options.scale ?? 1) < 1 ? undefined : info.resolution,
  };
  return { raster: native ? (image as Raster) : withChannels(image as Raster, 3), metadata, info };
}

async function run(input: string, output: string, flags: Flags): Promise<void> {
  const format = chooseFormat(FORMATS, output, flags.format);
  checkOutput(input, output);
  const { scale, region, orient, strict, fax: scheme, width } = flags;
  const given = (flags.options as { fax?: object } | undefined)?.fax;
  const fax = scheme && {
    format: 'fax',
    fax: { width: 1728, ...given, scheme, ...(width && { width }) },
  };
  const options = apiOptions(flags, { scale, region, orient, strict, ...fax }) as DecodeOptions;

  const file = await readInput(input);
  const name = nameOfInput(input);
  const { raster, metadata } = await concerning(name, () =>
    decodeRaster(name, file, options, format === 'pam'),
  );
  await writeOutput(
    output,
    format === 'png' ? writePng(raster, metadata) : writePnm(raster, format),
  );
}

export const decodeCommand = new Command('decode')
  .description('convert JPEG, SPIFF, JBIG or fax to PNG or PNM')
  .argument('<in>', 'the file to read, or - for standard input')
  .argument('<out>', 'the file to write, or - for PNM on standard output')
  .option('-f, --format <name>', `${FORMATS.join(', ')} (default: by the extension)`)
  .option('--scale <fraction>', '1/2, 1/4, 1/8, or a lower layer or level', parseScale)
  .option('--region <x,y,w,h>', 'a part of the scaled, upright picture', parseRegion)
  .option('--orient', 'apply the EXIF or SPIFF orientation')
  .option('--strict', 'fail on a damaged file instead of warning')
  .addOption(new Option('--fax <scheme>', 'the input is raw fax data').choices(['mh', 'mr', 'mmr']))
  .option('--width <pixels>', 'of raw fax data (default: 1728)', parseInteger)
  .addOption(optionsFlag())
  .addOption(limitsFlag())
  .addHelpText(
    'after',
    examples(
      'stillcodec decode photo.jpg photo.png',
      'stillcodec decode photo.jpg small.png --scale 1/4 --orient',
      'stillcodec decode page.g4 page.pbm --fax mmr --width 1728',
      'cat photo.jpg | stillcodec decode - - > photo.ppm',
    ),
  )
  .action(run);
