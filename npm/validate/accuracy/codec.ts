// The accuracy tests of T.83 Annex A, for any JPEG encoder or decoder.
import { badArgument } from '../../error.js';
import * as check from '../../options/checks.js';
import type { Source } from '../../source.js';
import { tools } from '../../wasm/tools.js';
import { prepare } from '../../whole-source.js';
import type { Finding } from '../validate.js';
import { largest, largestOverBlocks, sampleError } from './errors.js';
import { readFrames } from './frames.js';
import { referenceFdct, round } from './reference-dct.js';
import { reconstruct, type Reconstruction } from './reference-decoder.js';
import { blockAt, generate, sampleAt, type Samples } from './samples.js';
import { encoderError, type Padding } from './encoder-error.js';
import { makeTestImage, type TestImage } from './test-data.js';

/** The result of `checkEncoder` or `checkDecoder`. */
export interface AccuracyReport {
  /** `maxError` is within `tolerance`, and there are no findings. */
  passed: boolean;
  /** Of the stream. 0 if it has no frame. */
  process: number;
  /** The largest difference from the reference: of a quantized coefficient, or a lossless sample. */
  maxError: number;
  /** 1, or 0 for a lossless process. */
  tolerance: number;
  /** The rules that an encoder's stream breaks, which fail it as well. */
  findings: Finding[];
}

/** Gives the components as coded, without upsampling or a colour transform. */
export type DecoderUnderTest = (
  stream: Uint8Array,
) => readonly Samples[] | Promise<readonly Samples[]>;

/** Gives a JPEG of the image, coded with the image's own sampling and table. */
export type EncoderUnderTest = (image: TestImage) => Uint8Array | Promise<Uint8Array>;

const checkFunction = check.satisfying('a function', (value) => typeof value === 'function');

// Both outputs go through the reference FDCT and quantizer.
function decoderError(actual: Samples, { samples, steps, frame }: Reconstruction): number {
  if (actual.width !== samples.width || actual.height !== samples.height) return Infinity;
  if (!steps) return sampleError(actual, samples);

  // Padding with the decoder's own last samples would count an error there up to 64 times.
  const padded = generate(actual.width + 7, actual.height + 7, (x, y) =>
    sampleAt(x < actual.width && y < actual.height ? actual : samples, x, y),
  );
  const level = 2 ** (frame.precision - 1);
  const quantize = (block: number[]) =>
    referenceFdct(block.map((sample) => sample - level)).map((value, k) => round(value / steps[k]));
  return largestOverBlocks(
    Math.ceil(actual.width / 8),
    Math.ceil(actual.height / 8),
    (column, row) => {
      const reference = quantize(blockAt(samples, column, row));
      return quantize(blockAt(padded, column, row)).map((value, k) => value - reference[k]);
    },
  );
}

function judge(
  planes: readonly Samples[],
  references: Reconstruction[],
  errorOf: (plane: Samples, reference: Reconstruction) => number,
  exact: boolean,
) {
  const alike = planes.length === references.length;
  const maxError = alike
    ? largest(planes.map((plane, at) => errorOf(plane, references[at])))
    : Infinity;
  const tolerance = exact ? 0 : 1;
  return { passed: maxError <= tolerance, maxError, tolerance };
}

/** Compares what `decode` makes of a valid stream with what the reference decoder does. */
export async function checkDecoder(
  decode: DecoderUnderTest,
  stream: Source,
  options?: {
    /** Stops the reading of the stream. */
    signal?: AbortSignal;
  },
): Promise<AccuracyReport> {
  const { bytes } = await prepare(stream, tools, () => {
    checkFunction(decode, 'decode');
    return check.object({ signal: check.abortSignal })(options ?? {}, 'options');
  });
  const coded = await readFrames(bytes);
  const { frames, findings, process } = coded;
  if (findings.length > 0 || frames.length === 0) {
    throw badArgument(
      `stream is not a valid JPEG: ${findings.at(0)?.message ?? 'it has no frame'}`,
    );
  }
  const isPlane = (value: unknown) => {
    const { width = NaN, height = NaN, data } = (value ?? {}) as Partial<Samples>;
    return data?.length === width * height;
  };
  const plane = check.satisfying<Samples>(
    '{ width, height, data } with a sample for each place',
    isPlane,
  );
  const planes = check.arrayOf(plane)(await decode(bytes), 'the result of decode');
  const exact = frames.every((frame) => frame.lossless);
  return { ...judge(planes, reconstruct(coded), decoderError, exact), process, findings };
}

/** Compares the coefficients that `encode` writes for the image with those of the reference. */
export async function checkEncoder(
  encode: EncoderUnderTest,
  image: TestImage = makeTestImage(),
  options: {
    /**
     * How the encoder fills the blocks at the edges: by 'repeat', or in some 'other' way, and then
     * they do not count. By default they count unless their errors lie mostly in the padding.
     */
    padding?: Padding;
  } = {},
): Promise<AccuracyReport> {
  const fields = { padding: check.oneOf(['repeat', 'other']) };
  const { padding } = check.object<typeof options>(fields)(options, 'options');
  checkFunction(encode, 'encode');
  const stream = check.bytes(await encode(image), 'the result of encode');
  const coded = await readFrames(stream);
  const { frames, findings, process } = coded;
  const references = findings.length === 0 ? reconstruct(coded) : [];
  const exact = frames.at(-1)?.lossless ?? false;
  return {
    ...judge(image.planes, references, (plane, last) => encoderError(plane, last, padding), exact),
    process,
    findings,
  };
}
