// The PSUPP bytes of one picture, without the PEI bits that come between them in a stream.
import { concat } from '../concat.js';
import type { Warning } from '../error.js';
import * as check from '../options/checks.js';
import { perform } from '../wasm/tools.js';
import { toMessage, toSupplement, type Message, type Supplement } from './message.js';

export interface Found {
  supplements: (Supplement & { picture: number; offset: number })[];
  warnings: Warning[];
}

/** Reads the messages in the supplemental bytes (PSUPP) of one picture's header. */
export function parsePsupp(psupp: Uint8Array | ArrayBuffer): {
  /** In their order. */
  messages: Message[];
  /** One for each rule of Annex W that the data breaks. */
  warnings: Warning[];
} {
  const { supplements, warnings } = perform('parsePsupp', check.bytes(psupp, 'psupp')) as Found;
  return { messages: supplements.map((found) => toMessage(found, warnings)), warnings };
}

/** `isWhole` makes them all the PSUPP of one picture, within its limit. */
export function joinSupplements(supplements: Supplement[], isWhole: boolean): Uint8Array {
  const data = concat(supplements.map((each) => each.data));
  return (perform('buildPsupp', data, { supplements, isWhole }) as { bytes: Uint8Array }).bytes;
}

/** Long messages are continued over several functions. Breaking a rule is an `argument` error. */
export function buildPsupp(messages: readonly Message[]): Uint8Array {
  return joinSupplements(check.arrayOf(toSupplement)(messages, 'messages'), true);
}
