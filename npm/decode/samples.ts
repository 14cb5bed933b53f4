// Samples in another array than the decoder's own: wider, narrower, masked or signed.
import { badArgument } from '../error.js';
import type { CheckedOptions } from './options.js';

const ARRAYS = { uint8: Uint8Array, int8: Int8Array, uint16: Uint16Array, int16: Int16Array };

export type SampleArray = (typeof ARRAYS)[keyof typeof ARRAYS];

export const usualArray = (bitDepth: number): SampleArray =>
  bitDepth > 8 ? Uint16Array : Uint8Array;

export class Retyper {
  /** Undefined if the decoder's samples will do as they are. */
  static for(options: CheckedOptions, bitDepth: number): Retyper | undefined {
    const { output = 'rgba', sampleType, bitsStored, isIntoWide } = options;
    const widens = isIntoWide && output !== 'rgba' && bitDepth > 1 && bitDepth <= 8;
    const type = sampleType ?? (widens ? 'uint16' : undefined);
    if (!type && !bitsStored) return undefined;
    if (bitDepth === 1) throw badArgument('a bi-level picture takes no sampleType or bitsStored');

    const array = type ? ARRAYS[type] : usualArray(bitDepth);
    const bits = bitsStored ?? bitDepth;
    if (type && bits > 8 * array.BYTES_PER_ELEMENT) {
      throw badArgument(`sampleType '${type}' cannot hold samples of ${bits} bits`);
    }
    return new Retyper(usualArray(bitDepth), array, bits, Boolean(type?.startsWith('int')));
  }

  private band = new ArrayBuffer(0);

  private constructor(
    private readonly from: SampleArray,
    readonly array: SampleArray,
    private readonly bits: number,
    private readonly isSigned: boolean,
  ) {}

  /** Gives the rows without gaps, in bytes that the next call uses again. */
  convert(
    heap: Uint8Array,
    address: number,
    stride: number,
    samples: number,
    rows: number,
  ): Uint8Array {
    const length = samples * rows * this.array.BYTES_PER_ELEMENT;
    if (this.band.byteLength < length) this.band = new ArrayBuffer(length);
    const to = new this.array(this.band, 0, samples * rows);
    const unused = 32 - this.bits;
    const mask = this.isSigned ? -1 : 2 ** this.bits - 1;
    for (let row = 0, at = 0; row < rows; row++) {
      const from = new this.from(heap.buffer as ArrayBuffer, address + row * stride, samples);
      for (let x = 0; x < samples; x++) to[at++] = ((from[x] << unused) >> unused) & mask;
    }
    return new Uint8Array(this.band, 0, length);
  }
}
