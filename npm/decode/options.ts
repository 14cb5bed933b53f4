import { COLOR_SPACES, COLOR_TARGETS, IDCTS, OUTPUTS } from '../enums.js';
import { kindOf, type Bytes } from '../bytes.js';
import { badArgument } from '../error.js';
import type { Output, SampleType } from '../image.js';
import * as check from '../options/checks.js';
import { checkLimits, type Limits } from '../options/limits.js';
import { checkRect, type Rect } from '../options/rect.js';
import { bilevelFields, toRawFormats, type BilevelDecodeOptions } from './bilevel-options.js';
import type { RawExtras, RawSettings, Switches } from './binding.js';
import type { ColorTarget } from './color.js';

/** A box to reduce a picture into. Either side may be left out. */
export interface Fit {
  /** The most pixels across. */
  width?: number;
  /** The most pixels down. */
  height?: number;
  /**
   * A pixel's height over its width, such as 2 for a fax of standard resolution. The picture is
   * first stretched until its pixels are square. Default 1.
   */
  pixelAspect?: number;
}

/** The options of every decoding call. An unknown one, or one of the wrong type, is an error. */
export interface DecodeOptions<
  O extends Output = Output,
  T extends SampleType | undefined = undefined,
> extends BilevelDecodeOptions {
  /**
   * 'rgba' (the default): 8 bits, ready for ImageData. 'native': interleaved grey, RGB or CMYK at
   * the file's depth. 'planes': the components as coded.
   */
  output?: O;
  /** What the stored components are, whatever the file suggests. 'unknown' converts no colours. */
  colorSpace?: 'gray' | 'ycbcr' | 'rgb' | 'cmyk' | 'ycck' | 'unknown';
  /** The array of 'native' or 'planes' output. By default it is the smallest unsigned one. */
  sampleType?: T;
  /** The low bits of a sample that count. A signed one is extended from them. Default: the file's depth. */
  bitsStored?: number;
  /** Of a TIFF file, from 0. Any other file has only page 0. */
  page?: number;
  /** The shared tables of a JPEG that leaves its own out, as in TIFF or Motion JPEG. */
  tables?: Bytes;
  /** 1, 1/2, 1/4, 1/8, or less for a file with that many layers. Sizes round up. */
  scale?: number;
  /** A part of the picture that `scale` and `orient` would give. It is clipped to the picture. */
  region?: Rect;
  /**
   * 'idct0' uses the transform of H.263 Annex W in place of libjpeg's, for 8-bit JPEG at full
   * scale.
   */
  idct?: 'libjpeg' | 'idct0';
  /** Known faults of old lossless JPEG encoders, to read as they were meant. */
  quirks?: readonly ('cornell' | 'predictor-6')[];
  /** Turns the picture upright, as its EXIF, SPIFF or TIFF orientation says. Off by default. */
  orient?: boolean;
  /**
   * Reduces what `scale`, `orient` and `region` give until it fits, and keeps its shape. It never
   * enlarges. A bi-level picture becomes 8-bit grey.
   */
  fit?: Fit;
  /** Applies the ICC profile, or takes a picture with none for sRGB. CMYK becomes RGB. */
  convertTo?: ColorTarget;
  /** A profile to use in place of the file's, as when a TIFF or PDF holds it beside the stream. */
  icc?: Bytes;
  /**
   * A buffer to fill, which saves allocating one. The image's `data` is then a view of its start.
   * In a 16-bit array, 8-bit samples are widened.
   */
  into?: Bytes;
  /** Makes any warning an error. */
  strict?: boolean;
  /** What the call may cost. A server should set `maxPixels` to what it expects. */
  limits?: Limits;
  /** Stops the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface CheckedOptions extends DecodeOptions<Output, SampleType> {
  /** `into` was an array of 16-bit numbers. */
  isIntoWide?: boolean;
  tables?: Uint8Array;
  icc?: Uint8Array;
  into?: Uint8Array;
}

