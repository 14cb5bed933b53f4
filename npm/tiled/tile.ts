// What the segments of one tile say (T.84 B.5.3).
import type { Size } from '../options/rect.js';
import { DHP, DHT, DNL, DQT, DTT, EOI, SOS } from './segments.js';
import { isFrame, numberAt, segmentsOf, slotOf, tablesOf } from './segments.js';

export const DTT_BYTES = 20;

export interface Placement extends Size {
  /** Pixels of the full image in one of the tile's. */
  scaleX: number;
  scaleY: number;
  x: number;
  y: number;
}

export interface TileSyntax extends Placement {
  /** Whether the bytes reach the data of its first scan, and its height. */
  described: boolean;
  /** Up to the next DTT or EOI. Undefined if the bytes end first. */
  length?: number;
  /** By slot, as the tile leaves them. */
  tables: Map<number, Uint8Array>;
  /** The slots that it uses before it fills them. */
  borrowed: Set<number>;
}

/** Outside a pyramid, the scales of a DTT mean nothing. */
export function placementOf(tile: Placement, { pyramidal }: { pyramidal: boolean }): Placement {
  const { x, y, width, height } = tile;
  const [scaleX, scaleY] = pyramidal ? [tile.scaleX, tile.scaleY] : [1, 1];
  return { x, y, width, height, scaleX, scaleY };
}

/** The slots that a scan reads, given the marker and parameters of its frame. */
function slotsUsed(type: number, frame: Uint8Array, scan: Uint8Array): number[] {
  const [lossless, arithmetic] = [(type & 3) === 3, (type & 8) !== 0];
  const [first, last, approximation] = scan.subarray(-3);
  const slots = [];
  for (let at = 1; at + 3 < scan.length; at += 2) {
    for (let entry = 6; entry < frame.length && !lossless; entry += 3) {
      if (frame[entry] === scan[at]) slots.push(slotOf(DQT, frame[entry + 2]));
    }
    if (arithmetic) continue;
    if (lossless || (first === 0 && approximation < 16)) slots.push(slotOf(DHT, scan[at + 1] >> 4));
    if (!lossless && last > 0) slots.push(slotOf(DHT, 16 + (scan[at + 1] & 15)));
  }
  return slots;
}

/** Undefined unless `bytes` start with a DTT segment. */
export function inspectTile(bytes: Uint8Array): TileSyntax | undefined {
  if (numberAt(bytes, 0, 4) !== 0xfff20012 || bytes.length < DTT_BYTES) return undefined;
  const tile: TileSyntax = {
    scaleY: numberAt(bytes, 4, 4),
    scaleX: numberAt(bytes, 8, 4),
    y: numberAt(bytes, 12, 4),
    x: numberAt(bytes, 16, 4),
    width: 0,
    height: 0,
    described: false,
    length: undefined,
    tables: new Map(),
    borrowed: new Set(),
  };
  let frame = { marker: 0, body: bytes.subarray(0, 0) };
  for (const segment of segmentsOf(bytes.subarray(DTT_BYTES))) {
    const { marker, body, start, end } = segment;
    if (marker === DTT || marker === EOI) tile.length = DTT_BYTES + start;
    if (tile.length || DTT_BYTES + end > bytes.length) break;
    for (const [slot, table] of tablesOf(segment)) tile.tables.set(slot, table);
    if (isFrame(marker)) frame = segment;
    if ((isFrame(marker) || marker === DHP) && tile.width === 0) {
      [tile.height, tile.width] = [numberAt(body, 1, 2), numberAt(body, 3, 2)];
    }
    if (marker === DNL) tile.height ||= numberAt(body, 0, 2);
    for (const slot of marker === SOS ? slotsUsed(frame.marker, frame.body, body) : []) {
      if (!tile.tables.has(slot)) tile.borrowed.add(slot);
    }
    tile.described ||= (marker === SOS || marker === DNL) && tile.width * tile.height > 0;
  }
  return tile;
}
