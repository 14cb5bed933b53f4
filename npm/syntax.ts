// The only script that knows the bytes of JPEG and SPIFF. Everything else is parsed in C++.
//
// These few parts are here because C++ would cost every page something. Reading tiles by range has
// to take a file apart before any decoder sees it. In the decoder module that code would enlarge the
// download of pages that never read a tile, and a module of its own would be larger than this file.
// thumbnailFile() and the jpeg-js entry are synchronous, so they cannot wait for another module.
import { concat } from './concat.js';
import type { Size } from './options/rect.js';
import type { SpiffThumbnail } from './spiff/entry.js';
import { encodeUtf8 } from './text.js';

// The markers of T.81 Table B.1 and T.84 Table B.1.
const SOF0 = 0xc0;
const DHT = 0xc4;
const SOI = 0xd8;
const EOI = 0xd9;
const SOS = 0xda;
const DQT = 0xdb;
const DNL = 0xdc;
const DHP = 0xde;
const APP0 = 0xe0;
const APP8 = 0xe8;
const APP14 = 0xee;
const VER = 0xf0;
const DTI = 0xf1;
const DTT = 0xf2;

export const END_OF_IMAGE = Uint8Array.of(0xff, EOI);

const isFrame = (marker: number) => (marker & 0xf0) === SOF0 && ![DHT, 0xc8, 0xcc].includes(marker);

interface Segment {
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
function* segmentsOf(bytes: Uint8Array): Generator<Segment> {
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

function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = values[at >> 2] >>> (24 - 8 * (at & 3));
  return bytes;
}

function writeSegment(marker: number, ...parts: Uint8Array[]): Uint8Array {
  const length = parts.reduce((sum, part) => sum + part.length, 2);
  return concat([Uint8Array.of(0xff, marker, length >> 8, length), ...parts]);
}

/** A table's place in a decoder: the marker of its segment, then its class and destination. */
const slotOf = (marker: number, id: number) => (marker << 8) | id;

/** The tables of a DQT or DHT segment. Other segments have none. */
function* tablesOf({ marker, body }: Segment): Generator<[number, Uint8Array]> {
  for (let at = 0; at < body.length && (marker === DQT || marker === DHT);) {
    const size =
      marker === DQT
        ? 1 + (body[at] > 15 ? 128 : 64)
        : body.subarray(at + 1, at + 17).reduce((sum, count) => sum + count, 17);
    yield [slotOf(marker, marker === DQT ? body[at] & 15 : body[at]), body.subarray(at, at + size)];
    at += size;
  }
}

/** The slots that a stream of tables fills. */
export const slotsIn = (stream: Uint8Array) =>
  [...segmentsOf(stream)].flatMap((segment) => [...tablesOf(segment)].map(([slot]) => slot));

/** A DQT or DHT segment with one table. */
export const writeTable = (slot: number, table: Uint8Array) => writeSegment(slot >> 8, table);

const isNamed = ({ body }: Segment, name: string) =>
  String.fromCharCode(...body.subarray(0, name.length)) === name;

/** Whether an Adobe segment before the first scan says that the components are YCbCr or YCCK. */
export function hasAdobeTransform(file: Uint8Array): boolean {
  for (const segment of segmentsOf(file)) {
    if (segment.marker === SOS) break;
    if (segment.marker === APP14 && isNamed(segment, 'Adobe')) return segment.body[11] > 0;
  }
  return false;
}

// Tags of SPIFF entries (T.84 Table F.5), and types of tiling (Table B.8).
const END_OF_DIRECTORY = 1;
const REGISTRATION = 3;
const TILE_INDEX = 14;
const SIMPLE = 0;
const PYRAMIDAL = 1;

// In a SPIFF file: the offsets of the height and of the compression type, and the type for JPEG.
const SPIFF_SIZE_AT = 16;
const SPIFF_TYPE_AT = 26;
const SPIFF_JPEG = 5;

/** What comes before the first tile: the SPIFF directory, the shared tables and DTI. */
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

/** A SPIFF file of a thumbnail's data, with no entries and square pixels (T.84 F.2.1). */
export function writeThumbnailFile(thumbnail: SpiffThumbnail): Uint8Array {
  const { width, height, colorSpace, bitDepth, compression, data } = thumbnail;
  // The entry does not count the components, so they follow from the colour space.
  const components = [0, 2, 8, 15].includes(colorSpace) ? 1 : [12, 13].includes(colorSpace) ? 4 : 3;
  const header = writeSegment(
    APP8,
    encodeUtf8('SPIFF\0'),
    Uint8Array.of(1, 0, 0, components),
    words(height, width),
    Uint8Array.of(colorSpace, bitDepth, compression, 0),
    words(1, 1),
  );
  // The length of the last entry counts the SOI that follows it in a JPEG file.
  const end = Uint8Array.of(0xff, APP8, 0, 8, 0, 0, 0, END_OF_DIRECTORY);
  return concat([Uint8Array.of(0xff, SOI), header, end, data]);
}

export const DTT_BYTES = 20;

export interface Placement extends Size {
  /** Pixels of the full image in one of the tile's. */
  scaleX: number;
  scaleY: number;
  x: number;
  y: number;
}

/** What the segments of one tile say (T.84 B.5.3). */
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

/** The DTT segment of a tile at full scale. */
export const writeTileStart = (x: number, y: number) => writeSegment(DTT, words(1, 1, y, x));
