// Enough of the syntax of T.81 Annex B to take a stream apart, and to put one together.
import { concat } from '../concat.js';

export const SOF0 = 0xc0;
export const DHT = 0xc4;
export const SOI = 0xd8;
export const EOI = 0xd9;
export const SOS = 0xda;
export const DQT = 0xdb;
export const DNL = 0xdc;
export const DHP = 0xde;
export const APP0 = 0xe0;
export const APP8 = 0xe8;
export const APP14 = 0xee;
export const VER = 0xf0;
export const DTI = 0xf1;
export const DTT = 0xf2;

export const isFrame = (marker: number) =>
  (marker & 0xf0) === SOF0 && ![DHT, 0xc8, 0xcc].includes(marker);

export interface Segment {
  marker: number;
  start: number;
  /** Past the bytes at hand, if the segment is cut. */
  end: number;
  /** Its parameters, as far as they are there. */
  body: Uint8Array;
}

/** Big-endian. Bytes that are not there count as 0. */
export function numberAt(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let index = at; index < at + size; index++) {
    value = value * 256 + (index < bytes.length ? bytes[index] : 0);
  }
  return value;
}

/** Passes over entropy-coded data, restart markers and anything else that is no segment. */
export function* segmentsOf(bytes: Uint8Array): Generator<Segment> {
  for (let start = 0; (start = bytes.indexOf(0xff, start)) >= 0 && start + 1 < bytes.length;) {
    const marker = bytes[start + 1];
    if (marker < SOF0 || marker === 0xff || (marker & 0xf8) === 0xd0) {
      start++;
      continue;
    }
    const length =
      marker === SOI || marker === EOI ? 0 : Math.max(2, numberAt(bytes, start + 2, 2));
    const end = start + 2 + length;
    yield { marker, start, end, body: bytes.subarray(start + 4, end) };
    start = end;
  }
}

export function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = values[at >> 2] >>> (24 - 8 * (at & 3));
  return bytes;
}

export function writeSegment(marker: number, ...parts: Uint8Array[]): Uint8Array {
  const length = parts.reduce((sum, part) => sum + part.length, 2);
  return concat([Uint8Array.of(0xff, marker, length >> 8, length), ...parts]);
}

/** A table's place in a decoder: the marker of its segment, then its class and destination. */
export const slotOf = (marker: number, id: number) => (marker << 8) | id;

/** The tables of a DQT or DHT segment. Other segments have none. */
export function* tablesOf({ marker, body }: Segment): Generator<[number, Uint8Array]> {
  for (let at = 0; at < body.length && (marker === DQT || marker === DHT);) {
    const size =
      marker === DQT
        ? 1 + (body[at] > 15 ? 128 : 64)
        : body.subarray(at + 1, at + 17).reduce((sum, count) => sum + count, 17);
    yield [slotOf(marker, marker === DQT ? body[at] & 15 : body[at]), body.subarray(at, at + size)];
    at += size;
  }
}
