// Text to bytes and back. Jest's jsdom hides the two classes for that, which Node still has.
import { builtin } from './host.js';

const classes = () =>
  typeof TextEncoder === 'function' && typeof TextDecoder === 'function'
    ? globalThis
    : (builtin('node:util') as unknown as typeof globalThis);

export const encodeUtf8 = (text: string): Uint8Array => new (classes().TextEncoder)().encode(text);

export const decodeText = (
  bytes: Uint8Array,
  label = 'utf-8',
  options?: { fatal?: boolean; ignoreBOM?: boolean },
): string => new (classes().TextDecoder)(label, options).decode(bytes);
