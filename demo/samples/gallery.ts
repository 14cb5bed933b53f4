// The files of the gallery, a thumbnail of each, and the photos for the race and for shrinking.
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import sharp from 'sharp';
import { decode, encode, encodeComposite, encodePages } from 'stillcodec';
import { fromRoot } from '../../scripts/process.js';
import { EXTRAS, SAMPLES, type SampleName } from '../catalog.js';
import { filesIn, Stamp } from '../stamp.js';
import { drawDocument } from './document.js';
import { drawFax, FAX_RESOLUTION } from './fax.js';
import { drawJulia, SPIRAL } from './julia.js';
import { drawPhantom } from './phantom.js';
import { creditsFor, hasPhotos, photo } from './photos.js';

const SIZE = { width: 1440, height: 960 };
const THUMBNAIL = { width: 288, height: 192 };

/** High on the fig, and falling with the distance from it. */
function qualityMap() {
  const [width, height] = [SIZE.width / 16, SIZE.height / 16];
  const data = new Uint8Array(width * height).map((_, index) => {
    const distance = Math.hypot((index % width) - 0.56 * width, index / width - 0.53 * height);
    return Math.max(2, Math.min(80, 80 - 16 * (distance - 13)));
  });
  return { width, height, data };
}

async function composite(): Promise<Uint8Array> {
  const inset = { width: 432, height: 288 };
  const tiles = [
    { image: await photo('dandelion', { width: 720, height: 480 }), x: 0, y: 0, scale: 2 },
    { image: await photo('sunset', inset), x: 912, y: 72, options: { progressive: true } },
    { image: await photo('fig', inset), x: 768, y: 320, options: { arithmetic: true } },
    { image: await photo('brushes', inset), x: 960, y: 600, options: { hierarchical: 2 } },
  ];
  const entries = [
    { type: 'title', text: 'Four tiles, four processes' },
    { type: 'creator', text: 'stillcodec' },
  ] as const;
  const comments = creditsFor('dandelion', 'sunset', 'fig', 'brushes');
  return encodeComposite({ ...SIZE, tiles }, { quality: 85, comments, spiff: { entries } });
}

const RECIPES: Record<SampleName, () => Promise<Uint8Array>> = {
  progressive: async () =>
    encode(await photo('mountains', SIZE), {
      progressive: true,
      quality: 85,
      comments: creditsFor('mountains'),
    }),
  hierarchical: async () =>
    encode(await photo('brushes', SIZE), {
      hierarchical: 5,
      quality: 85,
      comments: creditsFor('brushes'),
    }),
  fax: async () => encodePages(await drawFax(), { resolution: FAX_RESOLUTION }),
  layers: async () =>
    encode(await drawDocument(), { format: 'jbig', layers: 4, comments: creditsFor('fig') }),
  refined: async () =>
    encode(await photo('stream', SIZE), {
      hierarchical: [16, 8, 4, 2, 1].map((reduction) => ({
        reduction,
        regions: reduction < 8 ? [{ x: 512, y: 256, width: 512, height: 512 }] : undefined,
      })),
      quality: 85,
      comments: creditsFor('stream'),
    }),
  variable: async () =>
    encode(await photo('fig', SIZE), { qualityMap: qualityMap(), comments: creditsFor('fig') }),
  deep: () => encode(drawPhantom(), { lossless: true, predictor: 7 }),
  composite,
  // Only for its thumbnail.
  pyramid() {
    const view = { width: 1024, height: 640, ...SPIRAL };
    return encode({ ...view, channels: 3, data: Buffer.concat([...drawJulia(view)]) });
  },
};

/** As a phone stores an upright photo: on its side, in Display P3. */
async function phonePhoto(): Promise<Uint8Array> {
  const { data, width, height } = await photo('brushes', { width: 1536, height: 2048 });
  const upright = sharp(data, { raw: { width, height, channels: 3 } });
  const stored = upright.rotate(270).withMetadata({ orientation: 6 }).withIccProfile('p3');
  return stored.jpeg({ quality: 95 }).toBuffer();
}

const EXTRA_RECIPES = {
  [EXTRAS.baseline]: async () =>
    encode(await photo('mountains', SIZE), { quality: 85, comments: creditsFor('mountains') }),
  [EXTRAS.phone]: phonePhoto,
};

async function thumbnailOf(file: Uint8Array): Promise<Uint8Array> {
  const { width, height, data } = await decode(file);
  const small = sharp(data, { raw: { width, height, channels: 4 } });
  const pixels = await small
    .resize({ ...THUMBNAIL, position: 'top' })
    .raw()
    .toBuffer();
  return encode({ ...THUMBNAIL, data: pixels }, { quality: 82 });
}

export async function makeGallery(folder: string): Promise<void> {
  const names = Object.keys(SAMPLES) as SampleName[];
  const fileOf = (name: SampleName) => path.join(folder, SAMPLES[name].file);
  const thumbnailFileOf = (name: SampleName) => path.join(folder, `${name}-small.jpg`);
  const kept = names.filter((name) => name !== 'pyramid');
  const extras = Object.keys(EXTRA_RECIPES).map((name) => path.join(folder, name));
  const outputs = [...kept.map(fileOf), ...names.map(thumbnailFileOf), ...extras];
  const sources = [...filesIn('demo/samples'), fromRoot('dist/encoder.wasm')];
  const stamp = new Stamp(outputs, sources, hasPhotos);
  if (stamp.isFresh) return;

  for (const [name, make] of Object.entries(EXTRA_RECIPES)) {
    await writeFile(path.join(folder, name), await make());
  }
  for (const name of names) {
    const file = await RECIPES[name]();
    if (name !== 'pyramid') await writeFile(fileOf(name), file);
    await writeFile(thumbnailFileOf(name), await thumbnailOf(file));
  }
  stamp.renew();
}
