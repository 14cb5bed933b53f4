// The compressed-format tests of T.83, T.84 and T.82.
import { FORMATS, FORMS } from '../enums.js';
import * as check from '../options/checks.js';
import { limitsFields, type LimitsOption } from '../options/limits.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import type { Source } from '../source.js';
import { prepare } from '../whole-source.js';
import { perform, tools } from '../wasm/tools.js';

/** One broken rule. */
export interface Finding {
  /** Bytes from the start of the file. */
  offset: number;
  /** The rule, such as 'T.81 B.2.2'. */
  clause: string;
  /** What is wrong, for a person to read. */
  message: string;
  /** Ordinary decoders, such as those of browsers, show the whole and right picture in spite of it. */
  harmless: boolean;
}

/** The result of `validate`. */
export interface Validation {
  /** It breaks no rule. Many real files have findings, all of which are `harmless`. */
  valid: boolean;
  /** Of the image data, if it is of a known kind. */
  format?: (typeof FORMATS)[number];
  /** Whether SPIFF holds it. */
  spiff: boolean;
  /** For JPEG: whether it has all of its tables, leaves some out, or has nothing else. */
  form?: (typeof FORMS)[number];
  /** For JPEG with a frame: the number of its coding process in T.83, 1 to 29. */
  process?: number;
  /** In the order of their offsets. Checking stops at 1000. */
  findings: Finding[];
}

/** The options of `validate`. */
export interface ValidateOptions extends LimitsOption {
  /** JPEG may leave out tables. A scan whose Huffman tables are unknown is not read. */
  abbreviated?: boolean;
  /** A stream with the tables that the JPEG leaves out. */
  tables?: Uint8Array | ArrayBuffer;
}

interface RawValidation extends Pick<Validation, 'findings' | 'spiff'> {
  format?: number;
  form: number;
  process: number;
}

/**
 * Whether a JPEG, SPIFF or JBIG file conforms to its standard, and each rule that it breaks.
 * It fails only for a bad argument or a limit.
 */
export async function validate(
  file: Source,
  ...rest: Trailing<ValidateOptions>
): Promise<Validation> {
  const fields = { abbreviated: check.boolean, tables: check.bytes, ...limitsFields };
  const { bytes, options } = await prepare(file, tools, () =>
    check.object<ValidateOptions>(fields)(optionsIn(rest) ?? {}, 'options'),
  );
  const { findings, spiff, form, process, ...raw } = perform(
    'validate',
    bytes,
    options,
  ) as RawValidation;
  const format = raw.format === undefined ? undefined : FORMATS[raw.format];
  return {
    valid: findings.length === 0,
    ...(format && { format }),
    spiff,
    ...(format === 'jpeg' && { form: FORMS[form] }),
    ...(process > 0 && { process }),
    findings: findings.sort((a, b) => a.offset - b.offset),
  };
}
