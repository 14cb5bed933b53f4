// A picture header, as bindings/tools/h263.cpp gives it.
import type { Warning } from '../error.js';

export const PICTURE_TYPES = ['I', 'P', 'improved-PB', 'B', 'EI', 'EP', 'PB'] as const;

export type PictureType = (typeof PICTURE_TYPES)[number];

export interface Header {
  offset: number;
  temporalReference: number;
  /** An index of PICTURE_TYPES. */
  type: number;
  headerBits: number;
  /** Where the two high bits of the temporal reference are, or 0. */
  etrBit: number;
  /** The base layer is 1. */
  layer: number;
  /** 0 if the header leaves it as it was. */
  referenceLayer: number;
  /** The pictures just before it whose headers cannot be read. */
  unreadBefore: number;
}

export const broken = (message: string, offset: number): Warning => ({
  code: 'malformed',
  message,
  offset,
  pixelsLost: false,
});
