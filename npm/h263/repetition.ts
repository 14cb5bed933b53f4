// Messages that repeat a picture's header (W.6.3.7 to W.6.3.10).
import { badArgument, type Warning } from '../error.js';
import { broken, type Header } from './header.js';
import type { Message } from './message.js';

interface Repetition {
  /** From the picture that has the message to the one that it repeats. */
  step: -1 | 0 | 1;
  skippedBytes: number;
  clause: string;
}

const REPETITIONS = new Map<unknown, Repetition>([
  ['current-header', { step: 0, skippedBytes: 0, clause: 'W.6.3.7' }],
  ['previous-header', { step: -1, skippedBytes: 2, clause: 'W.6.3.8' }],
  ['next-header', { step: 1, skippedBytes: 2, clause: 'W.6.3.9' }],
  ['next-header-unreliable-tr', { step: 1, skippedBytes: 3, clause: 'W.6.3.10' }],
]);

// TR is the eight bits after the start code.
const END_OF_TR = 30;

/** Undefined if the stream has no such picture, or its header cannot be read. */
function repeated(headers: Header[], picture: number, { step }: Repetition): Header | undefined {
  const later = headers[picture + Math.max(step, 0)] as Header | undefined;
  return step !== 0 && later?.unreadBefore ? undefined : headers[picture + step];
}

function copyOf(stream: Uint8Array, header: Header, { skippedBytes }: Repetition) {
  const bitLength = header.headerBits - 8 * skippedBytes;
  const start = header.offset + skippedBytes;
  const data = Uint8Array.from(stream.subarray(start, start + Math.ceil(bitLength / 8)));
  data[data.length - 1] &= 0xff << (-bitLength & 7);
  return { data, bitLength };
}

/** Fills in a repetition that has no data. */
export function withHeader(
  message: unknown,
  stream: Uint8Array,
  headers: Header[],
  picture: number,
): unknown {
  const { type, data } = (message ?? {}) as { type?: string; data?: unknown };
  const repetition = REPETITIONS.get(type);
  if (!repetition || data !== undefined) return message;
  const header = repeated(headers, picture, repetition);
  if (!header) {
    throw badArgument(`picture ${picture} has no ${String(type)} that can be read and repeated`);
  }
  return { ...(message as object), ...copyOf(stream, header, repetition) };
}

const bitAt = (bytes: Uint8Array, index: number) => (bytes[index >> 3] >> (7 - (index & 7))) & 1;

export function checkRepetition(
  message: Message,
  stream: Uint8Array,
  headers: Header[],
  { picture, offset }: { picture: number; offset: number },
): Warning[] {
  const repetition = REPETITIONS.get(message.type);
  const header = repetition && repeated(headers, picture, repetition);
  if (!header || !('bitLength' in message)) return [];
  const { data, bitLength } = copyOf(stream, header, repetition);
  const mayDiffer = (bit: number) =>
    message.type === 'next-header-unreliable-tr' &&
    (bit < END_OF_TR || bit === header.etrBit || bit === header.etrBit + 1);
  let isSame = message.bitLength === bitLength;
  for (let bit = 0; isSame && bit < bitLength; bit++) {
    isSame =
      bitAt(data, bit) === bitAt(message.data, bit) || mayDiffer(bit + 8 * repetition.skippedBytes);
  }
  const words = `a ${message.type} message differs from that header (${repetition.clause})`;
  return isSame ? [] : [broken(words, offset)];
}
