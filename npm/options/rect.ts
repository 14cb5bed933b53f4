import * as check from './checks.js';

/** The sides of a picture or of a part of one. */
export interface Size {
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
}

/** A part of a picture. */
export interface Rect extends Size {
  /** Of its left edge, from 0. */
  x: number;
  /** Of its top edge, from 0. */
  y: number;
}

export const checkRect = check.object<Rect>(
  { x: check.integer(0), y: check.integer(0), width: check.integer(1), height: check.integer(1) },
  ['x', 'y', 'width', 'height'],
);
