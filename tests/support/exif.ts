// EXIF data for the tests, and ExifTool to write and read the metadata of files.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, run } from './programs.js';

/** One field, the orientation, in little-endian order. */
export const exifOf = (orientation: number) =>
  Buffer.from(
    `49492a0008000000 0100 1201 0300 01000000 0${orientation}000000 00000000`.replaceAll(' ', ''),
    'hex',
  );

/** The file with these tags set. Bytes are the tag's whole value. */
export function withTags(file: Uint8Array, tags: Record<string, string | number | Uint8Array>) {
  return inTemporaryFolder((folder) => {
    const args = Object.entries(tags).map(([name, value], index) => {
      if (typeof value !== 'object') return `-${name}=${value}`;
      writeFileSync(path.join(folder, String(index)), value);
      return `-${name}<=${path.join(folder, String(index))}`;
    });
    const target = path.join(folder, 'file.jpg');
    writeFileSync(target, file);
    run('exiftool', ['-n', '-m', '-overwrite_original', ...args, target]);
    return readFileSync(target);
  });
}

/** Every tag as 'Group:Name', with those of embedded pictures. Bytes come as 'base64:...'. */
export function tagsOf(file: Uint8Array): Record<string, unknown> {
  const json = run('exiftool', ['-j', '-n', '-b', '-G1', '-a', '-ee', '-'], file);
  return (JSON.parse(String(json)) as Record<string, unknown>[])[0];
}

/** The bytes of one tag, such as 'ThumbnailImage'. */
export const bytesOfTag = (file: Uint8Array, name: string) =>
  run('exiftool', ['-b', `-${name}`, '-'], file);
