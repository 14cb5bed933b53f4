// The large sample. Every release opens what an earlier one wrote, so a new encoder leaves it be.
import { createWriteStream } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { encodeStream } from 'stillcodec';
import { PYRAMID_SIZE, SAMPLES } from '../catalog.js';
import { Stamp } from '../stamp.js';
import { drawJulia, SPIRAL } from './julia.js';

export async function makePyramid(folder: string): Promise<void> {
  const file = path.join(folder, SAMPLES.pyramid.file);
  const recipes = [import.meta.filename, path.join(import.meta.dirname, 'julia.ts')];
  const stamp = new Stamp([file], recipes, PYRAMID_SIZE);
  if (stamp.isFresh) return;

  console.error(
    'Drawing a picture of 262 megapixels. That takes up to a minute, the first time only.',
  );
  const rows = drawJulia({ ...PYRAMID_SIZE, ...SPIRAL });
  const chunks = encodeStream({ ...PYRAMID_SIZE, channels: 3 }, rows, {
    quality: 85,
    tiling: { type: 'pyramidal' },
    spiff: { entries: [{ type: 'title', text: 'A Julia set' }] },
  });
  const unfinished = `${file}.${process.pid}.part`;
  await pipeline(chunks, createWriteStream(unfinished));
  await rename(unfinished, file);
  stamp.renew();
}
