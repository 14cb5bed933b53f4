// Reads the picture that a command is to encode, from any format.
import { buffer } from 'node:stream/consumers';
import { checkBackground } from '../encode/background.js';
import { encodeStream, probe, type EncodeOptions } from '../index.js';
import { isTiff } from '../tiff/module.js';
import { isJpeg, planFor } from './carry.js';
import type { PictureFlags } from './coding-flags.js';
import { toFailure } from './failure.js';
import { decodeRaster } from './formats/coded.js';
import { isPng, readPng } from './formats/png.js';
import { isPnm } from './formats/pnm-header.js';
import { readPnm } from './formats/pnm.js';
import { opaque, toRowSource, type RowSource } from './formats/raster.js';
import type { Input } from './io/input.js';
import { viewOptions } from './view-flags.js';

const backgroundOf = ({ background }: EncodeOptions) =>
  background && checkBackground(background, 'background');

/** Of its EXIF, XMP and IPTC, only the orientation goes on unasked. */
async function readCoded(
  file: Uint8Array,
  name: string,
  target: EncodeOptions,
  flags: PictureFlags,
) {
  const { limits } = target;
  // An orientation is applied unless EXIF takes it along.
  const orient =
    Boolean(flags.orient ?? flags.strip) ||
    !isJpeg(target) ||
    (await probe(file, { limits, page: flags.page })).container === 'spiff';
  const options = { ...viewOptions(flags), limits, orient };
  const { raster, metadata, info } = await decodeRaster(name, file, options, isJpeg(target));
  const { exif, xmp, iptc } = flags.keepMetadata ? info : ({} as Partial<typeof info>);
  return {
    ...toRowSource(opaque(raster, backgroundOf(target)), { ...metadata, exif, xmp, iptc }),
    pages: info.pages,
  };
}

/** Only the decoder turns, fits and converts, so PNG and PNM reach it as a lossless file. */
function toLossless(source: RowSource, { limits }: EncodeOptions): Promise<Uint8Array> {
  const coding: EncodeOptions = source.bitDepth === 1 ? { format: 'jbig' } : { lossless: true };
  const { shape, options, adapt } = planFor(source, { ...coding, limits }, source.bitDepth);
  async function* rows() {
    for await (const band of source.bands) yield adapt(band).data;
  }
  return buffer(encodeStream(shape, rows(), options) as AsyncIterable<Uint8Array>);
}

export async function readSource(
  input: Input,
  name: string,
  target: EncodeOptions,
  flags: PictureFlags,
): Promise<RowSource> {
  await input.fill(8);
  const plain = isPnm(input.pending)
    ? await readPnm(input, backgroundOf(target))
    : isPng(input.pending) && readPng(await input.take(), target.limits, backgroundOf(target));
  if (plain && !Object.values(viewOptions(flags)).some(Boolean)) return plain;
  try {
    return await readCoded(
      await (plain ? toLossless(plain, target) : input.take()),
      name,
      target,
      flags,
    );
  } catch (error) {
    const failure = toFailure(error, name);
    failure.message = failure.message.replace(
      /not JPEG, SPIFF, JBIG or TIFF.*/,
      'not PNG, PNM, JPEG, SPIFF, JBIG or TIFF',
    );
    throw failure;
  }
}

/** Each page of a TIFF unless one is chosen, or each picture of a PNM file, which may hold several. */
export async function* readSources(
  input: Input,
  name: string,
  target: EncodeOptions,
  flags: PictureFlags,
): AsyncGenerator<RowSource> {
  await input.fill(8);
  if (isTiff(input.pending) && flags.page === undefined) {
    const file = await input.take();
    for (let page = 0, pages = 1; page < pages; page++) {
      const source = await readCoded(file, name, target, { ...flags, page });
      pages = source.pages ?? 1;
      yield source;
    }
    return;
  }
  do {
    yield await readSource(input, name, target, flags);
    await input.fill(8);
    input.pending = input.pending.subarray(
      /^\s*/.exec(input.pending.toString('latin1', 0, 6))?.[0].length,
    );
  } while (isPnm(input.pending));
}
