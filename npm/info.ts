// What the headers of a file say about its picture, whatever was asked of the decoder.
import type { COLOR_SPACES } from './enums.js';
import type { SpiffEntry } from './spiff/entry.js';

/** What the stored components mean. 'ycbcr' is brightness and two colour differences. */
export type ColorSpace = (typeof COLOR_SPACES)[number];

/**
 * How finely a component is stored, relative to the others. A usual photo has 2 × 2 for its
 * brightness, and 1 × 1 for each of its two colour components.
 */
export interface Sampling {
  /** 1 to 4. */
  horizontal: number;
  /** 1 to 4. */
  vertical: number;
}

/** Pixels in a unit of length. With 'aspect', only the ratio of x to y has a meaning. */
export interface Resolution {
  /** Pixels in one unit, across. */
  x: number;
  /** Pixels in one unit, down. */
  y: number;
  /** With 'aspect', only the ratio of `x` and `y` has a meaning. */
  unit: 'aspect' | 'inch' | 'centimeter';
}

/** How a picture is cut into tiles. */
export interface Tiling {
  /** One grid of tiles, a grid for each of several sizes, or tiles placed freely. */
  type: 'simple' | 'pyramidal' | 'composite';
  /** In pixels, or 0 for composite tiling, whose tiles differ. */
  tileWidth: number;
  /** In pixels, or 0 for composite tiling. */
  tileHeight: number;
}

/** The numbers of a SPIFF header (T.84 F.2.1), and its directory. */
export interface SpiffInfo {
  /** 0x100 for 1.0. */
  version: number;
  /** 0 for none, 1 base, 2 progressive, 3 bi-level fax, 4 colour fax. */
  profile: number;
  /** The header's own number. `Info.colorSpace` has its name. */
  colorSpace: number;
  /** 0 none, 1 MH, 2 MR, 3 MMR, 4 JBIG, 5 JPEG. */
  compression: number;
  /** The metadata, in the order of the file. Those that are stored after the image come last. */
  entries: SpiffEntry[];
}

/** How a page of a TIFF file is stored. */
export interface TiffInfo {
  /** 'mh', 'g3' and 'g4' are the codes of fax. */
  compression:
    'none' | 'packbits' | 'lzw' | 'deflate' | 'mh' | 'g3' | 'g4' | 'jbig' | 'jpeg' | 'old-jpeg';
  /** What the stored samples mean. */
  photometric: 'white-is-zero' | 'black-is-zero' | 'rgb' | 'palette' | 'cmyk' | 'ycbcr';
  /** The file has offsets of 64 bits. */
  bigTiff: boolean;
}

/** What the headers of a file say. */
export interface Info {
  /** 'raw' is plain samples, as SPIFF can hold them, and TIFF also in PackBits, LZW or Deflate. */
  format: 'jpeg' | 'jbig' | 'fax' | 'raw';
  /** The wrapping around the coded picture. 'jfif' is that of an ordinary JPEG. */
  container: 'none' | 'jfif' | 'spiff' | 'tiff';
  /** As stored: before `scale`, `region` and `orient`. */
  width: number;
  /** 0 while the file has not given it. */
  height: number;
  /** The number of coded components. Of a TIFF, the channels of 'native' output. */
  channels: number;
  /** The bits of each stored sample. */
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
  /**
   * JPEG only: which of the 29 ways of coding it uses, as T.83 numbers them. Browsers open 1, 2, 6
   * and 10.
   */
  process?: number;
  /** JPEG only: the whole picture comes several times, each time with more detail. */
  progressive?: boolean;
  /** JPEG only: the samples are exact. */
  lossless?: boolean;
  /** JPEG only: it has arithmetic coding, which is smaller than the usual Huffman coding. */
  arithmetic?: boolean;
  /** JPEG only: it holds several sizes, each coded as its difference from the one before. */
  hierarchical?: boolean;
  /** From SPIFF, TIFF or JFIF, or from EXIF where those give none. */
  resolution?: Resolution;
  /** Present if the picture is stored in tiles. */
  tiling?: Tiling;
  /** The colour profile. */
  icc?: Uint8Array;
  /** From its TIFF header on. */
  exif?: Uint8Array;
  /** One packet of XML, which includes any extended XMP. */
  xmp?: Uint8Array;
  /** The IPTC records, without the Photoshop resource that holds them. */
  iptc?: Uint8Array;
  /** Read as UTF-8 where they are valid as that, else as Latin-1. */
  comments: string[];
  /** The header and the metadata of a SPIFF file. */
  spiff?: SpiffInfo;
  /** TIFF only: how the page is stored. All but `pages` describes the page that was asked for. */
  tiff?: TiffInfo;
  /** Without reduced copies, masks and thumbnails. Until the end, those that have been seen. */
  pages?: number;
  /** The last channel is opacity. The others are not multiplied by it. */
  alpha?: boolean;
}
