import { Command, Option } from 'commander';
import type { EncodeOptions } from '../../index.js';
import { addPictureFlags, type PictureFlags } from '../coding-flags.js';
import { convertPages } from '../convert-pages.js';
import { convert } from '../convert.js';
import { usageError } from '../failure.js';
import { chooseFormat, examples, parseInteger } from '../flags.js';
import { JPEG_NAMES, SPIFF_NAMES, TIFF_NAMES } from '../formats/coded.js';

interface Flags extends PictureFlags {
  format?: string;
  maxBytes?: number;
  stages?: number;
  layers?: number;
  compression?: string;
}

const named = (names: string[], options: EncodeOptions) =>
  names.map((name) => [name, options] as const);

const FORMATS = Object.fromEntries([
  ...named(JPEG_NAMES, {}),
  ...named(SPIFF_NAMES, { container: 'spiff' }),
  ...named(TIFF_NAMES, { container: 'tiff' }),
  ...named(['jbig', 'jbg', 'bie'], { format: 'jbig' }),
  ...named(['g3', 'mh'], { format: 'fax', fax: { scheme: 'mh' } }),
  ...named(['mr'], { format: 'fax', fax: { scheme: 'mr' } }),
  ...named(['g4', 'mmr'], { format: 'fax', fax: { scheme: 'mmr' } }),
]);

const COMPRESSIONS: Record<string, EncodeOptions> = {
  g3: { format: 'fax', fax: { scheme: 'mh', byteAligned: true } },
  'g3-2d': { format: 'fax', fax: { scheme: 'mr', byteAligned: true } },
  g4: { format: 'fax' },
  jbig: { format: 'jbig' },
  jpeg: { format: 'jpeg' },
  none: { format: 'raw' },
};

function run(first: string, rest: string[], flags: Flags): Promise<void> {
  const [inputs, output] = [[first, ...rest.slice(0, -1)], rest[rest.length - 1]];
  const defaults = FORMATS[chooseFormat(Object.keys(FORMATS), output, flags.format)];
  const chosen = { maxBytes: flags.maxBytes, hierarchical: flags.stages, layers: flags.layers };
  if (defaults.container === 'tiff') {
    const coding = flags.compression ? COMPRESSIONS[flags.compression] : {};
    return convertPages(inputs, output, { flags, defaults: { ...defaults, ...coding }, chosen });
  }
  if (inputs.length > 1) {
    throw usageError('too many arguments: only a TIFF output takes several inputs');
  }
  if (flags.compression) throw usageError('--compression needs a TIFF output');
  return convert(first, output, { flags, defaults, chosen });
}

export const encodeCommand = addPictureFlags(
  new Command('encode')
    .description('convert PNG, PNM or any readable format to JPEG, SPIFF, JBIG, fax or TIFF')
    .argument('<in>', 'the file to read, or - for standard input')
    .argument(
      '<out...>',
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
    .option('--max-bytes <count>', 'the best quality that fits this size', parseInteger)
    .option('--stages <count>', 'hierarchical, with this many resolutions', parseInteger)
    .option('--layers <count>', 'JBIG: lower resolutions that come first', parseInteger),
)
  .addHelpText(
    'after',
    examples(
      'stillcodec encode photo.png photo.jpg --quality 85 --progressive',
      'stillcodec encode phone.jpg small.jpg --orient --fit 1600 --convert-to srgb',
      'stillcodec encode scan16.pgm scan.jpg --lossless',
      'stillcodec encode page.pbm page.jbg --layers 3',
      'stillcodec encode cover.png page1.pbm page2.pbm fax.tif --resolution 204x196',
      `stillcodec encode photo.png photo.jpg --options '{"restartInterval": 8}'`,
    ),
  )
  .action(run);
