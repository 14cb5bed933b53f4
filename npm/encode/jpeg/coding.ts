// The options that say how coefficients or samples are coded. transcode() takes these too.
import { PROCESS_KINDS, SCAN_SEARCHES } from '../../enums.js';
import { badArgument } from '../../error.js';
import * as check from '../../options/checks.js';
import { checkRect, type Rect } from '../../options/rect.js';
import { forbid } from '../../options/forbid.js';

/** One pass over the picture, in a script of your own. */
export interface ScanOptions {
  /** Places in the frame, counted from 0: one to four, in rising order. */
  components: readonly number[];
  /** Progressive: the first and last coefficient in zig-zag order (Ss, Se). Default [0, 0]. */
  band?: readonly [number, number];
  /** Progressive: the `lowBit` of the band's previous scan (Ah). Default 0. */
  highBit?: number;
  /** Progressive: the number of bits left for later scans (Al). Default 0. */
  lowBit?: number;
  /** Lossless: in place of that of the whole file. */
  predictor?: number;
  /** Lossless: in place of that of the whole file. */
  pointTransform?: number;
  /** In place of that of the whole file. */
  restartInterval?: number;
  /** Keeps the scan to the MCUs that this touches (T.84). */
  region?: Rect;
}

export interface CodingOptions {
  /**
   * Sends the whole picture several times, each time with more detail. The file is usually smaller
   * too. 'spectral' divides the detail by frequency alone, and not also by bits.
   */
  progressive?: boolean | 'spectral';
  /** Arithmetic coding, which is smaller than the usual Huffman coding. Browsers do not open it. */
  arithmetic?: boolean;
  /** Tunes the arithmetic coder (T.81 F.1.4.4). */
  conditioning?: {
    /** L. Default 0. */
    lower?: number;
    /** U. Default 1. */
    upper?: number;
    /** Kx. Default 5. */
    split?: number;
  };
  /**
   * Makes the Huffman tables for this picture, which saves bytes and costs a second pass. Default
   * true, except for 8-bit files that are not progressive.
   */
  optimize?: boolean;
  /**
   * Puts a marker at which a decoder can recover from damage after this many MCUs. An MCU is a
   * group of blocks, usually of 16 × 16 pixels. In a lossless file it must come to whole rows.
   */
  restartInterval?: number;
  /** The same, counted in rows of MCUs. */
  restartRows?: number;
  /**
   * Lossless: how a sample is predicted from its neighbours, 1 to 7. The default is 1, which
   * DICOM's transfer syntax 1.2.840.10008.1.2.4.70 requires.
   */
  predictor?: number;
  /** Lossless: the number of low bits to drop. */
  pointTransform?: number;
  /** A script, or 'smallest' to search for the progressive one that takes the fewest bytes. */
  scans?: readonly ScanOptions[] | 'smallest';
  /**
   * Default 10. With 20, which browsers do not open, components of very different resolutions can
   * share a scan.
   */
  maxBlocksPerMcu?: 10 | 20;
}

export interface Coding extends CodingOptions {
  lossless?: boolean;
  /** Extended sequential, even where baseline would do. */
  extended?: boolean;
}

const checkInterval = check.integer(0, 65535);
const checkPredictor = check.integer(1, 7);
const checkNibble = check.integer(0, 15);

const checkScan = check.object<ScanOptions>(
  {
    components: check.arrayOf(check.integer(0, 254), 1, 4),
    band: check.arrayOf(check.integer(0, 63), 2, 2) as check.Check<never>,
    highBit: check.integer(0, 13),
    lowBit: check.integer(0, 13),
    predictor: checkPredictor,
    pointTransform: checkNibble,
    restartInterval: checkInterval,
    region: checkRect,
  },
  ['components'],
);

