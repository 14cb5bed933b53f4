// The flags that choose how a JPEG is coded, and the options that they become.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { TUNES } from '../enums.js';
import type { EncodeOptions } from '../index.js';
import { isJpeg } from './carry.js';
import { apiOptions, limitsFlag, optionsFlag, parseInteger, type CommonFlags } from './flags.js';
import { forceFlag } from './io/replacing.js';
import { addViewFlags, type ViewFlags } from './view-flags.js';

export interface EntropyFlags extends CommonFlags {
  progressive?: boolean;
  arithmetic?: boolean;
  optimize?: boolean;
  smallest?: boolean;
  restartRows?: number;
  force?: boolean;
}

export interface PictureFlags
  extends
    EntropyFlags,
    ViewFlags,
    Pick<
      EncodeOptions,
      'quality' | 'tune' | 'subsampling' | 'lossless' | 'process' | 'resolution' | 'background'
    > {
  gray?: boolean;
  depth?: number;
  comment?: string[];
  strip?: boolean;
  keepMetadata?: boolean;
  bigTiff?: boolean;
}

export function addEntropyFlags(command: Command): Command {
  return command
    .option('--progressive', 'coarse scans first')
    .option('--smallest', 'progressive, with the scans that take the fewest bytes')
    .option('--arithmetic', 'smaller, but browsers cannot open it')
    .option('--optimize', 'Huffman tables made for the picture')
    .option('--restart-rows <count>', 'rows of MCUs between restart markers', parseInteger)
    .addOption(forceFlag())
    .addOption(optionsFlag())
    .addOption(limitsFlag());
}

export function addPictureFlags(command: Command): Command {
  const collect = (text: string, earlier: string[] = []) => [...earlier, text];
  command
    .option(
      '-q, --quality <1-100>',
      "on libjpeg's scale (default: 75). From 90 on, add --subsampling 4:4:4",
      parseInteger,
    )
    .addOption(
      new Option('--tune <name>', 'perceptual gives the same look in fewer bytes').choices(TUNES),
    )
    .option(
      '--subsampling <ratio>',
      '4:2:0 (the default), 4:2:2, 4:4:4, 4:4:0, 4:1:1 or 4:1:0, with or without colons',
      (text) => text.replace(/^(\d)(\d)(\d)$/, '$1:$2:$3'),
    )
    .option(
      '--background <colour>',
      'behind transparent pixels: white (the default), black or #rrggbb',
    )
    .option('--gray', 'drop the colour')
    .option('--lossless', 'keep every sample, at any depth')
    .option('--process <1-29>', 'a coding process of T.83', parseInteger)
    .option('--depth <bits>', 'stretch or reduce the samples to this depth', parseDepth)
    .option('--resolution <dpi>', 'dots in an inch, such as 300 or 204x98', parseResolution)
    .option('--big-tiff', 'a TIFF gets offsets of 64 bits, even below 4 GiB')
    .option('--comment <text>', 'add a comment (may be repeated)', collect)
    .option('--keep-metadata', "copy a JPEG's EXIF, XMP and IPTC too, with any GPS position")
    .addOption(
      new Option('--strip', "leave out the input's ICC profile, EXIF and resolution").conflicts(
        'keepMetadata',
      ),
    );
  return addEntropyFlags(addViewFlags(command));
}

function parseResolution(text: string): EncodeOptions['resolution'] {
  const [, x, y = x] = /^(\d+(?:\.\d+)?)(?:[x,](\d+(?:\.\d+)?))?$/i.exec(text) ?? [];
  if (!x) throw new InvalidArgumentError('It must be like 300 or 204x98.');
  return { x: Number(x), y: Number(y) };
}

function parseDepth(text: string): number {
  const depth = parseInteger(text);
  if (depth < 1 || depth > 16) throw new InvalidArgumentError('It must be 1 to 16.');
  return depth;
}

export function entropyOptions(flags: EntropyFlags) {
  const { progressive, arithmetic, optimize, restartRows } = flags;
  const scans = flags.smallest ? ('smallest' as const) : undefined;
  return { progressive, arithmetic, optimize, restartRows, scans };
}

/** `defaults` yield to --options, and `chosen` does not. */
export function pictureOptions(
  flags: PictureFlags,
  defaults: EncodeOptions,
  chosen: EncodeOptions,
): EncodeOptions {
  const { quality, tune, subsampling, lossless, process, comment: comments, resolution } = flags;
  const tiff = flags.bigTiff ? { bigTiff: true } : undefined;
  const given = {
    ...entropyOptions(flags),
    quality,
    tune,
    subsampling,
    lossless,
    process,
    comments,
    resolution,
    background: flags.background,
    tiff,
  };
  const options = apiOptions<EncodeOptions>(flags, { ...given, ...chosen }, defaults);
  // The bi-level formats have no colour to drop.
  return flags.gray && isJpeg(options) ? { ...options, colorSpace: 'gray' } : options;
}
