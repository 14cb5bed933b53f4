// What `stillcodec transcode` does with one file.
import {
  probe,
  toJfif,
  toSpiff,
  transcode,
  type Edits,
  type TranscodeOptions,
} from '../../index.js';
import { entropyOptions, type EntropyFlags } from '../coding-flags.js';
import { concerning } from '../failure.js';
import { apiOptions } from '../flags.js';
import { JPEG_NAMES, SPIFF_NAMES } from '../formats/coded.js';
import { nameOfInput, readInput } from '../io/input.js';
import type { Write } from '../io/output.js';
import { report } from '../io/terminal.js';

export interface TranscodeFlags extends EntropyFlags, Edits {
  /** One of FORMAT_NAMES. Without it, the file keeps its container. */
  format?: string;
  process?: number;
}

export const FORMAT_NAMES = [...JPEG_NAMES, ...SPIFF_NAMES];

function optionsOf(flags: TranscodeFlags): TranscodeOptions {
  const { process, orient, rotate, flip, region, gray, trim, strip } = flags;
  const edits = { orient, rotate, flip, region, gray, trim, strip };
  return apiOptions(flags, { ...entropyOptions(flags), process, ...edits });
}

export function onlyRecodes(flags: TranscodeFlags): boolean {
  const { orient, rotate, flip, region, gray, strip } = optionsOf(flags);
  return ![orient, rotate, flip, region, gray, strip].some(Boolean);
}

async function recode(name: string, file: Uint8Array, options: TranscodeOptions, spiff?: boolean) {
  const { limits } = options;
  const { container } = await probe(file, { limits });
  const rewraps = spiff !== undefined && spiff !== (container === 'spiff');
  const keepsCoding = rewraps && Object.keys(options).every((key) => key === 'limits');
  const edited = keepsCoding ? undefined : await transcode(file, options);
  for (const { message } of edited?.warnings ?? []) report(`warning: ${name}: ${message}`);
  const coded = edited ?? file;
  if (!rewraps) return coded;
  return spiff ? toSpiff(coded, { limits }) : toJfif(coded, { limits });
}

export async function transcodeFile(
  input: string,
  output: string,
  flags: TranscodeFlags,
  write: Write,
): Promise<void> {
  const file = await readInput(input);
  const spiff = flags.format ? SPIFF_NAMES.includes(flags.format.toLowerCase()) : undefined;
  const name = nameOfInput(input);
  await write(output, [await concerning(name, () => recode(name, file, optionsOf(flags), spiff))]);
}
