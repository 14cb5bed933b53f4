// Picture messages in a raw H.263 stream.
import { concat } from '../concat.js';
import { badArgument, type Warning } from '../error.js';
import * as check from '../options/checks.js';
import { perform } from '../wasm/tools.js';
import {
  PICTURE_NUMBERS,
  toMessage,
  toSupplement,
  type HeaderType,
  type Message,
  type Supplement,
} from './message.js';
import { joinSupplements, type Found } from './psupp.js';

const PICTURE_TYPES = ['I', 'P', 'improved-PB', 'B', 'EI', 'EP', 'PB'] as const;

export interface Picture {
  /** Of its start code. */
  offset: number;
  temporalReference: number;
  type: (typeof PICTURE_TYPES)[number];
  /** Those that start in this picture. */
  messages: Message[];
}

export interface Insertion {
  /** An index of the pictures that readMessages() gives. */
  picture: number;
  /** A header repetition without `data` takes it from the stream. */
  messages: readonly (Message | { type: HeaderType })[];
}

interface Header {
  offset: number;
  temporalReference: number;
  type: number;
  headerBits: number;
}

const scan = (stream: Uint8Array) => perform('readH263', stream) as Found & { pictures: Header[] };

// Which picture each repetition copies, and how many bytes it leaves out (W.6.3.7 to W.6.3.10).
const REPETITIONS = new Map<unknown, [step: number, skipped: number]>([
  ['current-header', [0, 0]],
  ['previous-header', [-1, 2]],
  ['next-header', [1, 2]],
  ['next-header-unreliable-tr', [1, 3]],
]);

function withHeader(message: unknown, stream: Uint8Array, headers: Header[], picture: number) {
  const { type, data } = (message ?? {}) as { type?: HeaderType; data?: unknown };
  const repetition = REPETITIONS.get(type);
  if (!repetition || data !== undefined) return message;
  const [step, skipped] = repetition;
  const header = headers[picture + step] as Header | undefined;
  if (!header) throw badArgument(`picture ${picture} has no ${String(type)} to repeat`);
  const bitLength = header.headerBits - 8 * skipped;
  const start = header.offset + skipped;
  const copy = Uint8Array.from(stream.subarray(start, start + Math.ceil(bitLength / 8)));
  copy[copy.length - 1] &= 0xff << (-bitLength & 7);
  return { ...(message as object), data: copy, bitLength };
}

// In the base layer each picture's number is one more than the last, or the same for a redundant
// copy (W.6.3.12).
function checkNumbering(pictures: Picture[], warnings: Warning[]): void {
  let last: { number?: number; temporalReference?: number } = {};
  for (const { type, messages, temporalReference, offset } of pictures) {
    if (type === 'B' || type === 'EI' || type === 'EP') continue;
    const number = messages.find((message) => message.type === 'picture-number')?.number;
    const copy = number === last.number && temporalReference === last.temporalReference;
    if (number !== undefined && last.number !== undefined && !copy) {
      const message = `picture number ${number} follows ${last.number} (W.6.3.12)`;
      if (number !== (last.number + 1) % PICTURE_NUMBERS) {
        warnings.push({ code: 'malformed', message, offset, pixelsLost: false });
      }
    }
    last = { number, temporalReference };
  }
}

/** Each rule that the messages break, and each header that cannot be read, gives a warning. */
export function readMessages(stream: Uint8Array | ArrayBuffer): {
  pictures: Picture[];
  warnings: Warning[];
} {
  const { pictures: headers, supplements, warnings } = scan(check.bytes(stream, 'stream'));
  const pictures = headers.map(({ offset, temporalReference, type }): Picture => {
    return { offset, temporalReference, type: PICTURE_TYPES[type], messages: [] };
  });
  for (const found of supplements) {
    pictures[found.picture].messages.push(toMessage(found, warnings));
  }
  checkNumbering(pictures, warnings);
  return { pictures, warnings };
}

/** A copy of the stream with more messages. It keeps those that it has, and all of its video. */
export function insertMessages(
  stream: Uint8Array | ArrayBuffer,
  insertions: readonly Insertion[],
): Uint8Array {
  const bytes = check.bytes(stream, 'stream');
  const before = scan(bytes);
  const fields = {
    picture: check.integer(0, before.pictures.length - 1),
    messages: check.arrayOf((message) => message),
  };
  const list = check.arrayOf(
    check.object<{ picture: number; messages: unknown[] }>(fields, ['picture', 'messages']),
  )(insertions, 'insertions');

  const added = before.pictures.map((): Supplement[] => []);
  list.forEach(({ picture, messages }, at) => {
    messages.forEach((message, index) => {
      const whole = withHeader(message, bytes, before.pictures, picture);
      added[picture].push(toSupplement(whole, `insertions[${at}].messages[${index}]`));
    });
  });
  const parts = added.flatMap((supplements, picture) =>
    supplements.length > 0 ? [{ picture, psupp: joinSupplements(supplements) }] : [],
  );
  const input = concat([bytes, ...parts.map((part) => part.psupp)]);
  const request = { streamLength: bytes.length, insertions: parts };
  const result = (perform('insertPsupp', input, request) as { bytes: Uint8Array }).bytes;

  // Some rules depend on the picture, and on the messages that it had.
  const said = (warnings: Warning[]) => warnings.map((warning) => warning.message);
  const known = said(before.warnings);
  const broken = said(scan(result).warnings).find((message, index) => message !== known[index]);
  if (broken) throw badArgument(broken);
  return result;
}
