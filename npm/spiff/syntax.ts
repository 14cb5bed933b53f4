// Putting together the few segments that the scripts write themselves.
import { concat } from '../concat.js';

const HEADER_BYTES = 36;
const END_OF_DIRECTORY = [0xff, 0xe8, 0, 8, 0, 0, 0, 1];

export const u16 = (value: number) => [(value >> 8) & 0xff, value & 0xff];
export const u32 = (value: number) => [...u16(value >>> 16), ...u16(value)];
export const ascii = (text: string) => Array.from(new TextEncoder().encode(text));
export const segment = (marker: number, parameters: number[]) =>
  Uint8Array.of(0xff, marker, ...u16(parameters.length + 2), ...parameters);

/** It says that the components are RGB, or CMYK with 0 for full ink. */
export const adobeSegment = () => segment(0xee, [...ascii('Adobe'), ...u16(100), ...u32(0), 0]);

/** Whether SOI is followed by this application segment. */
export const opensWith = (file: Uint8Array, marker: number, signature: string) =>
  file[3] === marker &&
  String.fromCharCode(...file.subarray(6, 6 + signature.length)) === signature;

export const isSpiff = (file: Uint8Array) => opensWith(file, 0xe8, 'SPIFF\0');

/** For a file whose SPIFF header is irregular, and could be taken at its word once it is tidied. */
export const withoutHeader = (file: Uint8Array) =>
  concat([file.subarray(0, 2), file.subarray(4 + ((file[4] << 8) | file[5]))]);

/** A SPIFF file of the header that starts `file`, no entries, and other image data. */
export const withoutEntries = (file: Uint8Array, data: Uint8Array) =>
  concat([file.subarray(0, HEADER_BYTES), Uint8Array.from(END_OF_DIRECTORY), data]);
