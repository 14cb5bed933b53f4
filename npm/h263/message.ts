// The messages of H.263 Annex W, and the fields that carry each.
import type { Warning } from '../error.js';
import * as check from '../options/checks.js';
import { wellFormedString } from '../options/text.js';
import { variant } from '../options/variant.js';
import { decodeText, encodeUtf8 } from '../text.js';

const FIXED_POINT_IDCT = 13;
const PICTURE_MESSAGE = 14;
const NUMBER_BITS = 10;
/** Picture numbers count modulo this. */
export const PICTURE_NUMBERS = 2 ** NUMBER_BITS;

const TEXTS = ['text', 'copyright', 'caption', 'description', 'uri'] as const;
const HEADERS = [
  'current-header',
  'previous-header',
  'next-header',
  'next-header-unreliable-tr',
] as const;
// In the order of MTYPE (Table W.2).
const MESSAGE_TYPES = [
  'binary',
  ...TEXTS,
  ...HEADERS,
  'top-field',
  'bottom-field',
  'picture-number',
  'spare-references',
] as const;

export type HeaderType = (typeof HEADERS)[number];

/** Data that travels with one picture of a video. Its `type` says which other fields it has. */
export type Message =
  | {
      /** A text, such as a caption. */
      type: (typeof TEXTS)[number];
      /** Any length. A long one is continued over several functions. */
      text: string;
      /** 0 (the default) to 7. */
      track?: number;
    }
  | {
      /** Bytes of your own, or a copy of a picture's header in case that is lost. */
      type: 'binary' | HeaderType;
      /** The bytes. */
      data: Uint8Array;
      /** May leave out up to 7 low bits of the last byte. */
      bitLength?: number;
    }
  | {
      /** The picture is one field of an interlaced frame. */
      type: 'top-field' | 'bottom-field';
    }
  | {
      /** Numbers the picture, so that a loss can be noticed. */
      type: 'picture-number';
      /** 0 to 1023. */
      number: number;
    }
  | {
      /** Pictures that could stand in for a lost reference picture. */
      type: 'spare-references';
      /** Picture numbers, the best first. */
      numbers: number[];
    }
  | {
      /** The stream was made with a fixed-point inverse DCT. */
      type: 'idct';
      /** Only 0 is defined. */
      implementation?: number;
    }
  | {
      /** Any other function of Annex L. A message of a reserved type is read as one. */
      type: 'function';
      /** The number of the function. */
      ftype: number;
      /** The number of a reserved type of message. */
      mtype?: number;
      /** Its parameters. */
      data: Uint8Array;
    };

/** A function, or a whole picture message, as src/h263/supplement.h has it. */
export interface Supplement {
  ftype: number;
  mtype: number;
  ebit: number;
  data: Uint8Array;
}

const isText = (type: string): type is (typeof TEXTS)[number] => TEXTS.some((one) => one === type);

function unpackNumbers(data: Uint8Array, bitLength: number): number[] {
  return Array.from({ length: Math.floor(bitLength / NUMBER_BITS) }, (_, index) => {
    const position = index * NUMBER_BITS; // It is even, so a number lies within two bytes.
    const pair = (data[position >> 3] << 8) | data[(position >> 3) + 1];
    return (pair >> (6 - (position & 7))) & 0x3ff;
  });
}

function packNumbers(numbers: number[]): Pick<Supplement, 'data' | 'ebit'> {
  const data = new Uint8Array(Math.ceil((numbers.length * NUMBER_BITS) / 8));
  numbers.forEach((number, index) => {
    const position = index * NUMBER_BITS;
    const pair = number << (6 - (position & 7));
    data[position >> 3] |= pair >> 8;
    data[(position >> 3) + 1] = pair;
  });
  return { data, ebit: data.length * 8 - numbers.length * NUMBER_BITS };
}

function readText(data: Uint8Array, offset: number, warnings: Warning[]): string {
  try {
    return decodeText(data, 'utf-8', { fatal: true, ignoreBOM: true });
  } catch {
    const message = 'a text is not valid UTF-8 (W.6.3)';
    warnings.push({ code: 'malformed', message, offset, pixelsLost: false });
    return decodeText(data, 'utf-8', { ignoreBOM: true });
  }
}

export function toMessage(found: Supplement & { offset: number }, warnings: Warning[]): Message {
  const { ftype, mtype, ebit, data } = found;
  if (ftype === FIXED_POINT_IDCT && data.length === 1) {
    return { type: 'idct', implementation: data[0] };
  }
  if (ftype !== PICTURE_MESSAGE) return { type: 'function', ftype, data };

  const type = MESSAGE_TYPES.at(mtype);
  if (type && isText(type)) {
    return { type, text: readText(data, found.offset, warnings), track: ebit };
  }
  const bitLength = data.length * 8 - ebit;
  if (type === 'top-field' || type === 'bottom-field') return { type };
  if (type === 'spare-references') return { type, numbers: unpackNumbers(data, bitLength) };
  if (type === 'picture-number' && bitLength === NUMBER_BITS) {
    return { type, number: unpackNumbers(data, bitLength)[0] };
  }
  if (!type || type === 'picture-number') return { type: 'function', ftype, mtype, data };
  return { type, data, bitLength };
}

/** Checks a caller's message, too. */
export const toSupplement: check.Check<Supplement> = (value, name) => {
  const { type, read } = variant([...MESSAGE_TYPES, 'idct', 'function'])(value, name);
  const pictureNumber = check.integer(0, PICTURE_NUMBERS - 1);
  const mtype = MESSAGE_TYPES.findIndex((one) => one === type);
  const message = { ftype: PICTURE_MESSAGE, mtype, ebit: 0, data: new Uint8Array() };

  if (isText(type)) {
    const { text, track = 0 } = read<{ text: string; track?: number }>(
      { text: wellFormedString, track: check.integer(0, 7) },
      'text',
    );
    return { ...message, ebit: track, data: encodeUtf8(text) };
  }
  switch (type) {
    case 'idct': {
      const { implementation = 0 } = read<{ implementation?: number }>({
        implementation: check.integer(0, 255),
      });
      return { ftype: FIXED_POINT_IDCT, mtype: 0, ebit: 0, data: Uint8Array.of(implementation) };
    }
    case 'function': {
      const fields = { ftype: check.integer(0, 15), data: check.bytes };
      const { ftype, data } = read<{ ftype: number; data: Uint8Array }>(fields, 'ftype', 'data');
      if (ftype === PICTURE_MESSAGE) check.reject(`${name}.ftype`, 'another function', ftype);
      return { ftype, mtype: 0, ebit: 0, data };
    }
    case 'top-field':
    case 'bottom-field':
      read({});
      return message;
    case 'picture-number': {
      const { number } = read<{ number: number }>({ number: pictureNumber }, 'number');
      return { ...message, ...packNumbers([number]) };
    }
    case 'spare-references': {
      const fields = { numbers: check.arrayOf(pictureNumber, 1) };
      return { ...message, ...packNumbers(read<{ numbers: number[] }>(fields, 'numbers').numbers) };
    }
    default: {
      const fields = { data: check.bytes, bitLength: check.integer(0) };
      const { data, bitLength } = read<{ data: Uint8Array; bitLength?: number }>(fields, 'data');
      const bits = data.length * 8;
      const used = check.integer(Math.max(0, bits - 7), bits)(
        bitLength ?? bits,
        `${name}.bitLength`,
      );
      return { ...message, ebit: bits - used, data };
    }
  }
};
