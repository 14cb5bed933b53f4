// Typed entries from the bytes of a SPIFF directory.
import { ENTRY_TYPES, FIRST_TAG } from '../enums.js';
import { decodeString } from './charsets.js';
import type { RawEntry, SpiffEntry, SpiffScan } from './entry.js';

function wordsOf(data: Uint8Array): number[] {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  return Array.from({ length: data.length >> 2 }, (_, index) => view.getUint32(4 * index));
}

// From its location on.
function readString(data: Uint8Array) {
  const end = data.indexOf(0, 5);
  const text = decodeString(data.subarray(5, end < 0 ? undefined : end), data[4]);
  return { text, charset: data[4], indirect: data.subarray(0, 4).some(Boolean) };
}

// The restart lists that were found follow the records.
function readScans(words: number[], count: number): SpiffScan[] {
  let next = 4 * count;
  return Array.from({ length: count }, (_, index) => {
    const [start, end, listed, restartCount] = words.slice(4 * index, 4 * index + 4);
    const found = listed > 0 && (next += restartCount) <= words.length;
    return {
      start,
      end,
      restartCount,
      ...(found && { restarts: words.slice(next - restartCount, next) }),
    };
  });
}

function readIndex(type: 'tile-index' | 'scan-index', data: Uint8Array): SpiffEntry {
  const [location, count, ...words] = wordsOf(data);
  const index = { count, indirect: location > 0, ...(location > 0 && { location }) };
  if (words.length === 0) return { type, ...index };
  return type === 'tile-index'
    ? { type, ...index, offsets: words }
    : { type, ...index, scans: readScans(words, count) };
}

export function readEntry({ tag, data }: RawEntry): SpiffEntry {
  const type = ENTRY_TYPES[tag - FIRST_TAG] as (typeof ENTRY_TYPES)[number] | undefined;
  const [first, second, third] = wordsOf(data.subarray(0, 12));
  switch (type) {
    case undefined:
      return { type: 'other', tag, data };
    case 'transfer-characteristics':
      return { type, value: data[0] };
    case 'component-registration': {
      const offset = (both: number) => ({ x: both & 15, y: both >> 4 });
      return { type, offsets: Array.from(data, offset) };
    }
    case 'orientation':
      return { type, rotation: (data[0] * 90) as 0, flip: data[1] > 0 };
    case 'thumbnail':
      return {
        type,
        width: second & 0xffff,
        height: second >>> 16,
        colorSpace: data[8],
        bitDepth: data[9],
        compression: data[10],
        data: data.slice(12),
        indirect: first > 0,
      };
    case 'time-stamp': {
      const text = String.fromCharCode(...data.subarray(0, 23));
      return { type, time: `${text.slice(0, 10)}T${text.slice(10)}` };
    }
    case 'protection':
      return { type, authenticity: data[0], copyrightId: data[1] };
    case 'contact': {
      const text = readString(data.subarray(8));
      return { type, country: first >>> 16, authority: first & 0xffff, id: second, ...text };
    }
    case 'tile-index':
    case 'scan-index':
      return readIndex(type, data);
    case 'set-reference':
      return { type, numbers: [first, second, third] };
    default:
      return { type, ...readString(data) };
  }
}
