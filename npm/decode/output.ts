// The script's half of bindings/decoder/script_sink.h: it copies bands out of the heap.
import { badArgument, StillcodecError } from '../error.js';
import type { Rect, Size } from '../options/rect.js';
import type { Instance } from '../wasm/module.js';
import type { CheckedOptions } from './options.js';
import { Picture, rowBytes, rowSamples } from './picture.js';
import { Retyper, usualArray } from './samples.js';

// Below this, a loop is quicker than making a view of each row for set().
const NARROW_ROW_BYTES = 160;

interface Rows {
  bytes: Uint8Array;
  start: number;
  stride: number;
}

function copyNarrowRows(from: Rows, to: Rows, length: number, count: number): void {
  const source = new DataView(from.bytes.buffer, from.bytes.byteOffset + from.start);
  const target = new DataView(to.bytes.buffer, to.bytes.byteOffset + to.start);
  for (let row = 0; row < count; row++) {
    const read = row * from.stride;
    const written = row * to.stride;
    let x = 0;
    for (; x + 4 <= length; x += 4) {
      target.setInt32(written + x, source.getInt32(read + x, true), true);
    }
    for (; x < length; x++) target.setUint8(written + x, source.getUint8(read + x));
  }
}

function copyRows(from: Rows, to: Rows, length: number, count: number): void {
  if (length < NARROW_ROW_BYTES) {
    copyNarrowRows(from, to, length, count);
  } else {
    for (let row = 0; row < count; row++) {
      const start = from.start + row * from.stride;
      to.bytes.set(from.bytes.subarray(start, start + length), to.start + row * to.stride);
    }
  }
}

/** WebAssembly calls configure() and write(). They never throw: they return false. */
export class Output {
  picture?: Picture;
  /** Why a call returned false. */
  failure?: StillcodecError;
  private retyper?: Retyper;
  private left = Infinity;
  private top = Infinity;
  private right = 0;
  private bottom = 0;

  constructor(
    private readonly instance: Instance<unknown>,
    private readonly options: CheckedOptions,
  ) {}

  configure(
    width: number,
    height: number,
    channels: number,
    bitDepth: number,
    provisional: boolean,
    planesAddress: number,
    planeCount: number,
  ): boolean {
    const planes: Size[] = [];
    for (let index = 0; index < planeCount; index++) {
      const size = new Uint32Array(this.instance.heap.buffer, planesAddress + 8 * index, 2);
      planes.push({ width: size[0], height: size[1] });
    }
    try {
      this.retyper = Retyper.for(this.options, bitDepth);
      const array = this.retyper?.array ?? usualArray(bitDepth);
      const layout = { width, height, channels, bitDepth, provisional, planes, array };
      this.picture = new Picture(layout, this.options.into, this.picture);
      return true;
    } catch (error) {
      return this.refuse(error);
    }
  }

  write(
    x: number,
    y: number,
    width: number,
    height: number,
    address: number,
    stride: number,
    plane: number,
  ): boolean {
    if (width === 0 || height === 0) return true;
    const { layout, areas, store } = this.picture as Picture;
    const area = areas[plane];
    const start = area.offset + y * area.stride + rowBytes(layout, x);
    const { heap } = this.instance;
    const length = rowBytes(layout, width);
    try {
      const retyped = this.retyper?.convert(
        heap,
        address,
        stride,
        rowSamples(layout, width),
        height,
      );
      const from = retyped
        ? { bytes: retyped, start: 0, stride: length }
        : { bytes: heap, start: address, stride };
      if (from.stride === length && area.stride === length) {
        store.write(from.bytes.subarray(from.start, from.start + length * height), start);
      } else {
        copyRows(from, { bytes: store.bytes, start, stride: area.stride }, length, height);
      }
    } catch (error) {
      return this.refuse(error);
    }

    // A subsampled plane changes a larger part of the picture.
    const across = layout.width / area.width;
    const down = layout.height / area.height;
    this.left = Math.min(this.left, Math.floor(x * across));
    this.top = Math.min(this.top, Math.floor(y * down));
    this.right = Math.max(this.right, Math.ceil((x + width) * across));
    this.bottom = Math.max(this.bottom, Math.ceil((y + height) * down));
    return true;
  }

  /** What has been written since the last call. */
  takeDirty(): Rect {
    const { left: x, top: y } = this;
    const width = Math.min(this.right, this.picture?.layout.width ?? 0) - x;
    const height = Math.min(this.bottom, this.picture?.layout.height ?? 0) - y;
    this.left = this.top = Infinity;
    this.right = this.bottom = 0;
    return width > 0 && height > 0 ? { x, y, width, height } : { x: 0, y: 0, width: 0, height: 0 };
  }

  private refuse(error: unknown): false {
    this.failure =
      error instanceof StillcodecError
        ? error
        : badArgument('the buffer of an unfinished image was transferred or shrunk');
    return false;
  }
}
