// What a file carries beside its picture.
import { asBytes, type Bytes } from '../bytes.js';
import { CONTAINERS, UNITS } from '../enums.js';
import type { Resolution } from '../info.js';
import * as check from './checks.js';
import { encodeUtf8 } from '../text.js';

export interface MetadataOptions {
  /** By default a JPEG is JFIF wherever JFIF allows its colour space. */
  container?: 'jfif' | 'spiff' | 'tiff' | 'none';
  /**
   * A colour profile of up to 16 MB. By default, the one that a decoded image needs. Null writes
   * none.
   */
  icc?: Bytes | null;
  /**
   * From its TIFF header on, or from "Exif". By default, the orientation that a decoded image needs
   * and nothing else. Null writes none. More than 65527 bytes take several segments, which ExifTool
   * joins but most programs do not.
   */
  exif?: Bytes | null;
  /** A packet of XML, of any length. */
  xmp?: Bytes;
  /** IPTC records, or Photoshop resources that hold them. */
  iptc?: Bytes;
  /**
   * The unit is 'inch' by default. An aspect of 1:1 counts as none. JFIF holds only whole numbers,
   * and none for RGB: use SPIFF for those.
   */
  resolution?: Omit<Resolution, 'unit'> & Partial<Resolution>;
  /** Up to 65533 bytes each. Strings are written as UTF-8. */
  comments?: readonly (string | Bytes)[];
}

/** The options, with what a decoded image adds to them. See HeaderOptions in the encoder. */
export interface Header extends MetadataOptions {
  orientation?: number;
  upright?: { turn: number; width: number; height: number };
}

const bytesOrNull = (value: unknown, name: string) =>
  value === null ? null : check.bytes(value, name);

const checkDensity = check.number(2 ** -16, 65535);

export const metadataFields: check.Fields<MetadataOptions> = {
  container: check.oneOf(CONTAINERS),
  icc: bytesOrNull,
  exif: bytesOrNull,
  xmp: check.bytes,
  iptc: check.bytes,
  resolution: check.object({ x: checkDensity, y: checkDensity, unit: check.oneOf(UNITS) }, [
    'x',
    'y',
  ]),
  comments: check.arrayOf((value, name) =>
    typeof value === 'string'
      ? encodeUtf8(value)
      : (asBytes(value) ?? check.reject(name, 'a string or bytes', value)),
  ),
};

export const toRawResolution = (resolution: MetadataOptions['resolution']) =>
  resolution && { ...resolution, unit: UNITS.indexOf(resolution.unit ?? 'inch') };

export function toRawHeader(header: Header): object {
  const { container, icc, exif, xmp, iptc, resolution, comments, orientation, upright } = header;
  return {
    container: container && CONTAINERS.indexOf(container),
    resolution: toRawResolution(resolution),
    icc: icc ?? undefined,
    exif: exif ?? undefined,
    xmp,
    iptc,
    comments,
    orientation,
    upright,
  };
}
