// Bi-level pictures, and the outside programs that code them.
import { firstDifference } from './bytes.js';
import { drawPicture, seededRandom, type Picture } from './pictures.js';
import { readPnm, writePnm } from './pnm.js';
import { run, runOnFiles } from './programs.js';

type Arguments = (string | number)[];

/** `isBlack` is called in raster order. */
export function drawBits(
  width: number,
  height: number,
  isBlack: (x: number, y: number) => boolean | number,
): Picture {
  return drawPicture(width, height, { bitDepth: 1 }, (x, y) => Number(isBlack(x, y)));
}

export function bitAt({ width, data }: Picture, x: number, y: number): number {
  return (data[y * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x & 7))) & 1;
}

export function cropBits(picture: Picture, width: number, height: number, left = 0, top = 0) {
  return drawBits(width, height, (x, y) => bitAt(picture, left + x, top + y));
}

/** Patches of paper, ink, blobs, noise and a halftone whose period moves the adaptive pixel. */
export function makePage(width: number, height: number, seed = 1): Picture {
  const random = seededRandom(seed);
  const period = 3 + (seed % 6);
  const screen = Array.from({ length: 997 }, () => random() < 0.5);
  return drawBits(width, height, (x, y) => {
    const band = (Math.floor(y / 37) + seed) % 5;
    if (band < 2) return screen[(y * period + (x % period)) % screen.length];
    if (y % 37 > 32) return false;
    const patch = (Math.floor(x / 83) + band) % 4;
    if (patch < 2) return (patch === 1) !== random() < 0.002;
    return patch === 2 ? Math.sin(x / 5) + Math.cos(y / 4 + x / 31) > 0.7 : random() < 0.3;
  });
}

/** The test image of T.82 7.2.1. */
export function makeT82Image(): Picture {
  const lastDrawn = new Uint8Array(8);
  let register = 1;
  return drawBits(1960, 1951, (x, y) => {
    if (y < 192) return 0;
    if (y < 1023 || (x >> 3) % 4 === 0) {
      const bit = (register ^ (register >> 2) ^ (register >> 11) ^ (register >> 15)) & 1;
      register = ((register << 1) | bit) & 0xffff;
      lastDrawn[x % 8] = Number((register & 3) === 0);
    }
    return lastDrawn[x % 8];
  });
}

/** Says how two pictures differ. Undefined if they do not. */
export function pictureDifference(actual: Picture, expected: Picture): string | undefined {
  const shape = ({ width, height, bitDepth }: Picture) => `${width} x ${height} x ${bitDepth}`;
  return shape(actual) === shape(expected)
    ? firstDifference(actual.data, expected.data)
    : `${shape(actual)}, not ${shape(expected)}`;
}

export const pbmtojbg = (picture: Picture, ...args: Arguments) =>
  run('pbmtojbg', args, writePnm(picture));
// The T.85 programs seek in their files.
export const pbmtojbg85 = (picture: Picture, ...args: Arguments) =>
  runOnFiles('pbmtojbg85', args, writePnm(picture));
export const jbgtopbm = (file: Uint8Array, ...args: Arguments) =>
  readPnm(run('jbgtopbm', args, file));
export const jbgtopbm85 = (file: Uint8Array) => readPnm(runOnFiles('jbgtopbm85', [], file));

/** A TIFF file of one strip, with these tags besides the size. */
export function wrapInTiff(
  strip: Uint8Array,
  { width, height }: Picture,
  tags: Record<number, number>,
): Buffer {
  const all = { 256: width, 257: height, 258: 1, 262: 0, 273: 8, 279: strip.length, ...tags };
  const entries = Object.entries(all);
  const directory = Buffer.alloc(6 + 12 * entries.length);
  directory.writeUInt16LE(entries.length);
  entries.forEach(([tag, value], index) => {
    directory.writeUInt32LE(Number(tag) + (4 << 16), 2 + 12 * index);
    directory.writeUInt32LE(1, 6 + 12 * index);
    directory.writeUInt32LE(value, 10 + 12 * index);
  });
  const header = Buffer.from('II*\0....', 'latin1');
  header.writeUInt32LE(8 + strip.length, 4);
  return Buffer.concat([header, strip, directory]);
}

/** The only strip of the file that tiffcp makes of a TIFF file. */
function tiffcp(tiff: Uint8Array, args: Arguments): Buffer {
  const file = runOnFiles('tiffcp', ['-L', '-r', 2 ** 30, ...args], tiff);
  const directory = file.readUInt32LE(4);
  const tags = new Map<number, number>();
  for (let index = 0; index < file.readUInt16LE(directory); index++) {
    const entry = directory + 2 + 12 * index;
    tags.set(file.readUInt16LE(entry), file.readUInt32LE(entry + 8));
  }
  const start = tags.get(273) ?? 0;
  return file.subarray(start, start + (tags.get(279) ?? 0));
}

/** The strip that libtiff writes, for tiffcp arguments such as `-c g3:2d`. */
export const libtiffEncode = (picture: Picture, ...args: Arguments) =>
  tiffcp(wrapInTiff(picture.data as Uint8Array, picture, { 259: 1 }), args);

/** What libtiff reads from a strip that has the size of `like`. */
export function libtiffDecode(strip: Uint8Array, like: Picture, tags: Record<number, number>) {
  const data = tiffcp(wrapInTiff(strip, like, tags), ['-c', 'none', '-f', 'msb2lsb']);
  return cropBits({ ...like, data }, like.width, like.height);
}
