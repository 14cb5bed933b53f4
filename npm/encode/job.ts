// From a caller's options to what the encoder is asked for.
import { FORMATS } from '../enums.js';
import { badArgument } from '../error.js';
import { toRawSpiff } from '../spiff/options.js';
import { checkBackground, layOver } from './background.js';
import { toRawBilevel } from './bilevel.js';
import { hasAlpha, invertInk, mustInvertInk, settleColors } from './colors.js';
import type { Layout } from './input.js';
import { settleProcess } from './jpeg/process.js';
import { isExact, toRawJpeg } from './jpeg/raw.js';
import { settleLook } from './look.js';
import type { EncodeOptions } from './options.js';
import type { Job } from './session.js';
import { splitForTiff } from './tiff.js';

function adapterFor(layout: Layout, given: EncodeOptions, settled: EncodeOptions): Job['adapt'] {
  if (mustInvertInk(layout, given)) return (samples) => invertInk(samples, layout);
  if (!given.background || !hasAlpha(layout, settled)) return undefined;
  const background = checkBackground(given.background, 'background');
  return (samples) => layOver(background, samples, layout.bitDepth);
}

function checkSigned({ bitDepth }: Layout, options: EncodeOptions): void {
  const { format = 'jpeg', container } = options;
  if (format !== 'jpeg' || container === 'tiff' || !isExact(settleProcess(options, bitDepth))) {
    throw badArgument('signed samples need a lossless JPEG, outside TIFF: set lossless');
  }
}

export function planJob(layout: Layout, given: EncodeOptions): Job {
  if (layout.isSigned) checkSigned(layout, given);
  const isTiff = given.container === 'tiff';
  const asked =
    isTiff && layout.bitDepth === 1 ? { ...given, format: given.format ?? 'fax' } : given;
  const settled = settleLook(layout, settleColors(layout, asked));
  const { inner: options, tiff } = isTiff
    ? splitForTiff(layout, settled)
    : { inner: settled, tiff: undefined };
  const { format = 'jpeg', limits, signal, maxBytes, quality } = options;
  const raw = {
    format: FORMATS.indexOf(format),
    ...toRawBilevel(layout, format, options),
    jpeg: format === 'jpeg' ? toRawJpeg(layout, options) : undefined,
    spiff:
      options.container === 'spiff' ? toRawSpiff(options.spiff, options.resolution) : undefined,
    tiff,
    maxBytes,
    mayExceedQuality: quality === undefined,
  };
  return { layout, raw, limits, signal, adapt: adapterFor(layout, given, settled) };
}
