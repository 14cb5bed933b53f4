// The flags with which every file on the command line is an input.
import { Option, type Command } from 'commander';
import { usageError } from '../failure.js';
import { parseInteger } from '../flags.js';

export interface BatchFlags {
  outDir?: string;
  inPlace?: boolean;
  workers?: number;
  force?: boolean;
}

export function addBatchFlags(command: Command, { inPlace }: { inPlace: boolean }): Command {
  command.option('--out-dir <folder>', 'every file named is an input, and the results go here');
  if (inPlace) {
    const about = 'every file named is an input, and its result replaces it';
    command.addOption(new Option('--in-place', about).conflicts(['outDir', 'format']));
  }
  return command.option(
    '--workers <count>',
    'files at once (default: one for each core)',
    parseInteger,
  );
}

export const isBatch = ({ outDir, inPlace }: BatchFlags) => outDir !== undefined || inPlace;

/** Outside a batch, the last file is the output. */
export function splitOutput(files: string[], mostInputs = 1): [inputs: string[], output: string] {
  if (files.length < 2) throw usageError("missing required argument 'out'");
  if (files.length > mostInputs + 1) {
    throw usageError('too many arguments: several inputs need --out-dir');
  }
  return [files.slice(0, -1), files[files.length - 1]];
}

const SHORT: Partial<Record<string, string>> = {
  jpeg: 'jpg',
  spiff: 'spf',
  tiff: 'tif',
  jbig: 'jbg',
};

export const usualExtension = (format: string) => SHORT[format] ?? format;
