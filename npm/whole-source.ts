// For the functions that need all of a file before they start.
import { asBytes } from './bytes.js';
import { concat } from './concat.js';
import { StillcodecError } from './error.js';
import { withDefaults, type LimitsOption } from './options/limits.js';
import { abandon, SourceReader } from './source.js';

/** Bytes come back as they are. Anything else is gathered in an array of its own. */
export async function readWhole(
  source: unknown,
  { limits, signal }: LimitsOption,
): Promise<Uint8Array> {
  const reader = new SourceReader(source);
  signal?.addEventListener('abort', reader.cancel);
  try {
    signal?.throwIfAborted();
    return asBytes(source) ?? (await gather(reader, withDefaults(limits).maxMemory));
  } finally {
    reader.cancel();
    signal?.removeEventListener('abort', reader.cancel);
    signal?.throwIfAborted();
  }
}

async function gather(reader: SourceReader, most: number): Promise<Uint8Array> {
  const parts = [];
  for (let length = 0, chunk; (chunk = await reader.read());) {
    if ((length += chunk.length) > most) {
      throw new StillcodecError('limit', `the input is over ${most} bytes (limits.maxMemory)`);
    }
    // The source may use its buffer again.
    parts.push(new Uint8Array(chunk));
  }
  return parts.length === 1 ? parts[0] : concat(parts);
}

/** Reads `source` while `module` loads. If `settle` refuses the options, the source is cancelled. */
export async function prepare<Options extends LimitsOption>(
  source: unknown,
  module: { load(): Promise<void> },
  settle: () => Options,
): Promise<{ bytes: Uint8Array; options: Options }> {
  let options;
  try {
    options = settle();
  } catch (error) {
    abandon(source);
    throw error;
  }
  const [bytes] = await Promise.all([readWhole(source, options), module.load()]);
  options.signal?.throwIfAborted();
  return { bytes, options };
}
