// TIFF files built field by field, and libtiff's programs.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Picture } from './pictures.js';
import { readPnm, writePnm } from './pnm.js';
import { inTemporaryFolder, run, runOnFiles, runQuietly } from './programs.js';

const TAGS = {
  ...{ subfile: 254, width: 256, height: 257, bits: 258, compression: 259, photometric: 262 },
  ...{ fillOrder: 266, description: 270, offsets: 273, orientation: 274, samples: 277 },
  ...{ rowsPerStrip: 278, counts: 279, xResolution: 282, yResolution: 283, planar: 284 },
  ...{ t4Options: 292, unit: 296, predictor: 317, palette: 320, tileWidth: 322, tileHeight: 323 },
  ...{ subIfds: 330, inkSet: 332, extra: 338, sampleFormat: 339, jpegTables: 347, jpegStream: 513 },
  ...{ restartInterval: 515, qTables: 519, dcTables: 520, acTables: 521, subsampling: 530 },
  ...{ reference: 532, xmp: 700, icc: 34675 },
};

/** Numbers are LONGs, bytes UNDEFINED, and a list of bytes becomes the offsets of each. */
type Value = number | number[] | Uint8Array | Uint8Array[] | { count: number; offset: number };

export type Fields = Partial<Record<keyof typeof TAGS, Value | null>> & {
  /** They give `offsets` and `counts`, unless those are given, or null for none. */
  chunks?: Uint8Array[];
  /** The index of the next directory. By default it is the one after. */
  next?: number;
};

function entriesOf({ chunks, ...fields }: Fields): [number, Value][] {
  const all = { offsets: chunks, counts: chunks?.map(({ length }) => length), ...fields };
  return Object.entries(all)
    .filter(([name, value]) => name in TAGS && value !== null && value !== undefined)
    .map(([name, value]): [number, Value] => [TAGS[name as keyof typeof TAGS], value as Value])
    .sort(([a], [b]) => a - b);
}

const longs = (numbers: number[]) => Buffer.from(Uint32Array.from(numbers).buffer);

/** Little-endian, with all directories first, then their values, then the chunks. */
export function buildTiff(...directories: Fields[]): Buffer {
  const lists = directories.map(entriesOf);
  const starts = [8];
  for (const { length } of lists) starts.push(starts[starts.length - 1] + 6 + 12 * length);
  const sizeOf = (value: Value) =>
    Array.isArray(value) ? 4 * value.length : value instanceof Uint8Array ? value.length : 4;
  const outside = lists.flat().map(([, value]) => (sizeOf(value) > 4 ? sizeOf(value) : 0));
  const values = { at: starts[lists.length], parts: [] as Uint8Array[] };
  const data = {
    at: outside.reduce((sum, size) => sum + size, values.at),
    parts: [] as Uint8Array[],
  };
  const place = (area: typeof data, bytes: Uint8Array) => {
    area.parts.push(bytes);
    return (area.at += bytes.length) - bytes.length;
  };

  function entry([tag, value]: [number, Value]): Buffer {
    if (typeof value === 'object' && 'count' in value) {
      return longs([tag | (4 << 16), value.count, value.offset]);
    }
    const isBytes = value instanceof Uint8Array;
    const items = isBytes ? [] : [value].flat();
    const bytes = isBytes
      ? value
      : longs(items.map((each) => (typeof each === 'number' ? each : place(data, each))));
    const head = longs([tag | ((isBytes ? 7 : 4) << 16), isBytes ? bytes.length : items.length]);
    return Buffer.concat([head, bytes.length > 4 ? longs([place(values, bytes)]) : bytes], 12);
  }

  const written = lists.flatMap((list, index) => {
    const next = directories[index].next ?? index + 1;
    const count = longs([list.length]).subarray(0, 2);
    return [count, ...list.map(entry), longs([next < lists.length ? starts[next] : 0])];
  });
  return Buffer.concat([
    Buffer.from('II*\0'),
    longs([8]),
    ...written,
    ...values.parts,
    ...data.parts,
  ]);
}

/** The fields of an uncompressed picture of 1, 8 or 16 bits. */
export function plainFields(
  { width, height, channels, bitDepth, data }: Picture,
  rowsPerStrip = height,
): Fields & { chunks: Uint8Array[] } {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const length = (bytes.length / height) * rowsPerStrip;
  const chunks = Array.from({ length: Math.ceil(height / rowsPerStrip) }, (_, index) =>
    bytes.subarray(index * length, (index + 1) * length),
  );
  const photometric = bitDepth === 1 ? 0 : channels < 3 ? 1 : 2;
  return { width, height, bits: bitDepth, samples: channels, photometric, rowsPerStrip, chunks };
}

export const tiffcp = (file: Uint8Array, flags: string) =>
  runOnFiles('tiffcp', flags.split(' '), file);

/** A picture as libtiff writes it with these flags of tiffcp. */
export function byLibtiff(picture: Picture, flags: string): Buffer {
  return tiffcp(runOnFiles('ppm2tiff', ['-c', 'none'], writePnm(picture)), flags);
}

/** libtiff's pixels of a directory. It fails if libtiff warns. */
export function readByLibtiff(file: Uint8Array, directory = 0): Picture {
  return inTemporaryFolder((folder) => {
    const [from, to] = ['in.tif', 'out.tif'].map((name) => path.join(folder, name));
    writeFileSync(from, file);
    runQuietly('tiffcp', ['-c', 'none', '-s', '-p', 'contig', `${from},${directory}`, to]);
    return readPnm(run('tifftopnm', ['-byrow', '-orientraw'], readFileSync(to)));
  });
}

/** For each directory, the values of its tags by name, as libtiff's tiffdump shows them. */
export function tagsOf(file: Uint8Array): Record<string, string>[] {
  const text = inTemporaryFolder((folder) => {
    writeFileSync(path.join(folder, 'in'), file);
    return String(runQuietly('tiffdump', [path.join(folder, 'in')]));
  });
  return text
    .split(/^Directory /m)
    .slice(1)
    .map((part) => ({
      offset: /offset (\d+)/.exec(part)?.[1] ?? '',
      ...Object.fromEntries(
        [...part.matchAll(/^(\w[\w ]*) \(\d+\) .*<(.*)>$/gm)].map((match) => [match[1], match[2]]),
      ),
    }));
}
