// Replacing a file by its result, in one step, so that nothing else about it changes.
import type { Stats } from 'node:fs';
import { chmod, chown, realpath, stat, utimes } from 'node:fs/promises';
import { Failure } from '../failure.js';
import { replaceFile } from '../io/output.js';

/** `before` is from before the file was read. */
export async function replaceInPlace(
  file: string,
  bytes: Uint8Array,
  before: Stats,
): Promise<void> {
  await replaceFile(await realpath(file), [bytes], 0o600, async (fresh) => {
    // Only root may give a file away.
    await chown(fresh, before.uid, before.gid).catch(() => undefined);
    await chmod(fresh, before.mode);
    await utimes(fresh, before.atimeMs / 1000, before.mtimeMs / 1000);
    const now = await stat(file);
    if (now.mtimeMs !== before.mtimeMs || now.size !== before.size) {
      throw new Failure(`${file}: another program has changed it meanwhile, so it is left alone`);
    }
  });
}
