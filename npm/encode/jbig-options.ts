// The options for encoding JBIG, and their translation to the parameters of T.82.
import { asBytes, type Bytes } from '../bytes.js';
import { badArgument } from '../error.js';
import * as check from '../options/checks.js';
import type { Layout } from './input.js';

// SEQ, ILEAVE and SMID (T.82 Table 11).
const ORDERS = {
  'plane-layer-stripe': 0,
  'layer-plane-stripe': 2,
  'layer-stripe-plane': 3,
  'stripe-plane-layer': 4,
  'plane-stripe-layer': 5,
  'stripe-layer-plane': 6,
};

/** The parameters of JBIG. The words in capitals are their names in T.82. */
export interface JbigEncodeOptions {
  /** 't85' is what fax machines read: one plane, one layer, no vertical adaptive moves. */
  profile?: 't85';
  /** How many of the top bits to keep. Default: all for grey, and 1 (black and white) for colour. */
  planes?: number;
  /** Whether several planes hold grey levels in Gray code (the default) or in binary. */
  grayCode?: boolean;
  /** Makes one plane, in which what is darker than this fraction of white is black. Default 0.5. */
  threshold?: number;

  /**
   * The rows of the coarsest layer in one stripe (L0). By default a stripe has 128 rows of the
   * picture.
   */
  stripeHeight?: number;
  /** How the loops over the stripes nest, from the outside in. By default, layer by layer. */
  order?: keyof typeof ORDERS;
  /** Writes the finest layer first (HITOLO). */
  highestLayerFirst?: boolean;
  /** Codes each stripe without those above it (SDRST). */
  resetStripes?: boolean;
  /** Puts this height in the header, and gives the true one later (VLENGTH and NEWLEN). */
  announcedHeight?: number;
  /** The coarsest layer to write (DL), for a stream that continues an earlier one. Default 0. */
  firstLayer?: number;
  /** The highest layer to write. Default `layers`. */
  lastLayer?: number;

  /** The rows that predict a pixel of the coarsest layer (LRLTWO). Default 'three-line'. */
  template?: 'three-line' | 'two-line';
  /** How far one pixel of the template may move, to follow the period of a halftone. */
  adaptiveRange?: {
    /** Up to 127 (MX). Default 8. */
    x?: number;
    /** Up to 255 (MY). Default 0. */
    y?: number;
  };
  /** Skips rows that repeat the one above (TPBON). Default true. */
  typicalPrediction?: boolean;
  /** Skips the plain areas of finer layers (TPDON). Default true. */
  differentialTypicalPrediction?: boolean;
  /**
   * Skips the pixels that a coarser layer gives away (DPON). Default true. It can also be the 1728
   * bytes of your own DPTABLE, in which a wrong prediction is an error.
   */
  deterministicPrediction?: boolean | Bytes;
  /** 4096 zeros and ones in place of T.82 Table 17. The matching DPTABLE is derived and written. */
  reductionTable?: Bytes;
  /** DPLAST: leaves out the private DPTABLE, which an earlier BIE has carried. */
  reuseTable?: boolean;
}

function table(expected: string, test: (bytes: Uint8Array) => boolean): check.Check<Uint8Array> {
  return (value, name) => {
    const bytes = asBytes(value);
    return bytes && test(bytes) ? bytes : check.reject(name, expected, value);
  };
}

const checkPredictions = table('true, false or 1728 bytes', ({ length }) => length === 1728);
export const checkLayer = check.integer(0, 255);

export const checkJbig = check.object<JbigEncodeOptions>({
  profile: check.oneOf(['t85']),
  planes: check.integer(1, 255),
  grayCode: check.boolean,
  threshold: check.number(0, 1),
  stripeHeight: check.integer(1),
  order: check.oneOf(Object.keys(ORDERS) as (keyof typeof ORDERS)[]),
  highestLayerFirst: check.boolean,
  resetStripes: check.boolean,
  announcedHeight: check.integer(1),
  firstLayer: checkLayer,
  lastLayer: checkLayer,
  template: check.oneOf(['three-line', 'two-line']),
  adaptiveRange: check.object({ x: check.integer(0, 127), y: check.integer(0, 255) }),
  typicalPrediction: check.boolean,
  differentialTypicalPrediction: check.boolean,
  deterministicPrediction: (value, name) =>
    typeof value === 'boolean' ? value : checkPredictions(value, name),
  reductionTable: table(
    '4096 bytes of 0 or 1',
    (bytes) => bytes.length === 4096 && bytes.every((colour) => colour < 2),
  ),
  reuseTable: check.boolean,
});

function checkFaxProfile(layers: number, planes: number, jbig: JbigEncodeOptions): void {
  const departures = {
    layers: layers > 0,
    'jbig.planes': planes > 1,
    'jbig.adaptiveRange.y': jbig.adaptiveRange?.y,
    'jbig.order': jbig.order && ORDERS[jbig.order],
    'jbig.highestLayerFirst': jbig.highestLayerFirst,
  };
  const [name] = Object.entries(departures).find(([, departs]) => departs) ?? [];
  if (name) throw badArgument(`${name} cannot be used with jbig.profile: 't85'`);
}

/** The keys that bindings/encoder/bilevel_options.cpp reads. */
export function toRawJbig(layout: Layout, layers: number, jbig: JbigEncodeOptions) {
  const isGray = layout.channels === 1 && jbig.threshold === undefined && !jbig.profile;
  const apart = layout.bitDepth === 1 ? layout.planes?.length : undefined;
  const planes = jbig.planes ?? apart ?? (isGray ? layout.bitDepth : 1);
  if (planes > 1 && jbig.threshold !== undefined) {
    throw badArgument('jbig.threshold cannot be used with more than one of jbig.planes');
  }
  if (jbig.profile) checkFaxProfile(layers, planes, jbig);

  const { deterministicPrediction: prediction, adaptiveRange } = jbig;
  return {
    ...jbig,
    layers,
    planes,
    order: jbig.order && ORDERS[jbig.order],
    twoLines: jbig.template === 'two-line',
    maxOffsetX: adaptiveRange?.x,
    maxOffsetY: adaptiveRange?.y,
    deterministic: prediction !== false,
    predictionTable: asBytes(prediction),
  };
}
