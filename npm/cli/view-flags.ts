// The flags that choose how a picture is turned, cut, sized and coloured as it is decoded.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { COLOR_TARGETS } from '../enums.js';
import type { DecodeOptions, Fit, Rect } from '../index.js';
import { pageFlag, parseInteger } from './flags.js';

export type ViewFlags = Pick<DecodeOptions, 'orient' | 'region' | 'fit' | 'convertTo' | 'page'>;

export function parseRegion(text: string): Rect {
  const numbers = text.split(',').map((part) => parseInteger(part.trim()));
  if (numbers.length !== 4) throw new InvalidArgumentError('It must be X,Y,WIDTH,HEIGHT.');
  const [x, y, width, height] = numbers;
  return { x, y, width, height };
}

function parseFit(text: string): Fit {
  const [, width, height = width] = /^([1-9]\d*|)(?:[x,]([1-9]\d*|))?$/i.exec(text) ?? [];
  if (!width && !height) {
    throw new InvalidArgumentError('It must be like 800x600, 800x, x600 or 800.');
  }
  return { width: Number(width) || undefined, height: Number(height) || undefined };
}

export function addViewFlags(command: Command): Command {
  return command
    .addOption(pageFlag())
    .option('--orient', 'apply the EXIF, SPIFF or TIFF orientation')
    .option(
      '--region <x,y,w,h>',
      'a part of the picture, after --orient and any scale',
      parseRegion,
    )
    .option('--fit <WxH>', 'reduce to fit: 800x600, 800x, x600, or 800 for both sides', parseFit)
    .addOption(new Option('--convert-to <space>', 'apply the ICC profile').choices(COLOR_TARGETS));
}

export function viewOptions({ orient, region, fit, convertTo, page }: ViewFlags): ViewFlags {
  return { orient, region, fit, convertTo, page };
}
