// Checks a caller's directory entries, and turns them into the fields that the encoder takes.
import { ENTRY_TYPES, FIRST_TAG } from '../enums.js';
import { badArgument } from '../error.js';
import * as check from '../options/checks.js';
import { wellFormedString } from '../options/text.js';
import { variant, type FieldReader } from '../options/variant.js';
import { charactersOf, T51, UTF8 } from './charsets.js';
import type { RawEntry, SpiffBody, SpiffEntry, SpiffText, SpiffThumbnail } from './entry.js';
import { encodeUtf8 } from '../text.js';

type EntryOf<Type> = Omit<SpiffEntry & { type: Type }, 'type'>;

/** A field that is left out is 0. */
interface Parts {
  fields?: object;
  data?: Uint8Array;
  items?: unknown[];
}

const ignored = () => undefined as never;
// The writer takes any location but 0 as a wish for indirect data.
const located = ({ indirect }: SpiffBody) => ({ location: indirect ? 1 : 0 });

// Undefined if the set lacks a character.
function encodeString(text: string, charset: number): Uint8Array | undefined {
  if (charset === UTF8) return encodeUtf8(text);
  const characters = charactersOf(charset);
  const spelled = Array.from(text).flatMap((character) =>
    charset === T51 && !characters.includes(character)
      ? Array.from(character.normalize('NFD')).reverse()
      : character,
  );
  const codes = spelled.map((character) => characters.indexOf(character));
  return codes.includes(-1) || text.includes('\ufffd') ? undefined : Uint8Array.from(codes);
}

function textFields(): check.Fields<SpiffText> {
  const parts = Array.from({ length: 16 }, (_, index) => index + 1).filter((part) => part !== 12);
  return {
    text: wellFormedString,
    charset: check.oneOf([...parts, T51, UTF8]),
    indirect: check.boolean,
  };
}

function writeString(entry: SpiffText, name: string): Parts {
  const { text, charset } = entry;
  if (text.includes('\0')) {
    throw badArgument(`${name}.text must not have a zero, which would end it`);
  }
  const chosen = charset ?? (encodeString(text, 1) ? 1 : UTF8);
  const bytes = encodeString(text, chosen);
  if (!bytes) throw badArgument(`${name}.text has a character that charset ${chosen} lacks`);
  return { fields: { ...entry, ...located(entry), charset: chosen }, data: bytes };
}

export function thumbnailFields(): check.Fields<Omit<SpiffThumbnail, 'type'>> {
  return {
    width: check.integer(1, 0xffff),
    height: check.integer(1, 0xffff),
    colorSpace: check.oneOf([0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 14, 15]),
    bitDepth: check.oneOf([1, 2, 4, 8, 12, 16]),
    compression: check.integer(0, 5),
    data: check.bytes,
    indirect: check.boolean,
  };
}

function writeThumbnail(read: FieldReader): Parts {
  const required = ['width', 'height', 'colorSpace', 'bitDepth', 'compression', 'data'] as const;
  const image = read(thumbnailFields(), ...required);
  return { fields: { ...image, ...located(image) }, data: image.data };
}

function writeTime(read: FieldReader): Parts {
  const isTime = (value: unknown) =>
    typeof value === 'string' && value.length === 24 && new Date(value).toJSON() === value;
  const time = check.satisfying<string>('a time such as "1996-07-03T12:00:00.000Z"', isTime);
  const text = read<{ time: string }>({ time }, 'time').time.replace('T', '');
  return { data: encodeUtf8(text) };
}

function partsOf(type: (typeof ENTRY_TYPES)[number], read: FieldReader, name: string): Parts {
  switch (type) {
    case 'transfer-characteristics': {
      const value = check.oneOf([1, 2, 4, 5, 6, 7, 8]);
      return { fields: read<EntryOf<typeof type>>({ value }, 'value') };
    }
    case 'component-registration': {
      const half = check.integer(0, 15);
      const offset = check.object<{ x: number; y: number }>({ x: half, y: half }, ['x', 'y']);
      const offsets = check.arrayOf(offset, 2, 255);
      return { items: read<EntryOf<typeof type>>({ offsets }, 'offsets').offsets };
    }
    case 'orientation': {
      const fields = { rotation: check.oneOf([0, 90, 180, 270]), flip: check.boolean };
      const { rotation, flip } = read<EntryOf<typeof type>>(fields, 'rotation');
      return { fields: { turns: rotation / 90, flip: flip ? 1 : 0 } };
    }
    case 'thumbnail':
      return writeThumbnail(read);
    case 'time-stamp':
      return writeTime(read);
    case 'protection': {
      const fields = { authenticity: check.integer(0, 3), copyrightId: check.integer(0, 255) };
      return { fields: read<EntryOf<typeof type>>(fields, 'authenticity') };
    }
    case 'contact': {
      const short = check.integer(0, 0xffff);
      const fields = { country: short, authority: short, id: check.integer(0), ...textFields() };
      return writeString(read<EntryOf<typeof type>>(fields, 'text'), name);
    }
    case 'tile-index':
    case 'scan-index': {
      const stale = { count: ignored, location: ignored, offsets: ignored, scans: ignored };
      return { fields: located(read<SpiffBody>({ ...stale, indirect: check.boolean })) };
    }
    case 'set-reference': {
      const numbers = check.arrayOf(check.integer(0), 3, 3);
      const [first, second, third] = read<EntryOf<typeof type>>({ numbers }, 'numbers').numbers;
      return { fields: { first, second, third } };
    }
    default:
      return writeString(read(textFields(), 'text'), name);
  }
}

export const writeEntry: check.Check<Parts & Pick<RawEntry, 'tag'>> = (value, name) => {
  const { type, read } = variant([...ENTRY_TYPES, 'other'])(value, name);
  if (type === 'other') {
    const tag = check.integer(FIRST_TAG + ENTRY_TYPES.length, 0xffffff);
    const entry = read<Pick<RawEntry, 'tag' | 'data'>>({ tag, data: check.bytes }, 'tag', 'data');
    return { ...entry, fields: {} };
  }
  return { tag: FIRST_TAG + ENTRY_TYPES.indexOf(type), fields: {}, ...partsOf(type, read, name) };
};
