// The accuracy test of H.263 Annex A (IEEE 1180), for any IDCT.
import { badArgument } from '../../error.js';
import { clamp, noise, referenceFdct, referenceIdct, round } from './reference-dct.js';
import { blockOf } from './samples.js';

const BLOCKS = 10_000;
const RANGES = [
  [-256, 255],
  [-5, 5],
  [-300, 300],
];

/** The errors against the reference. A "position" figure is that of the worst of the 64. */
export interface IdctErrors {
  /** The largest error of any sample. */
  peak: number;
  /** The mean square error at the worst position. */
  positionMeanSquare: number;
  /** The mean square error over all positions. */
  meanSquare: number;
  /** The mean error at the worst position. */
  positionMean: number;
  /** The mean error over all positions. */
  mean: number;
}

const BOUNDS: IdctErrors = {
  peak: 1,
  positionMeanSquare: 0.06,
  meanSquare: 0.02,
  positionMean: 0.015,
  mean: 0.0015,
};

/** The result of `checkIdct`. */
export interface IdctReport {
  /** Every error is within its bound, and zeros stay zeros. */
  passed: boolean;
  /** Each figure at its worst over the six runs. */
  errors: IdctErrors;
  /** The most that the standard allows of each. */
  bounds: IdctErrors;
  /** Whether a block of zeros gives zeros, as it must. */
  keepsZeros: boolean;
}

/** Takes blocks of 64 coefficients in raster order, end to end, and gives as many samples. */
export type Idct = (blocks: Int16Array) => ArrayLike<number> | Promise<ArrayLike<number>>;

const toSample = (value: number) => clamp(round(value), -256, 255);

async function call(idct: Idct, coefficients: Int16Array): Promise<ArrayLike<number>> {
  const samples = (await idct(coefficients)) as ArrayLike<number> | undefined;
  if (samples?.length === coefficients.length) return samples;
  throw badArgument(`idct must return ${coefficients.length} samples for as many coefficients`);
}

async function measure(idct: Idct, source: () => number): Promise<IdctErrors> {
  const coefficients = new Int16Array(64 * BLOCKS);
  const expected = new Int16Array(64 * BLOCKS);
  for (let at = 0; at < coefficients.length; at += 64) {
    const exact = referenceFdct(blockOf(source));
    const block = exact.map((value) => clamp(round(value), -2048, 2047));
    coefficients.set(block, at);
    expected.set(referenceIdct(block).map(toSample), at);
  }
  const actual = await call(idct, coefficients);

  let peak = 0;
  const sums = new Array<number>(64).fill(0);
  const squares = new Array<number>(64).fill(0);
  for (let at = 0; at < expected.length; at++) {
    const error = toSample(actual[at]) - expected[at];
    peak = Math.max(peak, Math.abs(error));
    sums[at & 63] += error / BLOCKS;
    squares[at & 63] += error ** 2 / BLOCKS;
  }
  const average = (values: number[]) => values.reduce((sum, value) => sum + value) / 64;
  return {
    peak,
    positionMeanSquare: Math.max(...squares),
    meanSquare: average(squares),
    positionMean: Math.max(...sums.map(Math.abs)),
    mean: Math.abs(average(sums)),
  };
}

/** Runs the test of H.263 Annex A. The samples of `idct` are rounded and clipped to 9 bits. */
export async function checkIdct(idct: Idct): Promise<IdctReport> {
  if (typeof idct !== 'function') throw badArgument('idct must be a function');
  const runs: IdctErrors[] = [];
  for (const [min, max] of RANGES) {
    for (const sign of [1, -1]) {
      const source = noise(min, max);
      runs.push(await measure(idct, () => sign * source()));
    }
  }
  const errors = { ...BOUNDS };
  const figures = Object.keys(BOUNDS) as (keyof IdctErrors)[];
  for (const figure of figures) errors[figure] = Math.max(...runs.map((run) => run[figure]));
  const zeros = Array.from(await call(idct, new Int16Array(64)));
  const keepsZeros = zeros.every((sample) => toSample(sample) === 0);
  const passed = keepsZeros && figures.every((figure) => errors[figure] <= BOUNDS[figure]);
  return { passed, errors, bounds: { ...BOUNDS }, keepsZeros };
}
