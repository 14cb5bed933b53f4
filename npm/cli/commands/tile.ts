import { availableParallelism } from 'node:os';
import { Command } from 'commander';
import type { EncodeOptions } from '../../index.js';
import { addPictureFlags, type PictureFlags } from '../coding-flags.js';
import { convert } from '../convert.js';
import { chooseFormat, examples, parseInteger } from '../flags.js';
import { SPIFF_NAMES, TIFF_NAMES } from '../formats/coded.js';
import { writerFor } from '../io/replacing.js';
import { encodeOnWorkers } from '../tiling.js';

interface Flags extends PictureFlags {
  format?: string;
  tileSize?: number;
  levels?: number;
  flat?: boolean;
  workers?: number;
}

// More would wait for the main thread, and each holds a row of tiles.
const MAX_DEFAULT_WORKERS = 4;

function run(input: string, output: string, flags: Flags): Promise<void> {
  const format = chooseFormat([...SPIFF_NAMES, ...TIFF_NAMES], output, flags.format);
  const container = TIFF_NAMES.includes(format) ? 'tiff' : 'spiff';
  const { tileSize, levels, flat } = flags;
  const defaults: EncodeOptions = { container, tiling: { type: 'pyramidal' } };
  const chosen = { tiling: { type: flat && 'simple', tileSize, levels } } as EncodeOptions;
  const workers = flags.workers ?? Math.min(availableParallelism() - 1, MAX_DEFAULT_WORKERS);
  const write = writerFor([input], output, flags.force);
  return convert(input, output, {
    flags,
    defaults,
    chosen,
    write,
    encode: encodeOnWorkers(workers),
  });
}

export const tileCommand = addPictureFlags(
  new Command('tile')
    .description(
      'make a pyramid of tiles in one SPIFF or TIFF file, for deep zoom by range requests',
    )
    .argument('<in>', 'the file to read, or - for standard input. PNM is streamed, at any size')
    .argument('<out>', 'the file to write, or - for standard output')
    .option('-f, --format <name>', 'spiff or tiff (default: by the extension)')
    .option('--tile-size <pixels>', 'the side of a tile (default: 256)', parseInteger)
    .option('--levels <count>', 'of the pyramid (default: down to one tile)', parseInteger)
    .option('--flat', 'tiles at full size only')
    .option(
      '--workers <count>',
      'threads beside the main one (default: by the cores)',
      parseInteger,
    ),
)
  .addHelpText(
    'after',
    examples(
      'stillcodec tile map.ppm map.spf --quality 85',
      'tifftopnm scan.tif | stillcodec tile - pyramid.tif --tile-size 512',
    ),
  )
  .action(run);
