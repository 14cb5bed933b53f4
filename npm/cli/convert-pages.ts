// From pictures in any format to the pages of one TIFF file.
import { optionsForKind } from '../encode/pages.js';
import { encodePages, type EncodeOptions, type PageInput } from '../index.js';
import { pictureOptions, type PictureFlags } from './coding-flags.js';
import { planWithFlags, type Conversion } from './convert.js';
import { concerning } from './failure.js';
import { createSamples, type RowSource, type Samples } from './formats/raster.js';
import { nameOfInput, openInput } from './io/input.js';
import { readSources } from './source.js';

async function toPage(
  source: RowSource,
  asked: EncodeOptions,
  flags: PictureFlags,
): Promise<PageInput> {
  const { shape, options, adapt } = planWithFlags(
    source,
    optionsForKind(asked, flags.depth ?? source.bitDepth),
    flags,
  );
  const stride = shape.bitDepth === 1 ? Math.ceil(shape.width / 8) : shape.width * shape.channels;
  let data: Samples | undefined;
  let filled = 0;
  for await (const band of source.bands) {
    const samples = adapt(band).data;
    (data ??= createSamples(stride * shape.height, shape.bitDepth)).set(samples, filled);
    filled += samples.length;
  }
  return { image: { ...shape, data: data as Samples }, options };
}

async function* pagesOf(inputs: string[], asked: EncodeOptions, flags: PictureFlags) {
  for (const path of inputs) {
    const name = nameOfInput(path);
    const { input, close } = await concerning(name, () => openInput(path));
    const sources = readSources(input, name, asked, flags);
    const next = async () => {
      const result = await sources.next();
      return result.done ? undefined : toPage(result.value, asked, flags);
    };
    try {
      for (let page; (page = await concerning(name, next));) yield page;
    } finally {
      close();
    }
  }
}

export async function convertPages(
  inputs: string[],
  output: string,
  { flags, defaults, chosen, write }: Conversion,
): Promise<void> {
  const asked = pictureOptions(flags, defaults, chosen);
  const { tiff, limits } = asked;
  const file = await concerning(output, () =>
    encodePages(pagesOf(inputs, asked, flags), { tiff, limits }),
  );
  await write(output, [file]);
}
