// Typed entries from the fields that the decoder gives.
import { ENTRY_TYPES, FIRST_TAG } from '../enums.js';
import { decodeString } from './charsets.js';
import type { RawEntry, SpiffEntry } from './entry.js';

export function readEntry({ tag, fields, data, items }: RawEntry): SpiffEntry {
  const type = ENTRY_TYPES[tag - FIRST_TAG] as (typeof ENTRY_TYPES)[number] | undefined;
  const { location, ...named } = fields;
  const indirect = location > 0;
  const entry = (more?: object) => ({ type, ...named, ...more }) as SpiffEntry;
  switch (type) {
    case undefined:
      return { type: 'other', tag, data };
    case 'transfer-characteristics':
    case 'protection':
      return entry();
    case 'component-registration':
      return entry({ offsets: items });
    case 'orientation':
      return { type, rotation: (fields.turns * 90) as 0, flip: fields.flip > 0 };
    case 'thumbnail':
      return entry({ data, indirect });
    case 'time-stamp': {
      const text = String.fromCharCode(...data);
      return { type, time: `${text.slice(0, 10)}T${text.slice(10)}` };
    }
    case 'tile-index':
    case 'scan-index': {
      const list = items && { [type === 'tile-index' ? 'offsets' : 'scans']: items };
      return entry({ indirect, ...(indirect && { location }), ...list });
    }
    case 'set-reference':
      return { type, numbers: [fields.first, fields.second, fields.third] };
    default:
      return entry({ text: decodeString(data, fields.charset), indirect });
  }
}
