// The options of every format, and which of them belong together.
import { FORMATS } from '../enums.js';
import * as check from '../options/checks.js';
import { forbid } from '../options/forbid.js';
import { checkLimits, type Limits } from '../options/limits.js';
import { spiffFields, type SpiffOptions } from '../spiff/options.js';
import { bilevelFields, type BilevelOptions } from './bilevel.js';
import { jpegFields, type JpegOptions } from './jpeg/options.js';
import { metadataFields, type MetadataOptions } from '../options/metadata.js';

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

/** The options, with what their SPIFF parts imply. */
function settleContainer(options: EncodeOptions): EncodeOptions {
  const {
    format = 'jpeg',
    spiff,
    container = spiff || format === 'raw' ? 'spiff' : undefined,
  } = options;
  if (container !== 'spiff') {
    forbid(options, ['spiff'], `container '${String(container)}'`);
    return options;
  }
  if (options.abbreviated) forbid(options, ['abbreviated'], "container 'spiff'");
  if (!spiff?.colorSpace) return { ...options, container };
  forbid(options, ['colorSpace', 'subsampling'], 'spiff.colorSpace, which converts nothing');
  return { ...options, container, colorSpace: format === 'jpeg' ? 'unknown' : undefined };
}

export function checkOptions(options: unknown = {}): EncodeOptions {
  const checked = checkFields(options, 'options');
  // This is how JFIF and SPIFF say that there is none, so a file with no place for it loses nothing.
  const { x, y, unit } = checked.resolution ?? {};
  if (unit === 'aspect' && x === 1 && y === 1) delete checked.resolution;
  return settleContainer(checked);
}
