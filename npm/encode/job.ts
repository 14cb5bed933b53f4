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

export function planJob(layout: Layout, given: EncodeOptions): Job {
  const options = settleLook(layout, settleColors(layout, given));
  const { format = 'jpeg', limits, signal, maxBytes, quality } = options;
  const raw = {
    format: FORMATS.indexOf(format),
    ...toRawBilevel(layout, format, options),
    jpeg: format === 'jpeg' ? toRawJpeg(layout, options) : undefined,
    spiff:
      options.container === 'spiff' ? toRawSpiff(options.spiff, options.resolution) : undefined,
    maxBytes,
    mayExceedQuality: quality === undefined,
  };
  return { layout, raw, limits, signal, invertsInk: mustInvertInk(layout, given) };
}
