// What is left to do to decoded pixels, after what the options have done.
import type { Look } from '../image.js';
import type { Info } from '../info.js';
import type { Conversion } from './color.js';
import type { CheckedOptions } from './options.js';

export function lookOf(info: Info, options: CheckedOptions, outcome?: Conversion): Look {
  const orientation = options.orient ? 1 : info.orientation;
  const own = options.icc ?? info.icc;
  // A profile that comes after the first scan is too late to be used.
  const converted = outcome !== undefined && (outcome.usedProfile || !own);
  const losesInk =
    info.channels - Number(info.alpha ?? 0) === 4 && (options.output ?? 'rgba') === 'rgba';
  const icc = converted ? outcome.profile : losesInk ? undefined : own;
  return icc ? { orientation, icc, converted } : { orientation, converted };
}
