// The pictures that the encoder takes.
import { asBytes, kindOf } from '../bytes.js';
import { badArgument } from '../error.js';
import type { Resolution } from '../info.js';
import * as check from '../options/checks.js';
import type { Size } from '../options/rect.js';
import { ownColors, type OwnColorSpace } from './own-colors.js';
import { ownLook, ownResolution, type OwnLook } from './own-look.js';

/** A picture without its pixels. */
export interface Shape extends Size {
  /**
   * Default 4, which is RGBA unless `colorSpace` says CMYK, or 1 with a `bitDepth` of 1. JPEG takes
   * up to 255, or up to 4 if it is progressive.
   */
  channels?: number;
  /** Default 8, but 16 for an Int16Array. JPEG takes 8 or 12, or 2 to 16 if it is lossless. */
  bitDepth?: number;
}

/** A byte for each sample of 2 to 8 bits, and two for deeper ones. 1 bit is packed as in PBM. */
export type Samples = Uint8Array | Uint8ClampedArray | Uint16Array;

/** They are coded in two's complement of `bitDepth` bits, as in DICOM. */
type Signed = Int8Array | Int16Array;

/**
 * A picture whose samples are stored pixel by pixel. A JPEG has at most 65535 a side, unless it is
 * tiled.
 */
export interface InterleavedInput extends Shape {
  /** Rows without gaps, as in ImageData. Signed samples need `lossless`. */
  data: Samples | Signed;
}

/** The components as they are to be coded: no colour conversion or subsampling is done. */
export interface PlanarInput extends Shape {
  /** One for each component. Their sizes give the sampling. */
  planes: readonly (Size & {
    /** Rows without gaps. */
    data: Samples | Signed;
  })[];
}

/** What `encode` takes: an `ImageData`, a decoded image, or any object of that shape. */
export type EncodeInput = InterleavedInput | PlanarInput;

export interface Layout extends Required<Shape> {
  planes?: Size[];
  /** What the image says of its own components, where that is not the default. */
  colorSpace?: OwnColorSpace;
  /** For CMYK and YCCK, if the image says: whether 0 is full ink. */
  invertedInk?: boolean;
  look?: OwnLook;
  isSigned?: boolean;
  /** That of a decoded image's file, while it is true of the pixels. */
  resolution?: Resolution;
}

export interface Pixels {
  layout: Layout;
  /** One after another. */
  chunks: Uint8Array[];
}

type Loose = Partial<Record<keyof InterleavedInput | 'planes', unknown>>;

const checkSide = check.integer(1);

function asObject(value: unknown, name: string): Loose {
  return typeof value === 'object' && value && !asBytes(value)
    ? value
    : check.reject(name, 'an object with a width and a height', value);
}

// Other keys are let through, as a decoded Image and an ImageData have them.
export function checkShape(shape: unknown, prefix = ''): Layout {
  const given = asObject(shape, prefix.slice(0, -1) || 'image');
  const {
    width,
    height,
    channels,
    bitDepth = kindOf(given.data) === 'Int16Array' ? 16 : 8,
  } = given;
  return {
    width: checkSide(width, `${prefix}width`),
    height: checkSide(height, `${prefix}height`),
    channels: check.integer(1, 255)(channels ?? (bitDepth === 1 ? 1 : 4), `${prefix}channels`),
    bitDepth: check.integer(1, 16)(bitDepth, `${prefix}bitDepth`),
    ...ownColors(shape as object),
    look: ownLook(shape as object),
    resolution: ownResolution(shape as object),
  };
}

/** For pixels that arrive as interleaved rows. */
export function checkRowShape(shape: unknown): Layout {
  const layout = checkShape(shape);
  if ((shape as Loose).planes === undefined) return layout;
  throw badArgument('planes cannot be streamed: give them to encode()');
}

export function rowBytes({ width, channels, bitDepth }: Layout): number {
  const samples = width * channels;
  return bitDepth === 1 ? Math.ceil(samples / 8) : samples * Math.ceil(bitDepth / 8);
}

const isSigned = (data: unknown) => kindOf(data).startsWith('Int');

function toTwosComplement(data: Signed, bitDepth: number, name: string): Uint8Array {
  if (bitDepth % 8 === 0) return check.bytes(data, name);
  const half = 2 ** (bitDepth - 1);
  const coded = data.map((value, index) =>
    value >= -half && value < half
      ? value & (2 * half - 1)
      : check.reject(
          `${name}[${index}]`,
          `from ${-half} to ${half - 1} for a bitDepth of ${bitDepth}`,
          value,
        ),
  );
  return check.bytes(coded, name);
}

function checkData(data: unknown, name: string, layout: Layout): Uint8Array {
  const { width, height, channels, bitDepth } = layout;
  const kinds =
    bitDepth > 8 ? ['Uint16Array', 'Int16Array'] : ['Uint8Array', 'Uint8ClampedArray', 'Int8Array'];
  if (!kinds.includes(kindOf(data))) {
    check.reject(name, `a ${kinds[0]} for a bitDepth of ${bitDepth}`, data);
  }
  const bytes = check.bytes(data, name);
  const { length, BYTES_PER_ELEMENT } = data as Samples;
  const needed = (rowBytes(layout) * height) / BYTES_PER_ELEMENT;
  if (length !== needed) {
    const shape = `${width} x ${height} pixels with ${channels} channel${channels > 1 ? 's' : ''}`;
    throw badArgument(`${name} has a length of ${length}, but ${shape} need ${needed}`);
  }
  return isSigned(data) ? toTwosComplement(data as Signed, bitDepth, name) : bytes;
}

export function checkImage(image: unknown, prefix = ''): Pixels {
  const layout = checkShape(image, prefix);
  const { data, planes } = image as Loose;
  if (planes === undefined) {
    return {
      layout: { ...layout, isSigned: isSigned(data) },
      chunks: [checkData(data, `${prefix}data`, layout)],
    };
  }

  const checkPlane = (plane: unknown, name: string) => {
    const size = { ...checkShape(plane, `${name}.`), channels: 1, bitDepth: layout.bitDepth };
    layout.isSigned ||= isSigned((plane as Loose).data);
    return { size, bytes: checkData((plane as Loose).data, `${name}.data`, size) };
  };
  const checked = check.arrayOf(checkPlane, 1, 255)(planes, `${prefix}planes`);
  return {
    layout: { ...layout, channels: checked.length, planes: checked.map(({ size }) => size) },
    chunks: checked.map(({ bytes }) => bytes),
  };
}
