// The options of every format, and which of them belong together.
import { FORMATS } from '../enums.js';
import * as check from '../options/checks.js';
import { checkLimits, type Limits } from '../options/limits.js';
import { settleContainer, spiffFields, toRawSpiff, type SpiffOptions } from '../spiff/options.js';
import { bilevelFields, toRawBilevel, type BilevelOptions } from './bilevel.js';
import { mustInvertInk, settleColors } from './colors.js';
import type { Layout } from './input.js';
import { jpegFields, type JpegOptions } from './jpeg/options.js';
import { toRawJpeg } from './jpeg/raw.js';
import { metadataFields, type MetadataOptions } from './metadata.js';
import type { Job } from './session.js';

export interface EncodeOptions extends JpegOptions, BilevelOptions, MetadataOptions {
  /** Default 'jpeg'. 'raw' is uncompressed, and only SPIFF holds it. */
  format?: 'jpeg' | 'jbig' | 'fax' | 'raw';
  /** With `container: 'spiff'`, which it implies. */
  spiff?: SpiffOptions;
  limits?: Limits;
  signal?: AbortSignal;
}

const checkFields = check.object<EncodeOptions>({
  format: check.oneOf(FORMATS),
  ...jpegFields,
  ...bilevelFields,
  ...metadataFields,
  spiff: check.object(spiffFields),
  limits: checkLimits,
  signal: check.abortSignal,
});

export function checkOptions(options: unknown = {}): EncodeOptions {
  const checked = checkFields(options, 'options');
  // This is how JFIF and SPIFF say that there is none, so a file with no place for it loses nothing.
  const { x, y, unit } = checked.resolution ?? {};
  if (unit === 'aspect' && x === 1 && y === 1) delete checked.resolution;
  return settleContainer(checked);
}

export function planJob(layout: Layout, given: EncodeOptions): Job {
  const options = settleColors(layout, given);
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
