import * as check from './checks.js';

/** What one call may cost. Each is checked before the memory or time is spent. */
export interface Limits {
  /** In the decoded picture or region. Default 2^28. */
  maxPixels?: number;
  /** Bytes of working memory, the output aside. Default 2 GiB. */
  maxMemory?: number;
  /** In one frame. Default 1000. */
  maxScans?: number;
  /** Bytes of profiles, comments and the like. Default 64 MiB. */
  maxMetadata?: number;
  /** Decoded in all, over frames, tiles, layers and planes. Default 2^32. */
  maxSamples?: number;
  /** Of a TIFF file: its pages, reduced copies and the like. Default 65536. */
  maxDirectories?: number;
}

/** Those of src/base/limits.h, for what is checked before a decoder runs. */
export const DEFAULT_LIMITS: Required<Limits> = {
  maxPixels: 2 ** 28,
  maxMemory: 2 ** 31,
  maxScans: 1000,
  maxMetadata: 2 ** 26,
  maxSamples: 2 ** 32,
  maxDirectories: 2 ** 16,
};

export const withDefaults = (limits?: Limits): Required<Limits> => ({
  ...DEFAULT_LIMITS,
  ...limits,
});

/** The options of a call that only reads a file. */
export interface LimitsOption {
  /** What the call may cost. */
  limits?: Limits;
  /** Stops the reading of the source. */
  signal?: AbortSignal;
}

const limit = check.number(0, Infinity);

export const checkLimits = check.object<Limits>({
  maxPixels: limit,
  maxMemory: limit,
  maxScans: limit,
  maxMetadata: limit,
  maxSamples: limit,
  maxDirectories: limit,
});

export const limitsFields: check.Fields<LimitsOption> = {
  limits: checkLimits,
  signal: check.abortSignal,
};

export const checkLimitsOption = (options: unknown = {}) =>
  check.object(limitsFields)(options, 'options');
