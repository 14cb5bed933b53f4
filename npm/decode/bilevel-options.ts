// The options for decoding JBIG and fax.
import { badArgument } from '../error.js';
import * as check from '../options/checks.js';
import { faxFramingFields, toRawFax, type FaxFraming } from '../options/fax.js';

export interface FaxDecodeOptions extends FaxFraming {
  width: number;
  /** The most rows to read. Without it, the picture ends where the data does. */
  height?: number;
}

export interface JbigDecodeOptions {
  /** Whether several planes hold grey levels in Gray code (the default) or in binary. */
  grayCode?: boolean;
  /** The first bit of each byte is its least significant (modems, JBIG in TIFF). */
  lsbFirst?: boolean;
  /** The first of the planes that make the picture, from 0. */
  firstPlane?: number;
  /** How many planes make the picture, up to 16. One gives a bi-level picture of that plane as coded. */
  planes?: number;
  /** Further BIEs, with higher layers, will follow. The first one's code is then kept whole. */
  expectMore?: boolean;
}

export interface BilevelDecodeOptions {
  /** Refuses other formats. Raw fax data cannot be detected, so it needs this and `fax`. */
  format?: 'jpeg' | 'jbig' | 'fax';
  fax?: FaxDecodeOptions;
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