const shiftOf = (scale: number) => Math.round(-Math.log2(scale));

const checkScale = check.satisfying<number>(
  '1, 1/2, 1/4 or a smaller power of two',
  (scale) =>
    typeof scale === 'number' && scale <= 1 && scale >= 2 ** -31 && scale === 2 ** -shiftOf(scale),
);

const checkFields = check.object<Omit<CheckedOptions, 'isIntoWide'>>({
  output: check.oneOf(OUTPUTS),
  colorSpace: check.oneOf(['gray', 'ycbcr', 'rgb', 'cmyk', 'ycck', 'unknown']),
  sampleType: check.oneOf(['uint8', 'int8', 'uint16', 'int16']),
  bitsStored: check.integer(1, 16),
  page: check.integer(0),
  tables: check.bytes,
  scale: checkScale,
  region: checkRect,
  idct: check.oneOf(IDCTS),
  quirks: check.arrayOf(check.oneOf(['cornell', 'predictor-6'])),
  orient: check.boolean,
  fit: check.object<Fit>({
    width: check.integer(1),
    height: check.integer(1),
    pixelAspect: check.number(1 / 16, 16),
  }),
  convertTo: check.oneOf(COLOR_TARGETS),
  icc: check.bytes,
  into: check.bytes,
  ...bilevelFields,
  strict: check.boolean,
  limits: checkLimits,
  signal: check.abortSignal,
});

function checkSampleOptions(options: CheckedOptions): void {
  const { output = 'rgba', sampleType, bitsStored, scale = 1, fit, convertTo } = options;
  if (output === 'rgba') {
    throw badArgument(
      `${sampleType ? 'sampleType' : 'bitsStored'} needs output 'native' or 'planes'`,
    );
  }
  // They would mix samples before the sign or the unused bits have been dealt with.
  const mixer = fit ? 'fit' : convertTo ? 'convertTo' : scale < 1 && 'scale';
  if (mixer && (bitsStored ?? sampleType?.startsWith('int'))) {
    throw badArgument(
      `${mixer} cannot be used with ${bitsStored ? 'bitsStored' : 'signed samples'}`,
    );
  }
}

export function checkOptions(options: unknown = {}): CheckedOptions {
  const checked: CheckedOptions = checkFields(options, 'options');
  if (checked.sampleType ?? checked.bitsStored) checkSampleOptions(checked);
  if (checked.into && kindOf((options as DecodeOptions).into).endsWith('16Array')) {
    checked.isIntoWide = true;
  }
  return checked;
}

/** With 'first headers', what a later part of the file might add to them is not waited for. */
export type Purpose = 'pixels' | 'headers' | 'first headers';

export function toRawSettings(options: CheckedOptions, purpose: Purpose): RawSettings {
  const switches: Switches = [
    options.colorSpace === 'unknown',
    options.orient,
    options.strict,
    purpose !== 'pixels',
    purpose === 'first headers',
    options.quirks?.includes('cornell'),
    options.quirks?.includes('predictor-6'),
  ];
  return [
    OUTPUTS.indexOf(options.output ?? 'rgba'),
    COLOR_SPACES.indexOf(options.colorSpace ?? 'unknown'),
    shiftOf(options.scale ?? 1),
    IDCTS.indexOf(options.idct ?? 'libjpeg'),
    switches.reduce((bits, isOn, index) => (isOn ? bits | (1 << index) : bits), 0),
  ];
}

/** Undefined if there are none. */
export function toRawExtras(options: CheckedOptions): RawExtras | undefined {
  const { region, limits, fit, icc, page } = options;
  const hasFormats = options.format ?? options.fax ?? options.jbig ?? page;
  const formats = hasFormats ? Object.assign(toRawFormats(options), { page }) : undefined;
  return (region ?? limits ?? fit ?? icc ?? formats) && { region, limits, fit, icc, formats };
}
