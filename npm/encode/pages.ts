// Several pictures as the pages of one TIFF file.
import { concat } from '../concat.js';
import { badArgument, StillcodecError } from '../error.js';
import * as check from '../options/checks.js';
import { encoderModule, rewrite, type Encoded } from './binding.js';
import { planImage, runJobPaced } from './encode.js';
import type { EncodeInput, Shape } from './input.js';
import { jpegFields } from './jpeg/options.js';
import { checkOptions, type EncodeOptions } from './options.js';

/** A page may have options of its own, which replace those for all pages, key by key. */
export type PageInput =
  | EncodeInput
  | {
      /** The page's picture. */
      image: EncodeInput;
      /** For this page alone. */
      options?: EncodeOptions;
    };

// PageNumber has 16 bits.
const MOST_PAGES = 65535;

/**
 * Options for all pages that name no format may be for both kinds. A bi-level page is fax, and
 * takes none of those for JPEG.
 */
export function optionsForKind(shared: EncodeOptions, bitDepth?: number): EncodeOptions {
  if (shared.format) return shared;
  const foreign = bitDepth === 1 ? Object.keys(jpegFields) : ['fax'];
  const kept = Object.entries(shared).filter(([key]) => !foreign.includes(key));
  return { ...Object.fromEntries(kept), format: bitDepth === 1 ? 'fax' : 'jpeg' };
}

function encodePage(
  input: PageInput,
  shared: EncodeOptions,
  page: number,
  offset: number,
): Promise<Encoded> {
  const { image, options } =
    'image' in Object(input)
      ? (input as Extract<PageInput, { image: unknown }>)
      : { image: input as EncodeInput, options: {} };
  const { job, chunks } = planImage(image, {
    ...optionsForKind(
      shared,
      options?.format ? (options.format === 'jpeg' ? 8 : 1) : (Object(image) as Shape).bitDepth,
    ),
    ...options,
    container: 'tiff',
    tiff: shared.tiff,
  });
  job.raw.tiff = { ...job.raw.tiff, page, offset };
  return runJobPaced(job, chunks);
}

/**
 * Each picture is encoded as it comes, so only one need exist at a time. By default a bi-level one
 * becomes Group 4 fax, and any other JPEG.
 */
export async function encodePages(
  images: Iterable<PageInput> | AsyncIterable<PageInput>,
  options: EncodeOptions = {},
): Promise<Encoded> {
  const { container = 'tiff', signal, limits } = checkOptions({ container: 'tiff', ...options });
  if (container !== 'tiff') throw badArgument("pages need container 'tiff'");
  if (![Symbol.iterator, Symbol.asyncIterator].some((key) => key in Object(images))) {
    check.reject('images', 'an iterable or async iterable', images);
  }
  await encoderModule.load();
  const parts: Uint8Array[] = [];
  const offsets: number[] = [];
  let length = 0;
  for await (const image of images) {
    if (offsets.length === MOST_PAGES) {
      throw new StillcodecError('limit', `a TIFF file has at most ${MOST_PAGES} pages`);
    }
    let page;
    try {
      page = await encodePage(image, options, offsets.length, length);
    } catch (error) {
      if (!(error instanceof StillcodecError)) throw error;
      throw new StillcodecError(error.code, `page ${offsets.length}: ${error.message}`);
    }
    // A directory starts at an even offset.
    const padding = new Uint8Array(page.length % 2);
    parts.push(page, padding);
    offsets.push(length);
    length += page.length + padding.length;
  }
  signal?.throwIfAborted();
  if (offsets.length === 0) throw badArgument('images is empty, and a TIFF file needs a page');
  return rewrite('linkTiffPages', concat(parts.slice(0, -1)), { offsets, limits });
}
