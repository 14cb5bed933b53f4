// What a decode returns.
import type { Warning } from './error.js';
import type { Info } from './info.js';
import type { Rect } from './options/rect.js';

// An array over an unshared buffer, as ImageData and Blob want, in every version of TypeScript.
type Unshared<T extends { slice(): unknown }> = ReturnType<T['slice']>;

/** Four bytes for each pixel, as `ImageData` takes them. */
export type RgbaData = Unshared<Uint8ClampedArray>;
/** A byte for each sample of 2 to 8 bits, and two for deeper ones. 1 bit is packed as in PBM. */
export type SampleData = Unshared<Uint8Array> | Unshared<Uint16Array>;

interface SampleArrays {
  uint8: Unshared<Uint8Array>;
  int8: Unshared<Int8Array>;
  uint16: Unshared<Uint16Array>;
  int16: Unshared<Int16Array>;
}

/** The kinds of typed array that `sampleType` can ask for. */
export type SampleType = keyof SampleArrays;
type SamplesOf<T> = T extends SampleType ? SampleArrays[T] : SampleData;

/** One component of a picture, such as its brightness, at the size at which it was stored. */
export interface Plane<Data = SampleData> {
  /** In samples. */
  width: number;
  /** In samples. */
  height: number;
  /** Rows without gaps. */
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

/**
 * A decoded picture. A finished one owns its buffer, which can be transferred to another thread.
 */
export interface Image<Data = RgbaData | SampleData> {
  /** In pixels, after the options have been applied. */
  width: number;
  /** In pixels, after the options have been applied. */
  height: number;
  /** The samples of each pixel: 4 for RGBA. */
  channels: number;
  /** The bits of each sample: 8 for RGBA. */
  bitDepth: number;
  /** Rows without gaps. With `output: 'planes'`, one plane after another. */
  data: Data;
  /** With `output: 'planes'`: views of `data`. */
  planes?: Plane[];
  /** What the file says, whatever the options have done to the pixels. */
  info: Info;
  /** The orientation and the colour profile that these pixels still need. `encode` writes them. */
  look: Look;
  /** Faults of the file that still left a picture. */
  warnings: Warning[];
}

/** What `output: 'planes'` gives. */
export interface PlanarImage<Data = SampleData> extends Omit<Image<Data>, 'planes'> {
  /** One view of `data` for each component. */
  planes: Plane<Data>[];
}

/** The form of the pixels. See `DecodeOptions.output`. */
export type Output = 'rgba' | 'native' | 'planes';

/** The kind of image that an `output` and a `sampleType` give. */
export type ImageFor<O extends Output, T = undefined> = O extends 'rgba'
  ? Image<RgbaData>
  : O extends 'planes'
    ? PlanarImage<SamplesOf<T>>
    : Image<SamplesOf<T>>;

/** The unit of the file that last changed the picture. Each kind counts from 0. */
export interface Stage {
  /** A JPEG arrives in rows, in scans that each add detail, in ever larger layers, or in tiles. */
  kind: 'rows' | 'scan' | 'layer' | 'tile';
  /** Which one, from 0. */
  index: number;
}

/** A picture so far, while its file arrives. */
export interface Update<I = Image> {
  /** Its pixels are overwritten by the next update. It grows if the file gives its height late. */
  image: I;
  /** What has changed since the previous update. It may be empty. */
  dirty: Rect;
  /** The part of the file that was decoded last. */
  stage: Stage;
  /** How much of the input it took to get here. In the last update, where the image ends. */
  bytesRead: number;
  /** The image is finished. */
  done: boolean;
}
