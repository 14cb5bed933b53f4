import { Command } from 'commander';
import type { EncodeOptions } from '../../index.js';
import { addPictureFlags, type PictureFlags } from '../coding-flags.js';
import { convert } from '../convert.js';
import { chooseFormat, examples, parseInteger } from '../flags.js';
import { JPEG_NAMES, SPIFF_NAMES } from '../formats/coded.js';

interface Flags extends PictureFlags {
  format?: string;
  maxBytes?: number;
  stages?: number;
  layers?: number;
}

const named = (names: string[], options: EncodeOptions) =>
  names.map((name) => [name, options] as const);

const FORMATS = Object.fromEntries([
  ...named(JPEG_NAMES, {}),
  ...named(SPIFF_NAMES, { container: 'spiff' }),
  ...named(['jbig', 'jbg', 'bie'], { format: 'jbig' }),
  ...named(['g3', 'mh'], { format: 'fax', fax: { scheme: 'mh' } }),
  ...named(['mr'], { format: 'fax', fax: { scheme: 'mr' } }),
  ...named(['g4', 'mmr'], { format: 'fax', fax: { scheme: 'mmr' } }),
]);

function run(input: string, output: string, flags: Flags): Promise<void> {
  const defaults = FORMATS[chooseFormat(Object.keys(FORMATS), output, flags.format)];
  const chosen = { maxBytes: flags.maxBytes, hierarchical: flags.stages, layers: flags.layers };
  return convert(input, output, { flags, defaults, chosen });
}

export const encodeCommand = addPictureFlags(
  new Command('encode')
    .description('convert PNG, PNM or any readable format to JPEG, SPIFF, JBIG or fax')
    .argument('<in>', 'the file to read, or - for standard input')
    .argument('<out>', 'the file to write, or - for JPEG on standard output')
    .option(
      '-f, --format <name>',
      'jpeg, spiff, jbig, or fax as mh, mr or mmr (default: by the extension)',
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
      `stillcodec encode photo.png photo.jpg --options '{"restartInterval": 8}'`,
    ),
  )
  .action(run);
