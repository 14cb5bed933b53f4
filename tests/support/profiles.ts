// ICC profiles, from the system and built byte by byte, and what Little CMS makes of them.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Picture } from './pictures.js';
import { inTemporaryFolder, run } from './programs.js';

/** From colord-data, icc-profiles-free or libgs-common. */
export const systemProfile = (name: string) => readFileSync(`/usr/share/color/icc/${name}.icc`);

const bytesOf = (width: number, numbers: number[]) =>
  Buffer.from(
    numbers.flatMap((number) =>
      Array.from({ length: width }, (_, i) => (Math.round(number) >> (8 * (width - 1 - i))) & 255),
    ),
  );
const fixed = (...numbers: number[]) =>
  bytesOf(
    4,
    numbers.map((number) => number * 65536),
  );
const levels = (width: number, values: number[]) =>
  bytesOf(
    width,
    values.map((value) => Math.min(1, Math.max(0, value)) * (256 ** width - 1)),
  );
const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
const typed = (type: string, ...parts: Buffer[]) =>
  padded(Buffer.concat([Buffer.from(type), Buffer.alloc(4), ...parts]));
const sampled = (count: number, curve: (x: number) => number) =>
  Array.from({ length: count }, (_, i) => curve(i / (count - 1)));

export const parametric = (type: number, ...parameters: number[]) =>
  typed('para', bytesOf(2, [type, 0]), fixed(...parameters));
export const tabulated = (count: number, curve: (x: number) => number) =>
  typed('curv', bytesOf(4, [count]), levels(2, sampled(count, curve)));

const D50 = [0.9642, 1, 0.8249];
const P3_COLORANTS = [
  [0.51512, 0.2412, -0.00105],
  [0.29198, 0.69225, 0.04189],
  [0.1571, 0.06657, 0.78407],
];
const SRGB_CURVE = parametric(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045);

/** `spaces` names that of the device and the one that it leads to, such as 'RGB XYZ '. */
export function buildProfile(version: number, spaces: string, tags: Record<string, Buffer>) {
  const entries = Object.entries({ wtpt: typed('XYZ ', fixed(...D50)), ...tags });
  let offset = 132 + 12 * entries.length;
  const table = entries.flatMap(([name, { length }]) => [
    Buffer.from(name),
    bytesOf(4, [(offset += length) - length, length]),
  ]);
  const header = Buffer.alloc(132);
  header.writeUInt32BE(offset);
  header.set([version, 0x20], 8);
  header.write(`${spaces.startsWith('CMYK') ? 'prtr' : 'mntr'}${spaces}`, 12);
  header.write('acsp', 36);
  fixed(...D50).copy(header, 68);
  header.writeUInt32BE(entries.length, 128);
  return Buffer.concat([header, ...table, ...entries.map(([, bytes]) => bytes)]);
}

/** With the primaries of Display P3. */
export function matrixProfile(red = SRGB_CURVE, green = red, blue = red): Buffer {
  const [rXYZ, gXYZ, bXYZ] = P3_COLORANTS.map((xyz) => typed('XYZ ', fixed(...xyz)));
  return buildProfile(4, 'RGB XYZ ', { rXYZ, gXYZ, bXYZ, rTRC: red, gTRC: green, bTRC: blue });
}

export const DISPLAY_P3 = matrixProfile();

// A device whose channels bleed into each other, and whose black is grey. Four values are inks.
function deviceToXyz(device: number[]): number[] {
  if (device.length === 1) return D50.map((white) => white * (0.004 + 0.996 * device[0] ** 2));
  const [r, g, b] =
    device.length < 4 ? device : device.slice(0, 3).map((ink) => (1 - ink) * (1 - device[3]));
  const light = [r * (0.9 + 0.1 * g), g * (0.9 + 0.1 * b), b].map((x) => 0.004 + 0.996 * x ** 2);
  return D50.map((_, i) => light.reduce((sum, x, c) => sum + x * P3_COLORANTS[c][i], 0));
}

