// Other JPEG encoders, each given RGB where it takes that, and set to the same plain coding.
import { readFileSync } from 'node:fs';
import type { Picture } from '../../tests/support/pictures.js';
import type { Peer, PeerKind } from '../harness/rows.js';
import { loadSharp, loadVips, once, require } from './load.js';

export interface Coding {
  quality: number;
  subsampled: boolean;
  progressive: boolean;
}

/** One photo in both layouts. */
export interface Photo {
  rgb: Picture;
  rgba: Picture;
}

type Encode = (photo: Photo, coding: Coding) => unknown;

interface CornerstoneEncoder {
  getDecodedBuffer(frame: object): Uint8Array;
  setQuality(quality: number): void;
  setProgressive(progressive: number): void;
  setSubSampling(subsampling: number): void;
  encode(): void;
  getEncodedBuffer(): Uint8Array;
}

const cornerstone = once(async (): Promise<Encode> => {
  const create = require('@cornerstonejs/codec-libjpeg-turbo-8bit/wasmjs') as () => Promise<{
    JPEGEncoder: new () => CornerstoneEncoder;
  }>;
  const encoder = new (await create()).JPEGEncoder();
  return ({ rgb: { width, height, data } }, { quality, subsampled, progressive }) => {
    const frame = { width, height, bitsPerSample: 8, componentCount: 3, isSigned: false };
    encoder.getDecodedBuffer(frame).set(data);
    encoder.setQuality(quality);
    encoder.setProgressive(Number(progressive));
    encoder.setSubSampling(subsampled ? 2 : 0);
    encoder.encode();
    return encoder.getEncodedBuffer().slice();
  };
});

const jsquash = once(async (): Promise<Encode> => {
  const { init, default: encode } = await import('@jsquash/jpeg/encode.js');
  const binary = readFileSync(require.resolve('@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm'));
  await (init as (module: WebAssembly.Module) => Promise<void>)(new WebAssembly.Module(binary));
  return ({ rgba }, { quality, subsampled, progressive }) =>
    encode(rgba as unknown as ImageData, {
      quality,
      progressive,
      baseline: !progressive,
      optimize_coding: progressive,
      quant_table: 0,
      auto_subsample: false,
      chroma_subsample: subsampled ? 2 : 1,
    });
});

async function wasmVips(): Promise<Encode> {
  const vips = await loadVips();
  return ({ rgb: { width, height, data } }, { quality, subsampled, progressive }) => {
    const image = vips.Image.newFromMemory(data, width, height, 3, vips.BandFormat.uchar);
    const subsample_mode = subsampled ? 'on' : 'off';
    const file = image.jpegsaveBuffer({ Q: quality, interlace: progressive, subsample_mode });
    image.delete();
    return file;
  };
}

async function sharp(): Promise<Encode> {
  const open = await loadSharp();
  return ({ rgb: { width, height, data } }, { quality, subsampled, progressive }) => {
    const chromaSubsampling = subsampled ? '4:2:0' : '4:4:4';
    return open(data, { raw: { width, height, channels: 3 } })
      .jpeg({ quality, progressive, chromaSubsampling, optimiseCoding: progressive })
      .toBuffer();
  };
}

/** With all that it does to make a file small: progressive, in 4:2:0. */
export async function mozjpeg({ width, height, data }: Picture, quality: number): Promise<Buffer> {
  const open = await loadSharp();
  return open(data, { raw: { width, height, channels: 3 } })
    .jpeg({ quality, mozjpeg: true })
    .toBuffer();
}

const ENCODERS: [string, PeerKind, () => Promise<Encode>][] = [
  ['Cornerstone', 'wasm', cornerstone],
  ['jSquash', 'wasm', jsquash],
  ['wasm-vips', 'wasm', wasmVips],
  ['sharp', 'add-on', sharp],
];

export function jpegEncoders(photos: Photo[], coding: Coding): Peer[] {
  // jSquash searches for the smallest progressive file, which is other work.
  const entries = ENCODERS.filter(([name]) => name !== 'jSquash' || !coding.progressive);
  return entries.map(([name, kind, load]) => ({
    name,
    kind,
    async run() {
      const encode = await load();
      for (const photo of photos) await encode(photo, coding);
    },
  }));
}
