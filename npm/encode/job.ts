// From a caller's options to what the encoder is asked for.
import { FORMATS } from '../enums.js';
import { toRawSpiff } from '../spiff/options.js';
import { toRawBilevel } from './bilevel.js';
import { mustInvertInk, settleColors } from './colors.js';
import type { Layout } from './input.js';
import { toRawJpeg } from './jpeg/raw.js';
import { settleLook } from './look.js';
import type { EncodeOptions } from './options.js';
import type { Job } from './session.js';
import { splitForTiff } from './tiff.js';

export function planJob(layout: Layout, given: EncodeOptions): Job {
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
  return { layout, raw, limits, signal, invertsInk: mustInvertInk(layout, given) };
}
