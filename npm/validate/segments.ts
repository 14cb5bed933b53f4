import * as check from '../options/checks.js';
import { checkLimitsOption, type LimitsOption } from '../options/limits.js';
import { perform, tools } from '../wasm/tools.js';

export interface Segment {
  offset: number;
  length: number;
  /** A marker's symbol, such as 'SOF2', or words such as 'coded data'. */
  name: string;
}

/** The parts of a JPEG, SPIFF or JBIG file, which cover it from end to end. */
export async function listSegments(
  file: Uint8Array | ArrayBuffer,
  options: LimitsOption = {},
): Promise<Segment[]> {
  const bytes = check.bytes(file, 'bytes');
  const request = checkLimitsOption(options, 'options');
  await tools.load();
  return (perform('listSegments', bytes, request) as { segments: Segment[] }).segments;
}
