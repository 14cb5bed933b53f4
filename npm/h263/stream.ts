// Picture messages in a raw H.263 stream.
import { concat } from '../concat.js';
import { badArgument, type Warning } from '../error.js';
import * as check from '../options/checks.js';
import { perform } from '../wasm/tools.js';
import { PICTURE_TYPES, type Header, type PictureType } from './header.js';
import {
  toMessage,
  toSupplement,
  type HeaderType,
  type Message,
  type Supplement,
} from './message.js';
import { checkNumbering } from './numbering.js';
import { joinSupplements, type Found } from './psupp.js';
import { checkRepetition, withHeader } from './repetition.js';

/** One picture of the video, without its pixels. */
export interface Picture {
  /** Of its start code. */
  offset: number;
  /** Its time, in ticks of the picture clock. It wraps round. */
  temporalReference: number;
  /** How it is predicted from other pictures. */
  type: PictureType;
  /** Those that start in this picture. */
  messages: Message[];
}

/** Messages to add to one picture. */
export interface Insertion {
  /** An index of the pictures that readMessages() gives. */
  picture: number;
  /** A header repetition without `data` takes it from the stream. */
  messages: readonly (
    | Message
    | {
        /** Which header to repeat. */
        type: HeaderType;
      }
  )[];
}

const scan = (stream: Uint8Array) => perform('readH263', stream) as Found & { pictures: Header[] };

/** Reads the messages of every picture in a raw H.263 stream. */
export function readMessages(stream: Uint8Array | ArrayBuffer): {
  /** In the order of the stream. */
  pictures: Picture[];
  /** One for each rule that the messages break, and each header that cannot be read. */
  warnings: Warning[];
} {
  const bytes = check.bytes(stream, 'stream');
  const { pictures: headers, supplements, warnings } = scan(bytes);
  const pictures = headers.map(({ offset, temporalReference, type }): Picture => {
    return { offset, temporalReference, type: PICTURE_TYPES[type], messages: [] };
  });
  for (const found of supplements) {
    const message = toMessage(found, warnings);
    pictures[found.picture].messages.push(message);
    warnings.push(...checkRepetition(message, bytes, headers, found));
  }
  warnings.push(
    ...checkNumbering(
      headers,
      pictures.map(({ messages }) => messages),
    ),
  );
  return { pictures, warnings };
}

/**
 * A copy of the stream with more messages. It keeps those that it has, and all of its video. If a
 * picture's last message does not fit, it goes on in the next pictures.
 */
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
    supplements.length > 0 ? [{ picture, psupp: joinSupplements(supplements, false) }] : [],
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
