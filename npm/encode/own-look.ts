// What a decoded image says of its orientation and profile.
import type { Look } from '../image.js';
import type { Info } from '../info.js';
import * as check from '../options/checks.js';

export interface OwnLook extends Look {
  /** What its file had. */
  source: Partial<Pick<Info, 'orientation' | 'icc'>>;
}

const checkLook = check.object<Look>(
  { orientation: check.integer(1, 8), icc: check.bytes, converted: check.boolean },
  ['orientation', 'converted'],
);

/** An object with no `info` is the caller's own, and a `look` on it may mean anything. */
export function ownLook({ look, info }: { look?: unknown; info?: Info }): OwnLook | undefined {
  if (!look || !info) return undefined;
  const { orientation, icc } = info;
  return { ...checkLook(look, 'look'), source: { orientation, icc } };
}
