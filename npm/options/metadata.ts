// What a file carries beside its picture.
import { asBytes, type Bytes } from '../bytes.js';
import { CONTAINERS, UNITS } from '../enums.js';
import type { Resolution } from '../info.js';
import * as check from './checks.js';

export interface MetadataOptions {
  /** By default a JPEG is JFIF wherever JFIF allows its colour space. */
  container?: 'jfif' | 'spiff' | 'none';
  icc?: Bytes;
  /** From its TIFF header on, or from "Exif". */
  exif?: Bytes;
  /** The unit is 'inch' by default. */
  resolution?: Omit<Resolution, 'unit'> & Partial<Resolution>;
  /** Strings are written as UTF-8. */
  comments?: readonly (string | Bytes)[];
}

const checkDensity = check.number(2 ** -16, 65535);

export const metadataFields: check.Fields<MetadataOptions> = {
  container: check.oneOf(CONTAINERS),
  icc: check.bytes,
  exif: check.bytes,
  resolution: check.object({ x: checkDensity, y: checkDensity, unit: check.oneOf(UNITS) }, [
    'x',
    'y',
  ]),
  comments: check.arrayOf((value, name) =>
    typeof value === 'string'
      ? new TextEncoder().encode(value)
      : (asBytes(value) ?? check.reject(name, 'a string or bytes', value)),
  ),
};

export const toRawResolution = (resolution: MetadataOptions['resolution']) =>
  resolution && { ...resolution, unit: UNITS.indexOf(resolution.unit ?? 'inch') };

export function toRawHeader({
  container,
  icc,
  exif,
  resolution,
  comments,
}: MetadataOptions): object {
  return {
    container: container && CONTAINERS.indexOf(container),
    resolution: toRawResolution(resolution),
    icc,
    exif,
    comments,
  };
}
