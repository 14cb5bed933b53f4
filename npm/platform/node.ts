// Node reads the binaries from beside the script, synchronously.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export { locateDecoder, locateEncoder, locateTools } from './browser.js';

/** The bytes at a path or file URL. */
export function readLocal(location: string): Uint8Array | undefined {
  if (/^(https?|data|blob):/i.test(location)) return undefined;
  return readFileSync(location.startsWith('file:') ? fileURLToPath(location) : location);
}
