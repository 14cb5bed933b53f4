// What the headers of a file say about its picture, whatever was asked of the decoder.
import type { COLOR_SPACES } from './enums.js';
import type { SpiffEntry } from './spiff/entry.js';

export type ColorSpace = (typeof COLOR_SPACES)[number];

export interface Sampling {
  horizontal: number;
  vertical: number;
}

/** Pixels in a unit of length. With 'aspect', only the ratio of x to y has a meaning. */
export interface Resolution {
  x: number;
  y: number;
  unit: 'aspect' | 'inch' | 'centimeter';
}

export interface Tiling {
  type: 'simple' | 'pyramidal' | 'composite';
  /** Both are 0 for composite tiling, whose tiles differ. */
  tileWidth: number;
  tileHeight: number;
}

/** The numbers of a SPIFF header (T.84 F.2.1), and its directory. */
export interface SpiffInfo {
  version: number;
  profile: number;
  colorSpace: number;
  compression: number;
  entries: SpiffEntry[];
}

/** How a page of a TIFF file is stored. */
export interface TiffInfo {
  compression:
    'none' | 'packbits' | 'lzw' | 'deflate' | 'mh' | 'g3' | 'g4' | 'jbig' | 'jpeg' | 'old-jpeg';
  photometric: 'white-is-zero' | 'black-is-zero' | 'rgb' | 'palette' | 'cmyk' | 'ycbcr';
  bigTiff: boolean;
}

export interface Info {
  /** 'raw' is plain samples, as SPIFF can hold them, and TIFF also in PackBits, LZW or Deflate. */
  format: 'jpeg' | 'jbig' | 'fax' | 'raw';
  container: 'none' | 'jfif' | 'spiff' | 'tiff';
  /** As stored: before `scale`, `region` and `orient`. */
  width: number;
  /** 0 while the file has not given it. */
  height: number;
  /** The number of coded components. Of a TIFF, the channels of 'native' output. */
  channels: number;
  bitDepth: number;
  /** One for each component. */
  sampling: Sampling[];
  /** Of the coded components. */
  colorSpace: ColorSpace;
  /** CMYK or YCCK as Adobe writes it: in 'native' output, 0 is full ink. */
  invertedInk: boolean;
  /** 1 to 8, numbered as in EXIF. */
  orientation: number;
  /** Resolutions in the file: JBIG layers, hierarchical stages or pyramid levels. */
  layers: number;
  /** Of a JBIG file that has more planes than the `bitDepth` that are decoded. */
  bitPlanes?: number;
  /** JPEG only, like the next four: the number of the coding process in T.83, 1 to 29. */
  process?: number;
  progressive?: boolean;
  lossless?: boolean;
  arithmetic?: boolean;
  hierarchical?: boolean;
  resolution?: Resolution;
  tiling?: Tiling;
  icc?: Uint8Array;
  /** From its TIFF header on. */
  exif?: Uint8Array;
  /** One packet of XML, which includes any extended XMP. */
  xmp?: Uint8Array;
  /** The IPTC records, without the Photoshop resource that holds them. */
  iptc?: Uint8Array;
  /** Read as UTF-8 where they are valid as that, else as Latin-1. */
  comments: string[];
  spiff?: SpiffInfo;
  /** TIFF only, like the next two. All else here is of the page that was asked for. */
  tiff?: TiffInfo;
  /** Without reduced copies, masks and thumbnails. Until the end, those that have been seen. */
  pages?: number;
  /** The last channel is opacity. The others are not multiplied by it. */
  alpha?: boolean;
}
