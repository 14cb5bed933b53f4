// IDCT 0 (H.263 W.5.3) and its FDCT, over arrays of blocks.
import { kindOf } from '../bytes.js';
import { badArgument } from '../error.js';
import * as check from '../options/checks.js';
import { tools } from '../wasm/tools.js';

/** The options of `idct0` and `fdct0`. */
export interface TransformOptions {
  /** Takes the result. It has the length of the input, and may be the input. */
  into?: Int16Array;
  /** False selects the scalar kernel, whose results are the same. */
  simd?: boolean;
}

const isInt16Array = (value: unknown) => kindOf(value) === 'Int16Array';

function transform(inverse: boolean, blocks: ArrayLike<number>, options: unknown): Int16Array {
  const input = isInt16Array(blocks)
    ? (blocks as Int16Array)
    : Int16Array.from(check.arrayOf(check.integer(-32768, 32767))(blocks, 'blocks'));
  if (input.length % 64 !== 0) {
    throw badArgument(`blocks must have 64 values each, but there are ${input.length} in all`);
  }
  const { into = new Int16Array(input.length), simd = true } = check.object<TransformOptions>({
    into: check.satisfying(
      `an Int16Array of ${input.length} values`,
      (value) => isInt16Array(value) && (value as Int16Array).length === input.length,
    ),
    simd: check.boolean,
  })(options, 'options');

  const { exports } = tools.get();
  const batch = exports.batch();
  for (let start = 0; start < input.length; start += batch.length) {
    const part = input.subarray(start, start + batch.length);
    batch.set(part);
    exports.transformBatch(inverse, simd, part.length);
    into.set(batch.subarray(0, part.length), start);
  }
  return into;
}

/** From blocks of 64 coefficients in raster order, end to end, to samples of −256 to 255. */
export function idct0(blocks: ArrayLike<number>, options: TransformOptions = {}): Int16Array {
  return transform(true, blocks, options);
}

/** From blocks of 64 samples in raster order, end to end, to coefficients of −2048 to 2047. */
export function fdct0(blocks: ArrayLike<number>, options: TransformOptions = {}): Int16Array {
  return transform(false, blocks, options);
}
