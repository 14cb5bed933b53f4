// Node reads the binaries from beside the script, synchronously.
import { inflate } from '../tiff/inflate.js';
import type { InflaterLoader, TemporaryFile } from './browser.js';

export { locateColor, locateDecoder, locateEncoder, locateTiff, locateTools } from './browser.js';
export { relocate } from './hosted.js';

// An `import` of node:fs would load its streams and watchers too, which takes 5 ms.
const fs = process.getBuiltinModule('node:fs');
const url = process.getBuiltinModule('node:url');
const { Buffer } = process.getBuiltinModule('node:buffer');

/** The bytes at a path or file URL. */
export function readLocal(location: string): Uint8Array | undefined {
  if (/^(https?|data|blob):/i.test(location)) return undefined;
  return fs.readFileSync(location.startsWith('file:') ? url.fileURLToPath(location) : location);
}

/** Arrays from 32 MiB on come from the system, whose zeros cost nothing. */
export function allocateDirty(length: number): Uint8Array | undefined {
  if (length < 2 ** 16 || length >= 2 ** 25) return undefined;
  return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
}

export async function openTemporaryFile(): Promise<TemporaryFile | undefined> {
  const name = `${process.getBuiltinModule('node:os').tmpdir()}/stillcodec-${crypto.randomUUID()}`;
  const handle = await fs.promises.open(name, 'ax+', 0o600).catch(() => undefined);
  if (!handle) return undefined;
  // Without a name, it goes however the process ends.
  await fs.promises.unlink(name);
  return {
    append: (bytes) => handle.appendFile(bytes),
    async read(start, end) {
      const bytes = new Uint8Array(end - start);
      const { bytesRead } = await handle.read(bytes, 0, bytes.length, start);
      if (bytesRead < bytes.length) throw new Error('a temporary file is shorter than was written');
      return bytes;
    },
    close: () => handle.close(),
  };
}

/** Node's zlib is three times as fast, but gives nothing of a stream that is damaged or too long. */
function inflateNatively(input: Uint8Array, output: Uint8Array<ArrayBuffer>): number {
  try {
    const options = { maxOutputLength: output.length, chunkSize: output.length + 64 };
    const bytes = process.getBuiltinModule('node:zlib').inflateSync(input, options);
    output.set(bytes);
    return bytes.length;
  } catch {
    return inflate(input, output);
  }
}

export const inflater: InflaterLoader = {
  value: { inflate: inflateNatively },
  isSettled: true,
  load: () => Promise.resolve(),
};
