// The photographs of Debian's lomiri-wallpapers-16.04. Without it, drawings take their place.
import { existsSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import type { Size } from 'stillcodec';
import { drawJulia, SPIRAL } from './julia.js';

const FOLDER = '/usr/share/backgrounds';

const BY = (author: string) => `${author}, CC BY 4.0`;

const PHOTOS = {
  mountains: { file: 'picosdeeuropa_by_Aitzol_Berasategi.jpg', credit: BY('Aitzol Berasategi') },
  stream: { file: 'life_by_Aitzol_Berasategi.jpg', credit: BY('Aitzol Berasategi') },
  sunset: { file: 'sunset_by_Aitzol_Berasategi.jpg', credit: BY('Aitzol Berasategi') },
  brushes: { file: 'Picture_1A_by_freespace.jpg', credit: BY('Trevor "Freespace"') },
  fig: { file: 'Picture_0B_by_freespace.jpg', credit: BY('Trevor "Freespace"') },
  dandelion: { file: 'seeding_by_Clements_Engelhardt.jpg', credit: 'Clemens Engelhardt, CC0' },
};

export type PhotoName = keyof typeof PHOTOS;

export interface Picture extends Size {
  channels: number;
  bitDepth?: number;
  data: Uint8Array | Uint16Array;
}

export const hasPhotos = Object.values(PHOTOS).every(({ file }) =>
  existsSync(path.join(FOLDER, file)),
);

/** For the comments of a file that shows these photographs. */
export function creditsFor(...names: PhotoName[]): string[] {
  const credits = new Set(hasPhotos ? names.map((name) => PHOTOS[name].credit) : []);
  return [...credits].map((credit) => `Photograph: ${credit}. Cropped and resized.`);
}

/** RGB, cropped to fill the size. Both sides are multiples of 16. */
export async function photo(name: PhotoName, size: Size): Promise<Picture> {
  if (!hasPhotos) {
    const turn = Object.keys(PHOTOS).indexOf(name);
    const view = { ...size, ...SPIRAL, span: 1.6 / 1.7 ** turn };
    return { ...size, channels: 3, data: Buffer.concat([...drawJulia(view)]) };
  }
  const image = sharp(path.join(FOLDER, PHOTOS[name].file)).resize(size.width, size.height);
  return { ...size, channels: 3, data: await image.removeAlpha().raw().toBuffer() };
}
