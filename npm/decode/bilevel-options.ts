// The options for decoding JBIG and fax.
import { badArgument } from '../error.js';
import * as check from '../options/checks.js';
import { faxFramingFields, toRawFax, type FaxFraming } from '../options/fax.js';

/** What bare fax data does not say about itself. */
export interface FaxDecodeOptions extends FaxFraming {
  /** In pixels. Most faxes have 1728. */
  width: number;
  /** The most rows to read. Without it, the picture ends where the data does. */
  height?: number;
}

/** What a JBIG file does not say about itself, and which of its planes to read. */
export interface JbigDecodeOptions {
  /** Whether several planes hold grey levels in Gray code (the default) or in binary. */
  grayCode?: boolean;
  /** The first bit of each byte is its least significant (modems, JBIG in TIFF). */
  lsbFirst?: boolean;
  /** The first of the planes that make the picture, from 0. */
  firstPlane?: number;
  /** How many planes make the picture, up to 16. One gives a bi-level picture of that plane as coded. */
  planes?: number;
  /** More JBIG streams, with finer layers, will follow the first. Its bytes are then all kept. */
  expectMore?: boolean;
}

export interface BilevelDecodeOptions {
  /** Refuses other formats. Raw fax data cannot be detected, so it needs this and `fax`. */
  format?: 'jpeg' | 'jbig' | 'fax';
  /** Describes bare fax data, with `format: 'fax'`. */
  fax?: FaxDecodeOptions;
  /** For JBIG files that are out of the ordinary. */
  jbig?: JbigDecodeOptions;
}

export const bilevelFields: check.Fields<BilevelDecodeOptions> = {
  format: check.oneOf(['jpeg', 'jbig', 'fax']),
  fax: check.object<FaxDecodeOptions>(
    { ...faxFramingFields, width: check.integer(1), height: check.integer(1) },
    ['scheme', 'width'],
  ),
  jbig: check.object<JbigDecodeOptions>({
    grayCode: check.boolean,
    lsbFirst: check.boolean,
    firstPlane: check.integer(0, 254),
    planes: check.integer(1, 16),
    expectMore: check.boolean,
  }),
};

/** The keys that bindings/decoder/decoder.cpp reads into FormatOptions. */
export function toRawFormats({ format, fax, jbig }: BilevelDecodeOptions): object {
  if (format === 'fax' && !fax) throw badArgument("format: 'fax' needs fax: { scheme, width }");
  if (format !== 'fax' && fax) throw badArgument("fax needs format: 'fax'");
  return {
    fax: fax && toRawFax(fax),
    isJpeg: format === 'jpeg',
    isJbig: format === 'jbig',
    binaryPlanes: jbig?.grayCode === false,
    jbigLsbFirst: jbig?.lsbFirst,
    firstPlane: jbig?.firstPlane,
    planes: jbig?.planes,
    expectMore: jbig?.expectMore,
  };
}
