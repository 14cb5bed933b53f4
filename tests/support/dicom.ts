// The least DICOM files that DCMTK will compress and decompress.
import { runOnFiles } from './programs.js';

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const even = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]);
const long = (value: number) => words(value & 0xffff, value >>> 16);

const element = (group: number, number: number, type: string, value: Buffer) =>
  Buffer.concat([words(group, number), Buffer.from(type), words(even(value).length), even(value)]);
const item = (number: number, value: Buffer = Buffer.alloc(0)) =>
  Buffer.concat([words(0xfffe, number), long(even(value).length), even(value)]);

export interface DicomImage {
  width: number;
  height: number;
  frames?: number;
  /** Default 'MONOCHROME2'. */
  photometric?: string;
  /** Bits allocated and stored. Default 16 of each. */
  bits?: [number, number];
  isSigned?: boolean;
}

function fileOf(transferSyntax: string, image: DicomImage, pixelData: Buffer[]): Buffer {
  const {
    width,
    height,
    frames = 1,
    photometric = 'MONOCHROME2',
    bits: [allocated, stored] = [16, 16],
  } = image;
  const syntax = element(2, 0x10, 'UI', Buffer.from(transferSyntax));
  const number = (tag: number, value: number) => element(0x28, tag, 'US', words(value));
  const text = (tag: number, type: string, value: string) =>
    element(0x28, tag, type, Buffer.from(value.padEnd(value.length + (value.length % 2))));
  const isGray = photometric.startsWith('MONO');
  return Buffer.concat([
    Buffer.alloc(128),
    Buffer.from('DICM'),
    element(2, 0, 'UL', long(syntax.length)),
    syntax,
    element(8, 0x16, 'UI', Buffer.from('1.2.840.10008.5.1.4.1.1.7')),
    element(8, 0x18, 'UI', Buffer.from('1.2.3')),
    number(2, isGray ? 1 : 3),
    text(4, 'CS', photometric),
    ...(isGray ? [] : [number(6, 0)]),
    text(8, 'IS', String(frames)),
    ...[number(0x10, height), number(0x11, width)],
    ...[number(0x100, allocated), number(0x101, stored), number(0x102, stored - 1)],
    number(0x103, image.isSigned ? 1 : 0),
    words(0x7fe0, 0x10),
    ...pixelData,
  ]);
}

/** A file that holds one JPEG stream as it is. */
export const wrapInDicom = (jpeg: Buffer, image: DicomImage, syntax = '1.2.840.10008.1.2.4.57') =>
  fileOf(syntax, image, [
    Buffer.from('OB\0\0'),
    long(0xffffffff),
    item(0xe000),
    item(0xe000, jpeg),
    item(0xe0dd),
  ]);

/** The samples of all frames, as DCMTK compresses them. */
export function dcmcjpeg(samples: ArrayBufferView, image: DicomImage, ...args: string[]): Buffer {
  const bytes = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  const plain = fileOf('1.2.840.10008.1.2.1', image, [
    Buffer.from('OW\0\0'),
    long(bytes.length),
    bytes,
  ]);
  return runOnFiles('dcmcjpeg', args, plain);
}

/** What DCMTK makes of a lossless JPEG of one 16-bit component. */
export function dcmdjpeg(jpeg: Buffer, width: number, height: number, ...args: string[]) {
  const plain = runOnFiles('dcmdjpeg', args, wrapInDicom(jpeg, { width, height }));
  return new Uint16Array(new Uint8Array(plain.subarray(-2 * width * height)).buffer);
}
