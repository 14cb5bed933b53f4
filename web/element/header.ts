import { concat } from '../../npm/concat.js';
import { probe, probeFirst } from '../../npm/decode/decode.js';
import type { DecodeOptions } from '../../npm/decode/options.js';
import { StillcodecError } from '../../npm/error.js';
import type { Info } from '../../npm/info.js';
import { isTiff } from '../../npm/tiff/module.js';
import type { Download } from './download.js';

const STEP_BYTES = 2 ** 14;
const TIFF_STEP_BYTES = 2 ** 22;
// No format takes more to be recognized.
const SIGNATURE_BYTES = 64;

// The start of a TIFF may have the directory of a page, and yet not its palette or profile.
async function readTiffInfo(download: Download, options: DecodeOptions): Promise<Info> {
  async function* chunks() {
    const cursor = download.cursor(TIFF_STEP_BYTES);
    for (let next; next !== 'end';) {
      const chunk = await cursor.read();
      yield chunk.bytes;
      ({ next } = chunk);
      // The directory may lie behind hundreds of megabytes that have all arrived.
      if (next === 'bytes') await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return probeFirst(chunks(), options).catch((error: unknown) => {
    throw download.failure ?? error;
  });
}

/**
 * Probes longer and longer starts of the file. On the stream itself, probe() would wait for the
 * end of a SPIFF file that has entries there.
 */
export async function readInfo(download: Download, options: DecodeOptions): Promise<Info> {
  const cursor = download.cursor(STEP_BYTES);
  const parts: Uint8Array[] = [];
  for (let length = 0, probed = 0; ;) {
    const { bytes, next } = await cursor.read();
    parts.push(bytes);
    length += bytes.length;
    if (!options.format && probed < SIGNATURE_BYTES && isTiff(concat(parts))) {
      return readTiffInfo(download, options);
    }
    // Megabytes of metadata must not be read again for every chunk.
    if (next !== 'end' && length > 2 * STEP_BYTES && length < 1.25 * probed) continue;
    probed = length;
    try {
      return await probe(concat(parts), { ...options, strict: false });
    } catch (error) {
      const isCut = error instanceof StillcodecError && error.code === 'truncated';
      if (next === 'end') throw download.failure ?? error;
      if (!isCut && length >= SIGNATURE_BYTES) throw error;
    }
  }
}
