// The options for encoding T.4 and T.6.
import * as check from '../options/checks.js';
import { badArgument } from '../error.js';
import { faxFramingFields, type FaxFraming } from '../options/fax.js';
import type { Size } from '../options/rect.js';

/** How to write fax data. The scheme is 'mmr' (Group 4) by default. */
export interface FaxEncodeOptions extends Partial<FaxFraming> {
  /** It must be the image's. It is allowed so that one object serves decoding too. */
  width?: number;
  /** It must be the image's. */
  height?: number;
  /** For 'mr': one row in this many is coded without the row above. Default 4. */
  k?: number;
  /** Whether an end code (RTC or EOFB) follows the last row. Default true. */
  endOfBlock?: boolean;
  /** Grey or colour that is darker than this fraction of white becomes black. Default 0.5. */
  threshold?: number;
}

const checkFields = check.object<FaxEncodeOptions>({
  ...faxFramingFields,
  width: check.integer(1),
  height: check.integer(1),
  k: check.integer(1),
  endOfBlock: check.boolean,
  threshold: check.number(0, 1),
});

export const checkFax: check.Check<FaxEncodeOptions> = (value, name) => {
  const fax = checkFields(value, name);
  if (fax.k !== undefined && fax.scheme !== 'mr') throw badArgument("fax.k needs the scheme 'mr'");
  return fax;
};

export function checkFaxSize(fax: FaxEncodeOptions, image: Size): void {
  for (const side of ['width', 'height'] as const) {
    const length = fax[side] ?? image[side];
    if (length !== image[side]) {
      throw badArgument(`fax.${side} is ${length}, but that of the image is ${image[side]}`);
    }
  }
}
