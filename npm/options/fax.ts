import { FAX_SCHEMES } from '../enums.js';
import * as check from './checks.js';

/** Of an A4 page (T.4, clause 2). */
export const USUAL_FAX_WIDTH = 1728;

/** How a raw fax stream is coded and framed. The stream itself says none of it. */
export interface FaxFraming {
  /** 'mh' and 'mr' are T.4 (Group 3) in one and two dimensions. 'mmr' is T.6 (Group 4). */
  scheme: (typeof FAX_SCHEMES)[number];
  /**
   * Whether an EOL code precedes each row. By default the encoder writes them for 'mh' and 'mr',
   * and the decoder expects them once it has met one.
   */
  endOfLine?: boolean;
  /**
   * Each row starts a new byte. Fill bits before an EOL are decoded without this,
   * and in 'mh' and 'mr' the decoder finds out if it or `endOfLine` is wrong.
   */
  byteAligned?: boolean;
  /** The first bit of each byte is its least significant (TIFF FillOrder 2, modems). */
  lsbFirst?: boolean;
  /** The runs that are coded as white are black (TIFF BlackIsZero). */
  inverted?: boolean;
}

export const faxFramingFields: check.Fields<FaxFraming> = {
  scheme: check.oneOf(FAX_SCHEMES),
  endOfLine: check.boolean,
  byteAligned: check.boolean,
  lsbFirst: check.boolean,
  inverted: check.boolean,
};

/** For bindings/common/fax_options.h. */
export function toRawFax(fax: Partial<FaxFraming>): object {
  return { ...fax, scheme: FAX_SCHEMES.indexOf(fax.scheme ?? 'mmr') };
}
