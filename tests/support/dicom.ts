// What DCMTK makes of a lossless JPEG of one 16-bit component, in the least DICOM file that holds it.
import { runOnFiles } from './programs.js';

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const even = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]);
const long = (value: number) => words(value & 0xffff, value >>> 16);

const element = (group: number, number: number, type: string, value: Buffer) =>
  Buffer.concat([words(group, number), Buffer.from(type), words(even(value).length), even(value)]);
const item = (number: number, value: Buffer = Buffer.alloc(0)) =>
  Buffer.concat([words(0xfffe, number), long(even(value).length), even(value)]);

export function dcmdjpeg(jpeg: Buffer, width: number, height: number, ...args: string[]) {
  const syntax = element(2, 0x10, 'UI', Buffer.from('1.2.840.10008.1.2.4.57'));
  const number = (tag: number, value: number) => element(0x28, tag, 'US', words(value));
  const file = Buffer.concat([
    Buffer.alloc(128),
    Buffer.from('DICM'),
    element(2, 0, 'UL', long(syntax.length)),
    syntax,
    number(2, 1),
    element(0x28, 4, 'CS', Buffer.from('MONOCHROME2 ')),
    ...[
      [0x10, height],
      [0x11, width],
      [0x100, 16],
      [0x101, 16],
      [0x102, 15],
      [0x103, 0],
    ].map(([tag, value]) => number(tag, value)),
    ...[words(0x7fe0, 0x10), Buffer.from('OB\0\0'), long(0xffffffff)],
    ...[item(0xe000), item(0xe000, jpeg), item(0xe0dd)],
  ]);
  const plain = runOnFiles('dcmdjpeg', args, file);
  return new Uint16Array(new Uint8Array(plain.subarray(-2 * width * height)).buffer);
}
