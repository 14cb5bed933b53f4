// Streams with the 19 structures of T.84 G.3.4, made from the noise of T.83.
import {
  encode,
  encodeComposite,
  makeTestImage,
  type EncodeOptions,
  type TestImage,
} from 'stillcodec';
import { PROCESSES } from '../support/processes.js';

export interface AnnexGStream {
  number: number;
  extension: string;
  process: number;
  /** The number of each marker that gives the stream its structure. */
  markers: Record<string, number>;
  make: () => Promise<Uint8Array>;
}

const ONE = { horizontal: 1, vertical: 1 };
const SOURCE = makeTestImage({ sampling: [ONE, ONE, ONE, ONE] });

/** The test image, cut or repeated to another size (G.3.3). */
export function noise(width: number, height: number, components: number, shift = 0) {
  const planes = SOURCE.planes.slice(0, components).map(({ data }) => ({
    width,
    height,
    data: new Uint8Array(width * height).map((_, index) => data[(index + shift) % data.length]),
  }));
  return { width, height, bitDepth: 8, planes } satisfies Partial<TestImage>;
}

function coding(process: number): EncodeOptions {
  const isLossless = PROCESSES[process - 1].family === 'lossless';
  const tables = isLossless ? {} : { quantizationTables: [SOURCE.quantizationTable] };
  return { process, colorSpace: 'unknown', ...tables };
}

const square = (x: number, y: number, side: number) => ({ x, y, width: side, height: side });

function variableQuantization() {
  const data = Array.from({ length: 64 }, (_, index) => 20 + ((index * 37) % 61));
  const scans = [{ components: [0, 1] }, { components: [2, 3] }];
  return encode(noise(127, 129, 4), {
    ...coding(2),
    scans,
    qualityMap: { width: 8, height: 8, data },
  });
}

function hierarchicalRefinement(process: number) {
  const regions = [square(0, 0, 32), square(64, 16, 48), square(8, 80, 24), square(96, 96, 31)];
  return encode(noise(127, 129, 3), {
    ...coding(process),
    hierarchical: [{ reduction: 2 }, { regions }],
  });
}

function progressiveRefinement(process: number) {
  const bands = [
    [1, 1],
    [2, 9],
    [10, 63],
  ] as const;
  const refinements = bands.flatMap((band, depth) =>
    [0, 1, 2].map((component) => ({
      components: [component],
      band,
      region: square(16 * depth, 16 * depth, 112 - 32 * depth),
    })),
  );
  const scans = [{ components: [0, 1, 2] }, ...refinements];
  return encode(noise(127, 129, 3), { ...coding(process), restartInterval: 10, scans });
}

function componentRefinement(process: number) {
  const scans = [{ components: [0] }, { components: [1, 2, 3], region: square(24, 40, 64) }];
  return encode(noise(127, 129, 4), { ...coding(process), scans });
}

const tiled = (type: 'simple' | 'pyramidal') => (process: number) => {
  const image = {
    width: 124,
    height: 120,
    channels: 3,
    data: noise(3 * 124, 120, 1).planes[0].data,
  };
  return encode(image, { ...coding(process), tiling: { type, tileSize: 32 } });
};

// One tile at full resolution, and sixteen at half of it around and over it.
function composite(process: number) {
  const registration = [0, 1, 2].map(() => ({ x: 0, y: 0 }));
  const coarse = Array.from({ length: 16 }, (_, index) => ({
    image: noise(16, 16, 3, 999 * index),
    x: 32 * (index % 4) + (index % 4 < 2 ? 0 : 32),
    y: 32 * (index >> 2),
    scale: 2,
    registration,
  }));
  const tiles = [{ image: noise(64, 128, 3), x: 48, y: 0, registration }, ...coarse];
  return encodeComposite({ width: 160, height: 128, tiles }, coding(process));
}

const STRUCTURES = [
  ['variable quantization', variableQuantization, { DQS: 1, SOS: 2 }, { 1: 2 }],
  [
    'hierarchical refinement',
    hierarchicalRefinement,
    { DHP: 1, EXP: 1, SRF: 4 },
    { 2: 16, 3: 17, 10: 28, 11: 29 },
  ],
  ['progressive refinement', progressiveRefinement, { SOS: 10, SRS: 9 }, { 4: 6, 5: 7 }],
  ['component refinement', componentRefinement, { SOS: 2, SRS: 1 }, { 6: 2, 12: 14, 13: 15 }],
  ['simple tiling', tiled('simple'), { DTI: 1, DTT: 16 }, { 7: 2, 14: 14, 15: 15 }],
  ['pyramidal tiling', tiled('pyramidal'), { DTI: 1, DTT: 21 }, { 8: 1, 16: 14, 17: 15 }],
  ['composite tiling', composite, { DTI: 1, DTT: 17, DCR: 51 }, { 9: 2, 18: 14, 19: 15 }],
] as const;

// The last column above gives the process of each stream.
export const ANNEX_G_STREAMS: AnnexGStream[] = STRUCTURES.flatMap(
  ([extension, make, markers, processes]) =>
    Object.entries<number>(processes).map(([number, process]) => ({
      number: Number(number),
      extension,
      process,
      markers,
      make: () => make(process),
    })),
).sort((a, b) => a.number - b.number);
