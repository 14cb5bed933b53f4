// The array that a decode fills, and where each plane lies in it.
import { badArgument } from '../error.js';
import type { Image, SampleData } from '../image.js';
import type { Size } from '../options/rect.js';
import type { SampleArray } from './samples.js';
import { Store } from './store.js';

/** PixelLayout of src/base/pixel_sink.h. */
export interface Layout extends Size {
  channels: number;
  bitDepth: number;
  provisional: boolean;
  /** Empty if the channels are interleaved. */
  planes: Size[];
  array: SampleArray;
}

interface Area extends Size {
  offset: number;
  stride: number;
  /** The rows that there is room for. */
  capacity: number;
}

export const rowSamples = ({ channels, planes }: Layout, width: number) =>
  planes.length > 0 ? width : width * channels;

export function rowBytes(layout: Layout, width: number): number {
  const samples = rowSamples(layout, width);
  return layout.bitDepth === 1 ? Math.ceil(samples / 8) : samples * layout.array.BYTES_PER_ELEMENT;
}

function borrow(into: Uint8Array, length: number, layout: Layout): Uint8Array {
  if (into.length < length) {
    const picture = `a picture of ${layout.width} x ${layout.height}`;
    throw badArgument(`into has ${into.length} bytes, but ${picture} needs ${length}`);
  }
  if (into.byteOffset % layout.array.BYTES_PER_ELEMENT !== 0) {
    throw badArgument('into must start at an even byte to hold 16-bit samples');
  }
  return into;
}

export class Picture {
  readonly areas: Area[];
  readonly store: Store;

  /**
   * Takes over the rows of `earlier`, unless its width differs. A provisional picture has room to
   * grow, and stays out of `into`, which may fit only the final height.
   */
  constructor(
    readonly layout: Layout,
    into?: Uint8Array,
    earlier?: Picture,
  ) {
    const sizes = layout.planes.length > 0 ? layout.planes : [layout];
    const previous = earlier?.layout.width === layout.width ? earlier : undefined;
    let length = 0;
    this.areas = sizes.map(({ width, height }, index) => {
      const stride = rowBytes(layout, width);
      const room = layout.provisional ? (previous?.areas[index].capacity ?? 0) : 0;
      const capacity = height <= room ? room : Math.max(height, 2 * room);
      const offset = length;
      length += stride * capacity;
      return { width, height, offset, stride, capacity };
    });

    if (into && !layout.provisional) {
      this.store = new Store(borrow(into, length, layout));
    } else if (previous?.areas.every((area, i) => area.capacity === this.areas[i].capacity)) {
      this.store = previous.store;
      return;
    } else {
      this.store = Store.allocate(length);
    }
    previous?.areas.forEach(({ offset, stride, height }, index) => {
      const kept = stride * Math.min(height, this.areas[index].height);
      this.store.write(
        previous.store.bytes.subarray(offset, offset + kept),
        this.areas[index].offset,
      );
    });
  }

  toImage(rgba: boolean): Omit<Image, 'info' | 'look' | 'warnings'> {
    const { width, height, channels, bitDepth, planes, array } = this.layout;
    const last = this.areas[this.areas.length - 1];
    const length = last.offset + last.stride * last.height;
    const { buffer, byteOffset } = this.store.bytes as Uint8Array<ArrayBuffer>;
    const samples = (offset: number, size: number) =>
      new array(buffer, byteOffset + offset, size / array.BYTES_PER_ELEMENT) as SampleData;

    const data = rgba ? new Uint8ClampedArray(buffer, byteOffset, length) : samples(0, length);
    const image = { width, height, channels, bitDepth, data };
    if (planes.length === 0) return image;
    const views = this.areas.map(({ width, height, offset, stride }) => ({
      width,
      height,
      data: samples(offset, stride * height),
    }));
    return { ...image, planes: views };
  }
}
