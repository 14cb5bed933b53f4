import { checkLimitsOption, type LimitsOption } from '../options/limits.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import type { Source } from '../source.js';
import { prepare } from '../whole-source.js';
import { perform, tools } from '../wasm/tools.js';

/** One part of a file. */
export interface Segment {
  /** In bytes from the start of the file. */
  offset: number;
  /** In bytes. */
  length: number;
  /** A marker's symbol, such as 'SOF2', or words such as 'coded data'. */
  name: string;
}

/** The parts of a JPEG, SPIFF or JBIG file, which cover it from end to end. */
export async function listSegments(
  file: Source,
  ...rest: Trailing<LimitsOption>
): Promise<Segment[]> {
  const { bytes, options } = await prepare(file, tools, () => checkLimitsOption(optionsIn(rest)));
  return (perform('listSegments', bytes, options) as { segments: Segment[] }).segments;
}
