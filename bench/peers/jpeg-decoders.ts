// Other JPEG decoders, each called in its quickest way that gives JavaScript the pixels.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, run } from '../../tests/support/programs.js';
import type { Peer, PeerKind } from '../harness/rows.js';
import { loadSharp, loadVips, once, require } from './load.js';

type Decode = (file: Buffer) => unknown;

interface CornerstoneDecoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8Array;
}

const cornerstone = once(async (): Promise<Decode> => {
  const create = require('@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasmjs') as () => Promise<{
    JPEGDecoder: new () => CornerstoneDecoder;
  }>;
  const decoder = new (await create()).JPEGDecoder();
  return (file) => {
    decoder.getEncodedBuffer(file.length).set(file);
    decoder.decode();
    return decoder.getDecodedBuffer().slice();
  };
});

const jsquash = once(async (): Promise<Decode> => {
  const { init, default: decode } = await import('@jsquash/jpeg/decode.js');
  const binary = readFileSync(require.resolve('@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm'));
  await (init as (module: WebAssembly.Module) => Promise<void>)(new WebAssembly.Module(binary));
  return (file) => decode(file as unknown as ArrayBuffer);
});

async function wasmVips(): Promise<Decode> {
  const vips = await loadVips();
  return (file) => {
    const image = vips.Image.jpegloadBuffer(file, { access: 'sequential' });
    const pixels = image.writeToMemory();
    image.delete();
    return pixels;
  };
}

async function sharp(): Promise<Decode> {
  const open = await loadSharp();
  return (file) => open(file).raw().toBuffer();
}

async function cwasm(): Promise<Decode> {
  return (await import('@cwasm/jpeg-turbo')).decode;
}

async function jpegJs(): Promise<Decode> {
  const { decode } = (await import('jpeg-js')).default;
  return (file) => decode(file, { useTArray: true });
}

const DECODERS: [string, PeerKind, () => Promise<Decode>, arithmetic: boolean][] = [
  ['Cornerstone', 'wasm', cornerstone, true],
  ['jSquash', 'wasm', jsquash, false],
  ['wasm-vips', 'wasm', wasmVips, true],
  ['@cwasm', 'wasm', cwasm, false],
  ['jpeg-js', 'js', jpegJs, false],
  ['sharp', 'add-on', sharp, true],
];

export function eachFile(files: Buffer[], decode: Decode): () => Promise<void> {
  return async () => {
    for (const file of files) await decode(file);
  };
}

/** Native libjpeg-turbo, to RGBX in a buffer that it reuses. */
export function tjbench(files: Buffer[], ...flags: string[]): Peer {
  const milliseconds = (file: Buffer) =>
    inTemporaryFolder((folder) => {
      const name = path.join(folder, 'photo.jpg');
      writeFileSync(name, file);
      const args = [name, '-rgbx', '-nowrite', '-warmup', 0.02, '-benchtime', 0.06, ...flags];
      const rate = /Frame rate: +([\d.]+)/.exec(run('tjbench', args).toString());
      if (!rate) throw new Error('tjbench gave no frame rate');
      return 1000 / Number(rate[1]);
    });
  return {
    name: 'tjbench',
    kind: 'native',
    milliseconds: () => files.reduce((sum, file) => sum + milliseconds(file), 0),
  };
}

export function jpegDecoders(files: Buffer[], { arithmetic = false } = {}): Peer[] {
  return DECODERS.filter((entry) => entry[3] || !arithmetic).map(([name, kind, load]) => ({
    name,
    kind,
    run: async () => eachFile(files, await load())(),
  }));
}

export function losslessDecoder(files: Buffer[]): Peer {
  const { Decoder } = require('jpeg-lossless-decoder-js') as {
    Decoder: new () => { decompress(buffer: ArrayBufferLike, at: number, length: number): unknown };
  };
  const decode: Decode = (file) =>
    new Decoder().decompress(file.buffer, file.byteOffset, file.length);
  return { name: 'jpeg-lossless-decoder-js', kind: 'js', run: eachFile(files, decode) };
}