export const codingFields: check.Fields<CodingOptions> = {
  progressive: check.oneOf([true, false, 'spectral']),
  arithmetic: check.boolean,
  conditioning: check.object({
    lower: checkNibble,
    upper: checkNibble,
    split: check.integer(1, 63),
  }),
  optimize: check.boolean,
  restartInterval: checkInterval,
  restartRows: checkInterval,
  predictor: checkPredictor,
  pointTransform: checkNibble,
  scans: (value, name) =>
    (typeof value === 'string' ? check.oneOf(['smallest'] as const) : check.arrayOf(checkScan, 1))(
      value,
      name,
    ),
  maxBlocksPerMcu: check.oneOf([10, 20]),
};

/** The scans that the caller has listed. */
export function listedScans({ scans }: CodingOptions): readonly ScanOptions[] {
  return typeof scans === 'object' ? scans : [];
}

/** Whether a script makes sense only in a progressive frame. */
export function scriptIsProgressive(scans: CodingOptions['scans'] = []): boolean {
  return scans === 'smallest' || scans.some(({ band }) => band && (band[0] > 0 || band[1] < 63));
}

export function checkCoding(coding: Coding): void {
  if (coding.lossless && coding.progressive) forbid(coding, ['progressive'], 'lossless');
  if (
    coding.scans === 'smallest' &&
    (!coding.progressive || coding.arithmetic || coding.optimize === false)
  ) {
    throw badArgument("scans: 'smallest' needs progressive Huffman coding with optimized tables");
  }
  if (coding.arithmetic && coding.optimize) forbid(coding, ['optimize'], 'arithmetic coding');
  if (!coding.arithmetic) forbid(coding, ['conditioning'], 'Huffman coding: set arithmetic');
  if (coding.restartRows !== undefined) forbid(coding, ['restartInterval'], 'restartRows');
  const { lower = 0, upper = 1 } = coding.conditioning ?? {};
  if (lower > upper) {
    throw badArgument(`conditioning.lower is ${lower}, above the upper of ${upper}`);
  }
}

function toRawScan(scan: ScanOptions, index: number, coding: Coding): object {
  const { components, region, restartInterval, highBit, lowBit } = scan;
  const where = (kind: string) => `${kind}, in scans[${index}]`;
  if (coding.lossless) {
    forbid(scan, ['band', 'highBit', 'lowBit'], where('lossless'));
    const { predictor = 1, pointTransform } = { ...coding, ...scan };
    return {
      components,
      region,
      restartInterval,
      start: predictor,
      end: 0,
      lowBit: pointTransform,
    };
  }
  forbid(scan, ['predictor', 'pointTransform'], where('a DCT process'));
  if (coding.progressive === 'spectral' && (highBit || lowBit)) {
    forbid(scan, ['lowBit', 'highBit'], where('spectral selection alone'));
  }
  const [start, end] = scan.band ?? [0, coding.progressive ? 0 : 63];
  return { components, region, restartInterval, start, end, highBit, lowBit };
}

function kindOf({ lossless, progressive, extended }: Coding): (typeof PROCESS_KINDS)[number] {
  if (lossless) return 'lossless';
  if (progressive) return progressive === 'spectral' ? 'spectral-selection' : 'full-progression';
  return extended ? 'sequential' : 'baseline';
}

/** `search` applies where the caller names no scans. */
export function toRawCoding(
  coding: Coding,
  search: (typeof SCAN_SEARCHES)[number] = 'none',
): object {
  const { arithmetic, optimize, restartInterval, restartRows, predictor, pointTransform } = coding;
  return {
    kind: PROCESS_KINDS.indexOf(kindOf(coding)),
    arithmetic,
    ...coding.conditioning,
    optimize,
    restartInterval,
    restartRows,
    predictor,
    pointTransform,
    maxBlocksPerMcu: coding.maxBlocksPerMcu,
    scans: listedScans(coding).map((scan, index) => toRawScan(scan, index, coding)),
    scanSearch: SCAN_SEARCHES.indexOf(coding.scans === 'smallest' ? 'full' : search),
  };
}
