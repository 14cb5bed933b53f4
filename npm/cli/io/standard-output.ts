// Standard output, as a stream that loses nothing.
import { fstatSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';

function isFile(): boolean {
  try {
    return fstatSync(1).isFile();
  } catch {
    return false;
  }
}

// When the disk takes only a part of a chunk, process.stdout drops the rest and reports nothing.
// writeFileSync() tries the rest, and so meets the error.
const toFile = () =>
  new Writable({
    write(chunk: Buffer, _, done) {
      try {
        writeFileSync(1, chunk);
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    },
  });

export const standardOutput: Writable = isFile() ? toFile() : process.stdout;
