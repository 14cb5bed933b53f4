// What a decoded image says of its orientation, profile and resolution.
import type { Image, Look } from '../image.js';
import type { Info, Resolution } from '../info.js';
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

/** A picture of another size than its file's may have been reduced, and so has none. */
export function ownResolution({
  width,
  height,
  info,
  look,
}: Partial<Image>): Resolution | undefined {
  const resolution = info?.resolution;
  if (!resolution || !look || Math.max(resolution.x, resolution.y) > 65535) return undefined;
  const isTurned = look.orientation === 1 && info.orientation > 4;
  const [across, down] = isTurned ? [height, width] : [width, height];
  if (across !== info.width || down !== info.height) return undefined;
  return isTurned ? { ...resolution, x: resolution.y, y: resolution.x } : resolution;
}
