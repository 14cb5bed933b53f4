// From a picture in any format to an encoded file, a band at a time where the formats allow.
import { encodeStream, type EncodeOptions } from '../index.js';
import { depthFor, planFor, type Plan } from './carry.js';
import { pictureOptions, type PictureFlags } from './coding-flags.js';
import { toFailure } from './failure.js';
import type { Raster, RowSource, Samples } from './formats/raster.js';
import { nameOfInput, withInput } from './io/input.js';
import type { Write } from './io/output.js';
import { withProgress, type Advance } from './io/progress.js';
import { report } from './io/terminal.js';
import { readSource } from './source.js';

export interface Conversion {
  flags: PictureFlags;
  /** Options that --options may override. */
  defaults: EncodeOptions;
  /** Options from the command's own flags. */
  chosen: EncodeOptions;
  write: Write;
  encode?: typeof encodeStream;
}

async function* rowsOf(
  source: RowSource,
  adapt: (band: Raster) => Raster,
  advance: Advance,
): AsyncGenerator<Samples> {
  let rows = 0;
  for await (const band of source.bands) {
    yield adapt(band).data;
    advance((rows += band.height) / source.height);
  }
}

// The encoder runs as its output is written, but its errors are not the output's.
async function* blaming(name: string, chunks: AsyncIterable<Uint8Array>) {
  try {
    yield* chunks;
  } catch (error) {
    throw toFailure(error, name);
  }
}

export function planWithFlags(source: RowSource, asked: EncodeOptions, flags: PictureFlags): Plan {
  if (flags.strip) source.metadata = {};
  const bitDepth = flags.depth ?? depthFor(source.bitDepth, asked);
  if (bitDepth < source.bitDepth && flags.depth === undefined) {
    report(`note: ${source.bitDepth} bits become ${bitDepth}. See --depth and --lossless`);
  }
  return planFor(source, asked, bitDepth);
}

export async function convert(
  input: string,
  output: string,
  conversion: Conversion,
): Promise<void> {
  const { flags, defaults, chosen, write, encode = encodeStream } = conversion;
  const name = nameOfInput(input);
  const asked = pictureOptions(flags, defaults, chosen);
  await withInput(input, async (opened) => {
    const source = await readSource(opened, name, asked, flags);
    if ((source.pages ?? 1) > 1 && flags.page === undefined) {
      report(`note: this is page 0 of ${String(source.pages)}. Choose another with --page`);
    }
    const { shape, options, adapt } = planWithFlags(source, asked, flags);
    await withProgress('Encoding', (advance) =>
      write(output, blaming(name, encode(shape, rowsOf(source, adapt, advance), options))),
    );
  });
}