function deviceToLab(device: number[], top: number): number[] {
  const root = (t: number) => (t > 216 / 24389 ? Math.cbrt(t) : (841 / 108) * t + 4 / 29);
  const [x, y, z] = deviceToXyz(device).map((value, i) => root(value / D50[i]));
  const lab = [1.16 * y - 0.16, (500 * (x - y) + 128) / 255, (200 * (y - z) + 128) / 255];
  return lab.map((value) => value * top);
}

function grid(points: number[], width: number, at: (device: number[]) => number[]): Buffer {
  const nodes = points.reduce<number[][]>(
    (starts, count) =>
      starts.flatMap((start) => sampled(count, (x) => x).map((x) => [...start, x])),
    [[]],
  );
  return levels(width, nodes.flatMap(at));
}

/** A lut8Type for a `width` of 1, and a lut16Type for 2. */
export function lutProfile(spaces: string, width: number, points = 9): Buffer {
  const inputs = spaces.startsWith('CMYK') ? 4 : spaces.startsWith('RGB') ? 3 : 1;
  const at = (device: number[]) =>
    spaces.endsWith('Lab ')
      ? deviceToLab(device, width === 2 ? 0xff00 / 0xffff : 1)
      : deviceToXyz(device).map((value) => value / 2);
  const curves = (count: number, curve: (x: number) => number) =>
    Array<Buffer>(count).fill(levels(width, sampled(256, curve)));
  const A2B0 = typed(
    `mft${width}`,
    Buffer.of(inputs, 3, points, 0),
    fixed(1, 0, 0, 0, 1, 0, 0, 0, 1),
    bytesOf(2, width === 2 ? [256, 256] : []),
    ...curves(inputs, (x) => x ** 1.1),
    grid(Array<number>(inputs).fill(points), width, at),
    ...curves(3, (x) => x),
  );
  return buildProfile(2, spaces, { A2B0 });
}

/** A lutAToBType with all five parts, and a grid whose sides differ. */
export function aToBProfile(
  spaces: string,
  points = spaces.startsWith('CMYK') ? [7, 9, 8, 6] : [11, 9, 13],
): Buffer {
  const at = (device: number[]) =>
    (spaces.endsWith('Lab ') ? deviceToLab(device, 1) : deviceToXyz(device).map((x) => x / 2))
      .map((value) => Math.sqrt(Math.max(0, value - 0.001)))
      .reverse();
  const sizes = Buffer.concat([Buffer.from(points), Buffer.alloc(16 - points.length)]);
  const parts = [
    Array<Buffer>(3).fill(tabulated(0, (x) => x)),
    [fixed(0, 0, 1, 0, 1, 0, 1, 0, 0, 0.001, 0.001, 0.001)],
    Array<Buffer>(3).fill(parametric(0, 2)),
    [sizes, Buffer.of(2, 0, 0, 0), grid(points, 2, at)],
    points.map((_, i) => tabulated(33 + i, (x) => x ** (1 + i / 10))),
  ].map((part) => padded(Buffer.concat(part)));
  let offset = 32;
  const offsets = parts.map(({ length }) => (offset += length) - length);
  const A2B0 = typed('mAB ', Buffer.of(points.length, 3, 0, 0), bytesOf(4, offsets), ...parts);
  return buildProfile(4, spaces, { A2B0 });
}

/** The picture's colours in `target`, from 0 to 255 and unrounded. Inks count up from none. */
export function littleCms(picture: Picture, profile: Uint8Array, target?: Uint8Array): number[] {
  const { channels, bitDepth, data } = picture;
  const factor = (channels === 4 ? 100 : 255) / (2 ** bitDepth - 1);
  const input = Array.from(data, (sample) => sample * factor).join('\n');
  return inTemporaryFolder((folder) => {
    const save = (name: string, bytes: Uint8Array) => {
      writeFileSync(path.join(folder, name), bytes);
      return path.join(folder, name);
    };
    const files = ['-i', save('from', profile), '-o', target ? save('to', target) : '*sRGB'];
    return String(run('transicc', ['-n', '-t0', ...files], `${input}\n`))
      .trim()
      .split(/\s+/)
      .map((value) => Math.min(255, Math.max(0, Number(value))));
  });
}
