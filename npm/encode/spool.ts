// Holds the tiles of a file whose front is written last, outside the encoder's memory.
import { openTemporaryFile } from '#platform';
import type { Encoded } from './binding.js';

export interface Spool {
  append(bytes: Encoded): Promise<void> | void;
  read(start: number, end: number): Promise<Encoded>;
  close(): Promise<void> | void;
}

/** Browsers move large blobs to disk. */
function blobSpool(): Spool {
  const parts: Blob[] = [];
  let whole: Blob | undefined;
  return {
    append: (bytes) => void parts.push(new Blob([bytes])),
    async read(start, end) {
      whole ??= new Blob(parts);
      return new Uint8Array(await whole.slice(start, end).arrayBuffer());
    },
    close: () => undefined,
  };
}

export async function openSpool(): Promise<Spool> {
  return ((await openTemporaryFile()) as Spool | undefined) ?? blobSpool();
}
