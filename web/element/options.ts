// The element's `decodeOptions`, and what the decoder is asked for as a result.
import { asBytes } from '../../npm/bytes.js';
import type { ColorTarget } from '../../npm/decode/color.js';
import type { DecodeOptions } from '../../npm/decode/options.js';
import type { Info } from '../../npm/info.js';
import { hasProfile, targetFor } from '../color.js';
import type { Tone } from '../messages.js';

/** The options of `decode` that the element does not choose for itself. */
export interface ViewerDecodeOptions extends Omit<
  DecodeOptions,
  'output' | 'scale' | 'fit' | 'region' | 'into' | 'signal' | 'convertTo'
> {
  /** By default a profile is applied, for the screen in use. 'none' shows the samples as sRGB. */
  convertTo?: ColorTarget | 'none';
}

/** Equal for options that say the same, as those that a framework writes anew for each render. */
export function fingerprint(options: ViewerDecodeOptions): string {
  return JSON.stringify(options, (_, value: unknown) =>
    value === Infinity ? 'Infinity' : (asBytes(value)?.join() ?? value),
  );
}

export const forHeaders = (options: ViewerDecodeOptions): DecodeOptions => ({
  ...options,
  convertTo: undefined,
  strict: false,
});

/** A window is in the file's own units, so it turns the profile off unless that was asked for. */
export function conversionFor(
  info: Info,
  { convertTo, icc }: ViewerDecodeOptions,
  tone: Tone,
): ColorTarget | undefined {
  if (convertTo) return convertTo === 'none' ? undefined : targetFor(convertTo);
  const isWindowed = (tone.window ?? tone.level) !== undefined;
  return !isWindowed && (icc !== undefined || hasProfile(info)) ? targetFor() : undefined;
}
