// The options of every format, and which of them belong together.
import { FORMATS } from '../enums.js';
import * as check from '../options/checks.js';
import { forbid } from '../options/forbid.js';
import { checkLimits, type Limits } from '../options/limits.js';
import { spiffFields, type SpiffOptions } from '../spiff/options.js';
import { checkBackground, type Background } from './background.js';
import { bilevelFields, type BilevelOptions } from './bilevel.js';
import { jpegFields, type JpegOptions } from './jpeg/options.js';
import { metadataFields, type MetadataOptions } from '../options/metadata.js';

/** The options that only TIFF has. */
export interface TiffOptions {
  /** Offsets of 64 bits, which a file of over 4 GiB gets in any case. */
  bigTiff?: boolean;
}

/** The options of every encoding call. With none, the file is a JPEG that opens everywhere. */
export interface EncodeOptions extends JpegOptions, BilevelOptions, MetadataOptions {
  /** Default 'jpeg', but 'fax' for a bi-level TIFF page. 'raw' is uncompressed, in SPIFF or TIFF. */
  format?: 'jpeg' | 'jbig' | 'fax' | 'raw';
  /** With `container: 'spiff'`, which it implies. */
  spiff?: SpiffOptions;
  /** With `container: 'tiff'`, which it implies. */
  tiff?: TiffOptions;
  /** What shows through the transparent pixels of RGBA. Without it, alpha is ignored. */
  background?: Background;
  /** Only `maxMemory` and `maxScans` apply to encoding. */
  limits?: Limits;
  /** Stops the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

const checkFields = check.object<EncodeOptions>({
  format: check.oneOf(FORMATS),
  ...jpegFields,
  ...bilevelFields,
  ...metadataFields,
  spiff: check.object(spiffFields),
  tiff: check.object<TiffOptions>({ bigTiff: check.boolean }),
  background: checkBackground,
  limits: checkLimits,
  signal: check.abortSignal,
});

/** The options, with what their SPIFF or TIFF parts imply. */
function settleContainer(options: EncodeOptions): EncodeOptions {
  const {
    format = 'jpeg',
    spiff,
    tiff,
    container = tiff ? 'tiff' : spiff || format === 'raw' ? 'spiff' : undefined,
  } = options;
  if (container !== 'tiff') forbid(options, ['tiff'], `container '${String(container)}'`);
  if (container !== 'spiff') {
    forbid(options, ['spiff'], `container '${String(container)}'`);
    return tiff ? { ...options, container } : options;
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
