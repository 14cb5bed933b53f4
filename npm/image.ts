// What a decode returns.
import type { Warning } from './error.js';
import type { Info } from './info.js';
import type { Rect } from './options/rect.js';

// An array over an unshared buffer, as ImageData and Blob want, in every version of TypeScript.
type Unshared<T extends { slice(): unknown }> = ReturnType<T['slice']>;

export type RgbaData = Unshared<Uint8ClampedArray>;
/** A byte for each sample of 2 to 8 bits, and two for deeper ones. 1 bit is packed as in PBM. */
export type SampleData = Unshared<Uint8Array> | Unshared<Uint16Array>;

interface SampleArrays {
  uint8: Unshared<Uint8Array>;
  int8: Unshared<Int8Array>;
  uint16: Unshared<Uint16Array>;
  int16: Unshared<Int16Array>;
}

export type SampleType = keyof SampleArrays;
type SamplesOf<T> = T extends SampleType ? SampleArrays[T] : SampleData;

export interface Plane<Data = SampleData> {
  width: number;
  height: number;
  data: Data;
}

/** What it takes to show the pixels rightly. encode() writes this much, and no other metadata. */
export interface Look {
  /** The turn that they still need, numbered as in EXIF. It is 1 after `orient`. */
  orientation: number;
  /** The profile that describes them. Without one they are sRGB. */
  icc?: Uint8Array;
  /** They have been converted from the colours that the file has. */
  converted: boolean;
}

export interface Image<Data = RgbaData | SampleData> {
  width: number;
  height: number;
  channels: number;
  bitDepth: number;
  /** Rows without gaps. With `output: 'planes'`, one plane after another. */
  data: Data;
  /** With `output: 'planes'`: views of `data`. */
  planes?: Plane[];
  info: Info;
  look: Look;
  warnings: Warning[];
}

export interface PlanarImage<Data = SampleData> extends Omit<Image<Data>, 'planes'> {
  planes: Plane<Data>[];
}

export type Output = 'rgba' | 'native' | 'planes';

/** The kind of image that an `output` and a `sampleType` give. */
export type ImageFor<O extends Output, T = undefined> = O extends 'rgba'
  ? Image<RgbaData>
  : O extends 'planes'
    ? PlanarImage<SamplesOf<T>>
    : Image<SamplesOf<T>>;

/** The unit of the file that last changed the picture. Each kind counts from 0. */
export interface Stage {
  kind: 'rows' | 'scan' | 'layer' | 'tile';
  index: number;
}

export interface Update<I = Image> {
  /** Its pixels are overwritten by the next update. It grows if the file gives its height late. */
  image: I;
  /** What has changed since the previous update. It may be empty. */
  dirty: Rect;
  stage: Stage;
  bytesRead: number;
  /** The image is finished. */
  done: boolean;
}
