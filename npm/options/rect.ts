import * as check from './checks.js';

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const checkRect = check.object<Rect>(
  { x: check.integer(0), y: check.integer(0), width: check.integer(1), height: check.integer(1) },
  ['x', 'y', 'width', 'height'],
);
