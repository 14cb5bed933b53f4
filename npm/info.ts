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

export interface Info {
  /** 'raw' is the uncompressed data that SPIFF can hold. */
  format: 'jpeg' | 'jbig' | 'fax' | 'raw';
  container: 'none' | 'jfif' | 'spiff';
  /** As stored: before `scale`, `region` and `orient`. */
  width: number;
  /** 0 while the file has not given it. */
  height: number;
  /** The number of coded components. */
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
}
