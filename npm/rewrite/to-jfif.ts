// Out of SPIFF, without recoding.
import { encoderModule, rewrite } from '../encode/binding.js';
import * as check from '../options/checks.js';
import { checkLimitsOption, type LimitsOption } from '../options/limits.js';

/**
 * Takes the JPEG out of a SPIFF file, as JFIF with its resolution and with its orientation in EXIF.
 * JFIF has no RGB, so that gets an Adobe segment instead. Other directory entries are lost.
 */
export async function toJfif(
  file: Uint8Array | ArrayBuffer,
  options: LimitsOption = {},
): Promise<Uint8Array> {
  const bytes = check.bytes(file, 'bytes');
  const { limits } = checkLimitsOption(options, 'options');
  await encoderModule.load();
  return rewrite('spiffToJfif', bytes, { limits });
}
