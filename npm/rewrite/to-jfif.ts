// Out of SPIFF, without recoding.
import { encoderModule, rewrite, type Encoded } from '../encode/binding.js';
import { checkLimitsOption, type LimitsOption } from '../options/limits.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import type { Source } from '../source.js';
import { prepare } from '../whole-source.js';

/**
 * Takes the JPEG out of a SPIFF file, as JFIF with its resolution and with its orientation in EXIF.
 * JFIF has no RGB, so that gets an Adobe segment instead. Other directory entries are lost.
 */
export async function toJfif(file: Source, ...rest: Trailing<LimitsOption>): Promise<Encoded> {
  const { bytes, options } = await prepare(file, encoderModule, () =>
    checkLimitsOption(optionsIn(rest)),
  );
  return rewrite('spiffToJfif', bytes, { limits: options.limits });
}
