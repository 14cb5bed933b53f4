import type { Bytes } from '../bytes.js';
import { checkOptions, type CheckedOptions, type DecodeOptions } from '../decode/options.js';
import { badArgument } from '../error.js';
import type { Output } from '../image.js';
import * as check from '../options/checks.js';
import { checkLimits, type Limits } from '../options/limits.js';

/** How `openTiled` fetches and keeps the parts of a file. */
export interface OpenTiledOptions {
  /** Of a TIFF file, from 0. */
  page?: number;
  /** The most reads under way at once. Default 6. */
  concurrency?: number;
  /** Of coded tiles, kept for later reads. Default 32 MiB. */
  cacheBytes?: number;
  /** Further tries of a request that fails in a way that may pass. Default 3. */
  retries?: number;
  /** Milliseconds of silence after which a request has failed. Default 30000. */
  timeout?: number;
  /** In place of the global one, to add headers or credentials. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** As for `decode`. It is the default for every read. */
  tables?: Bytes;
  /** As for `decode`. It applies to the opening, and is the default for every read. */
  strict?: boolean;
  /** As for `decode`. They apply to the opening, and are the default for every read. */
  limits?: Limits;
  /** Stops the opening. Each read takes a signal of its own. */
  signal?: AbortSignal;
}

const NOT_FOR_TILES = [
  'region',
  'orient',
  'format',
  'fax',
  'page',
  'sampleType',
  'bitsStored',
] as const;

/** The options of `decode`, except `region`, `orient`, `page`, `format` and `fax`. */
export type TileOptions<O extends Output = Output> = Omit<
  DecodeOptions<O>,
  (typeof NOT_FOR_TILES)[number]
>;

/** The options of `readRegion`. */
export interface RegionOptions<O extends Output = Output> extends TileOptions<O> {
  /** Default 0, the full resolution. */
  level?: number;
}

const checkFields = check.object<OpenTiledOptions>({
  page: check.integer(0),
  concurrency: check.integer(1, 256),
  cacheBytes: check.number(0, Infinity),
  retries: check.integer(0, 100),
  timeout: check.number(1, 2 ** 31 - 1),
  fetch: check.satisfying('a function', (value) => typeof value === 'function'),
  tables: check.bytes,
  strict: check.boolean,
  limits: checkLimits,
  signal: check.abortSignal,
});

export function checkOpenOptions(options: unknown = {}): OpenTiledOptions {
  return checkFields(options, 'options');
}

export function checkTileOptions(options: unknown): CheckedOptions {
  const checked = checkOptions(options);
  delete checked.isIntoWide;
  const refused = NOT_FOR_TILES.find((name) => name in checked);
  if (refused) throw badArgument(`${refused} is not an option for reading tiles`);
  return checked;
}
