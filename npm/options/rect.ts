import * as check from './checks.js';

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

export const checkRect = check.object<Rect>(
  { x: check.integer(0), y: check.integer(0), width: check.integer(1), height: check.integer(1) },
  ['x', 'y', 'width', 'height'],
);
