// Decoding JBIG and fax to packed bits, whole and in pieces.
import { createDecoder, decodeSync, type DecodeOptions, type Image } from 'stillcodec';
import { pictureDifference } from './bilevel.js';
import { chunksOf } from './bytes.js';
import type { Picture } from './pictures.js';

export const decodeNative = (bytes: Uint8Array, options?: DecodeOptions): Image =>
  decodeSync(bytes, { output: 'native', ...options });

/** Says how a strict decode differs from `expected`. Undefined if it does not. */
export const decodingDifference = (bytes: Uint8Array, expected: Picture, options?: DecodeOptions) =>
  pictureDifference(decodeNative(bytes, { strict: true, ...options }) as Picture, expected);

async function outcomeOf(chunks: Uint8Array[], options?: DecodeOptions): Promise<string> {
  const decoder = await createDecoder({ output: 'native', ...options });
  try {
    for (const chunk of chunks) {
      decoder.push(chunk);
      if (chunks.length > 1) decoder.render();
    }
    const { width, height, data, warnings } = decoder.end();
    const pixels = Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');
    return JSON.stringify({ width, height, warnings, pixels });
  } catch (error) {
    if ((error as Error).name !== 'StillcodecError') throw error;
    return (error as Error).message;
  } finally {
    decoder.close();
  }
}

/** Says how cutting the input, and rendering after each piece, changes the result or the error. */
export async function chunkingDifference(
  bytes: Uint8Array,
  options?: DecodeOptions,
  cuts: (number | number[])[] = [1, [7, 64, 2, 300]],
): Promise<string | undefined> {
  const whole = await outcomeOf([bytes], options);
  for (const sizes of cuts) {
    const cut = await outcomeOf(chunksOf(bytes, sizes), options);
    if (cut !== whole) {
      return `by ${String(sizes)}: ${cut.slice(0, 300)}, not ${whole.slice(0, 300)}`;
    }
  }
  return undefined;
}
