// The character sets of SPIFF strings (T.84 F.2.3.2.1).
import { decodeText } from '../text.js';

export const T51 = 254;
export const UTF8 = 255;

// From 0xA0 on. An accent comes before its letter, and is a combining mark here.
const T51_UPPER =
  '\u00a0¡¢£\ufffd¥\ufffd§¤‘“«←↑→↓' +
  '°±²³×µ¶·÷’”»¼½¾¿' +
  '\ufffd\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\ufffd\u030a\u0327\ufffd\u030b\u0328\u030c' +
  '—¹®©™♪¬¦\ufffd\ufffd\ufffd\ufffd⅛⅜⅝⅞' +
  '\u2126ÆÐªĦ\ufffdĲĿŁØŒºÞŦŊŉ' +
  'ĸæđðħıĳŀłøœßþŧŋ\u00ad';

// Node's TextDecoder lacks this part of ISO 8859.
const LATIN_10_UPPER =
  '\u00a0ĄąŁ€„Š§š©Ș«Ź\u00adźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏ' +
  'ĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ';

/** The character of each byte. A set that is not known reads as ISO 8859-1 (H.4.2.2). */
export function charactersOf(charset: number): string {
  const codes = Uint8Array.from({ length: 256 }, (_, code) => code);
  const latin1 = String.fromCharCode(...codes);
  const lower = latin1.slice(0, 0xa0);
  if (charset === T51) return lower + T51_UPPER;
  if (charset === 16) return lower + LATIN_10_UPPER;
  try {
    // TextDecoder gives some labels a Windows code page, which differs only below 0xA0.
    return lower + decodeText(codes.subarray(0xa0), `iso-8859-${charset}`);
  } catch {
    return latin1;
  }
}

export function decodeString(bytes: Uint8Array, charset: number): string {
  if (charset === UTF8) return decodeText(bytes, 'utf-8', { ignoreBOM: true });
  const characters = charactersOf(charset);
  const units = Uint16Array.from(bytes, (byte) => characters.charCodeAt(byte));
  const text = decodeText(new Uint8Array(units.buffer), 'utf-16le');
  if (charset !== T51) return text;
  return text.replace(/(\p{M})(.)/gu, (_, mark: string, base: string) => (base + mark).normalize());
}
