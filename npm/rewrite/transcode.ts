// Coding a JPEG again without changing its picture.
import type { Bytes } from '../bytes.js';
import { probe } from '../decode/index.js';
import * as check from '../options/checks.js';
import { checkLimits, type Limits } from '../options/limits.js';
import type { SpiffEntry } from '../spiff/entry.js';
import { isSpiff, withoutEntries, withoutHeader } from '../spiff/syntax.js';
import { toSpiff } from './to-spiff.js';
import { encoderModule, rewrite, type Encoded } from '../encode/binding.js';
import { forbid } from '../options/forbid.js';
import {
  checkCoding,
  codingFields,
  scriptIsProgressive,
  toRawCoding,
  type Coding,
  type CodingOptions,
} from '../encode/jpeg/coding.js';
import { applyPreset } from '../encode/jpeg/process.js';

/** With none, the result is sequential, or lossless if the file is, with optimized Huffman tables. */
export interface TranscodeOptions extends Omit<CodingOptions, 'pointTransform'> {
  /** It must be a process of the file's depth, and as lossless and as hierarchical as the file. */
  process?: number;
  /** The table stream of an abbreviated file. The result is complete. */
  tables?: Bytes;
  /**
   * By default a file is refused if decoding it warns that pixels are lost. True refuses a file with
   * any warning, and false keeps what there is of a damaged file.
   */
  strict?: boolean;
  limits?: Limits;
}

const checkOptions = check.object<TranscodeOptions & CodingOptions>({
  ...codingFields,
  process: check.integer(1, 29),
  tables: check.bytes,
  strict: check.boolean,
  limits: checkLimits,
});

function toRequest(given: TranscodeOptions & Coding): object {
  const { process, scans, tables, strict, limits } = given;
  for (const each of [given, ...(scans ?? [])]) {
    forbid<Coding>(each, ['pointTransform'], 'transcode, which keeps every bit');
  }
  const options = process ? applyPreset(given, process) : given;
  const coding: Coding = {
    ...options,
    lossless: options.lossless ?? [given, ...(scans ?? [])].some(({ predictor }) => predictor),
    progressive: options.progressive ?? scriptIsProgressive(scans),
    predictor: options.predictor ?? 0, // That of the file.
  };
  checkCoding(coding);
  if (!coding.lossless) forbid(given, ['predictor'], `process ${String(process)}`);
  return {
    coding: toRawCoding({ ...coding, optimize: coding.optimize ?? true }),
    process,
    tables,
    strict,
    limits,
  };
}

/**
 * Changes the entropy coding or the scans of a JPEG. Its coefficients, metadata, tiles and stages
 * stay, so it decodes to the same pixels.
 */
export async function transcode(file: Bytes, options: TranscodeOptions = {}): Promise<Encoded> {
  const bytes = check.bytes(file, 'the input');
  const checked = checkOptions(options, 'options');
  const request = toRequest(checked);
  await encoderModule.load();
  if (!isSpiff(bytes)) return rewrite('transcode', bytes, request);
  const { limits, strict } = checked;
  const { spiff } = await probe(bytes, { limits, strict });
  if (!spiff) return rewrite('transcode', withoutHeader(bytes), request);

  // The directory holds offsets, so it is written anew.
  const stream = rewrite('transcode', rewrite('unwrapSpiff', bytes, { limits }), request);
  const { entries } = spiff;
  const tileIndex = entries.some(({ type }) => type === 'tile-index');
  const wrap = async (kept: typeof entries) =>
    (await toSpiff(withoutEntries(bytes, stream), { entries: kept, tileIndex })) as Encoded;
  if (strict !== false) return wrap(entries);
  // A damaged directory, or else a damaged header, is not worth the picture.
  const bearsOnLook = ({ type }: SpiffEntry) =>
    type === 'orientation' || type === 'component-registration';
  return wrap(entries)
    .catch(() => wrap(entries.filter(bearsOnLook)))
    .catch(() => stream);
}
