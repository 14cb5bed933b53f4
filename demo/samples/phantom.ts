// A test object as a CT scanner would show it, at 12 bits. Water is 1024, and air is 0.
import { seededRandom } from '../../tests/support/pictures.js';
import type { Picture } from './photos.js';

const [WIDTH, HEIGHT] = [960, 640];
const WATER = 1024;

interface Disc {
  x: number;
  y: number;
  radius: number;
  /** Added to what lies below. */
  density: number;
}

function ring(distance: number, count: number, each: (index: number) => [number, number]): Disc[] {
  return Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count - Math.PI / 2;
    const [radius, density] = each(index);
    return { x: distance * Math.cos(angle), y: distance * Math.sin(angle), radius, density };
  });
}

const DISCS: Disc[] = [
  { x: 0, y: 0, radius: 296, density: 2600 },
  { x: 0, y: 0, radius: 284, density: WATER - 2600 },
  // Rods from air to bone.
  ...ring(226, 8, (index) => [28, [-1000, -420, -120, 140, 380, 900, 1700, 2900][index]]),
  // Rods that differ from water by less than one level of an 8-bit picture.
  ...ring(140, 12, (index) => [26 - 1.7 * index, 14]),
  ...ring(62, 6, (index) => [22 - 2.6 * index, -12]),
];

export function drawPhantom(): Picture {
  const random = seededRandom(1);
  const data = new Uint16Array(WIDTH * HEIGHT).map((_, index) => {
    const [x, y] = [(index % WIDTH) - WIDTH / 2, Math.floor(index / WIDTH) - HEIGHT / 2];
    let value = 0;
    for (const disc of DISCS) {
      const inside = disc.radius - Math.sqrt((x - disc.x) ** 2 + (y - disc.y) ** 2);
      value += disc.density * Math.min(1, Math.max(0, inside / 2 + 0.5));
    }
    return value > 0 ? Math.max(0, value + 8 * (random() + random() - 1)) : 0;
  });
  return { width: WIDTH, height: HEIGHT, channels: 1, bitDepth: 12, data };
}
