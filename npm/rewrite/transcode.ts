// Coding a JPEG again without changing its picture.
import type { Bytes } from '../bytes.js';
import type { Warning } from '../error.js';
import * as check from '../options/checks.js';
import { limitsFields, type LimitsOption } from '../options/limits.js';
import { encoderModule, type Encoded } from '../encode/binding.js';
import { forbid } from '../options/forbid.js';
import {
  checkCoding,
  codingFields,
  listedScans,
  scriptIsProgressive,
  toRawCoding,
  type Coding,
  type CodingOptions,
} from '../encode/jpeg/coding.js';
import { applyPreset } from '../encode/jpeg/process.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import type { Source } from '../source.js';
import { prepare } from '../whole-source.js';
import { performIn } from '../wasm/operation.js';
import { editFields, toRawEdits, type Edits } from './edits.js';

/** With none, the result is sequential, or lossless if the file is, with optimized Huffman tables. */
export interface TranscodeOptions
  extends Omit<CodingOptions, 'pointTransform'>, Edits, LimitsOption {
  /** It must be a process of the file's depth, and as lossless and as hierarchical as the file. */
  process?: number;
  /** The table stream of an abbreviated file. The result is complete. */
  tables?: Bytes;
  /**
   * By default a file is refused if decoding it warns that pixels are lost. True refuses a file with
   * any warning, and false keeps what there is of a damaged file.
   */
  strict?: boolean;
}

/** The bytes of the new file, with its warnings. */
export type Transcoded = Encoded & {
  /** What an edit had to drop, such as a gain map that could not be turned. */
  readonly warnings: Warning[];
};

export const checkOptions = check.object<TranscodeOptions & CodingOptions>({
  ...codingFields,
  ...editFields,
  process: check.integer(1, 29),
  tables: check.bytes,
  strict: check.boolean,
  ...limitsFields,
});

function toRequest(given: TranscodeOptions & Coding): object {
  const { process, scans, tables, strict, limits } = given;
  for (const each of [given, ...listedScans(given)]) {
    forbid<Coding>(each, ['pointTransform'], 'transcode, which keeps every bit');
  }
  const options = process ? applyPreset(given, process) : given;
  const coding: Coding = {
    ...options,
    lossless: options.lossless ?? [given, ...listedScans(given)].some(({ predictor }) => predictor),
    progressive: options.progressive ?? scriptIsProgressive(scans),
    predictor: options.predictor ?? 0, // That of the file.
  };
  checkCoding(coding);
  if (!coding.lossless) forbid(given, ['predictor'], `process ${String(process)}`);
  return {
    coding: toRawCoding({ ...coding, optimize: coding.optimize ?? true }),
    ...toRawEdits(given),
    process,
    tables,
    strict,
    limits,
  };
}

/**
 * Changes the entropy coding or the scans of a JPEG, and makes lossless edits. Without edits its
 * coefficients, metadata, tiles and stages stay, so it decodes to the same pixels.
 */
export async function transcode(
  file: Source,
  ...rest: Trailing<TranscodeOptions>
): Promise<Transcoded> {
  const { bytes: input, options } = await prepare(file, encoderModule, () => {
    const checked = checkOptions(optionsIn(rest) ?? {}, 'options');
    return { ...checked, request: toRequest(checked) };
  });
  const { bytes, warnings } = performIn(encoderModule, 'transcode', input, options.request) as {
    bytes: Encoded;
    warnings: Warning[];
  };
  return withWarnings(bytes, warnings);
}

/** They are not enumerable, so the result still compares equal to plain bytes. */
export const withWarnings = (bytes: Encoded, warnings: Warning[]) =>
  Object.defineProperty(bytes, 'warnings', { value: warnings }) as Transcoded;
