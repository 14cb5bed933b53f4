// Images and streams in the shape of those that come with T.83.
import { encode, type EncodeOptions } from '../../encode/index.js';
import { checkSampling } from '../../encode/jpeg/options.js';
import { presetOf } from '../../encode/jpeg/process.js';
import type { Sampling } from '../../info.js';
import * as check from '../../options/checks.js';
import { noise } from './reference-dct.js';

const WIDTH = 255;
const HEIGHT = 257;
const IDS = [200, 150, 100, 50];
const SAMPLING = [
  { horizontal: 1, vertical: 1 },
  { horizontal: 1, vertical: 2 },
  { horizontal: 3, vertical: 1 },
  { horizontal: 1, vertical: 4 },
];
// prettier-ignore
const QUANTIZATION_TABLE = [
   8,  6,  5,  8, 12, 20, 26, 30,
   6,  6,  7, 10, 13, 29, 30, 28,
   7,  7,  8, 12, 20, 29, 35, 28,
   7,  9, 11, 15, 26, 44, 40, 31,
   9, 11, 19, 28, 34, 55, 52, 39,
  12, 18, 28, 32, 41, 52, 57, 46,
  25, 32, 39, 44, 52, 61, 60, 51,
  36, 46, 48, 49, 56, 50, 52, 50,
];

/** The shape of a test image or stream. */
export interface TestImageOptions {
  /** Default 8, or 12 for a stream of a 12-bit process. */
  bitDepth?: number;
  /** One to four components. By default T.83's: 1 × 1, 1 × 2, 3 × 1 and 1 × 4. */
  sampling?: readonly Sampling[];
}

/** Components to be coded as they are, with no colour transform. */
export interface TestImage {
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
  /** The bits of each sample. */
  bitDepth: number;
  /** One for each component. */
  planes: {
    /** In samples. */
    width: number;
    /** In samples. */
    height: number;
    /** Rows without gaps. */
    data: Uint8Array | Uint16Array;
  }[];
  /** One for each component. */
  sampling: readonly Sampling[];
  /** The number that names each component in the file. */
  componentIds: number[];
  /** In rows. The test is only as strict as the encoder's table is fine. */
  quantizationTable: number[];
}

function checkImageOptions(options: unknown): TestImageOptions {
  return check.object<TestImageOptions>({
    bitDepth: check.integer(2, 16),
    sampling: check.arrayOf(checkSampling, 1, 4),
  })(options, 'options');
}

/** Uniform noise of 255 × 257. */
export function makeTestImage(options: TestImageOptions = {}): TestImage {
  const { bitDepth = 8, sampling = SAMPLING } = checkImageOptions(options);
  const source = noise(0, 2 ** bitDepth - 1);
  const share = (axis: keyof Sampling, own: Sampling) =>
    own[axis] / Math.max(...sampling.map((each) => each[axis]));
  const planes = sampling.map((own) => {
    const width = Math.ceil(WIDTH * share('horizontal', own));
    const height = Math.ceil(HEIGHT * share('vertical', own));
    const data = new (bitDepth > 8 ? Uint16Array : Uint8Array)(width * height);
    return { width, height, data: data.map(source) };
  });
  return {
    width: WIDTH,
    height: HEIGHT,
    bitDepth,
    planes,
    sampling: sampling.map((each) => ({ ...each })),
    componentIds: IDS.slice(0, sampling.length),
    quantizationTable: [...QUANTIZATION_TABLE],
  };
}

/** The test image, coded by one of the 29 processes. */
export async function makeTestStream(
  process: number,
  options: TestImageOptions = {},
): Promise<Uint8Array> {
  check.integer(1, 29)(process, 'process');
  const { flags, bitDepth } = presetOf(process);
  const { sampling, componentIds, quantizationTable, ...image } = makeTestImage({
    bitDepth,
    ...checkImageOptions(options),
  });
  const coding: EncodeOptions = { process, sampling, componentIds, colorSpace: 'unknown' };
  if (!flags.lossless) coding.quantizationTables = [quantizationTable];
  return encode(image, coding);
}
