// What comes before the first tile: the SPIFF directory, the shared tables and DTI.
import { concat } from '../concat.js';
import type { Size } from '../options/rect.js';
import { APP0, APP14, APP8, DHP, DHT, DQT, DTI, DTT, EOI, SOI, VER } from './segments.js';
import { isFrame, numberAt, segmentsOf, tablesOf, words, writeSegment } from './segments.js';
import type { Segment } from './segments.js';

// T.84 Table F.5 and Table B.8.
const END_OF_DIRECTORY = 1;
const REGISTRATION = 3;
const TILE_INDEX = 14;
const SIMPLE = 0;
const PYRAMIDAL = 1;

const SPIFF_SIZE_AT = 16;
const SPIFF_TYPE_AT = 26;
const SPIFF_JPEG = 5;

export interface Header extends Size {
  pyramidal: boolean;
  /** The offset of the first DTT. */
  end: number;
  /** Where the SPIFF tile index has its list. */
  index?: { start: number; count: number };
  /** The slots of the tables that it defines. */
  slots: Set<number>;
  /** From SOI on, only the segments that bear on pixels. */
  essentials: Uint8Array;
}

const isSpiff = (bytes: Uint8Array) =>
  bytes[3] === APP8 && String.fromCharCode(...bytes.subarray(6, 12)) === 'SPIFF\0';

// DRI, DAC and DQS are not among them, as every DTT resets what they set (T.84 B.5.3).
function isEssential({ marker, start, body }: Segment, inDirectory: boolean): boolean {
  if (!inDirectory) return [SOI, APP0, APP14, VER, DQT, DHT].includes(marker);
  return start <= 2 || [END_OF_DIRECTORY, REGISTRATION].includes(numberAt(body, 0, 4));
}

function indexOf({ start, body }: Segment): Header['index'] {
  return { start: numberAt(body, 4, 4) || start + 16, count: numberAt(body, 8, 4) };
}

/** 'untiled' for any file that has no grid of tiles, and undefined if `bytes` do not tell. */
export function readHeader(bytes: Uint8Array): Header | 'untiled' | undefined {
  let inDirectory = isSpiff(bytes);
  if (numberAt(bytes, 0, 2) !== 0xffd8) return 'untiled';
  if (inDirectory && bytes[SPIFF_TYPE_AT] !== SPIFF_JPEG) return 'untiled';
  const kept: Uint8Array[] = [];
  const slots = new Set<number>();
  let index, tiling;
  for (const segment of segmentsOf(bytes)) {
    const { marker, start, end, body } = segment;
    if (isFrame(marker) || marker === DHP || marker === EOI) return 'untiled';
    if (marker === DTT) {
      if (tiling?.[0] !== SIMPLE && tiling?.[0] !== PYRAMIDAL) return 'untiled';
      const [height, width] = [numberAt(tiling, 5, 4), numberAt(tiling, 9, 4)];
      const pyramidal = tiling[0] === PYRAMIDAL;
      return { width, height, pyramidal, end: start, index, slots, essentials: concat(kept) };
    }
    inDirectory &&= marker === SOI || marker === APP8;
    if (inDirectory && numberAt(body, 0, 4) === TILE_INDEX) index = indexOf(segment);
    if (isEssential(segment, inDirectory)) kept.push(bytes.subarray(start, end));
    if (marker === DTI) tiling = body;
    for (const [slot] of tablesOf(segment)) slots.add(slot);
  }
  return undefined;
}

/** The start of a stream that has one level of the file as its whole image. */
export function writeHeader({ essentials }: Header, { width, height }: Size): Uint8Array {
  const size = words(height, width);
  const bytes = concat([essentials, writeSegment(DTI, Uint8Array.of(SIMPLE, 0, 1, 0, 1), size)]);
  if (isSpiff(bytes)) bytes.set(size, SPIFF_SIZE_AT);
  return bytes;
}
