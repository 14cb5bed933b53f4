// Whole calls through the public API, to a fresh RGBA array unless the row says otherwise.
import { createDecoder, decode, decodeProgressive, type DecodeOptions } from 'stillcodec';
import { chunksOf } from '../../tests/support/bytes.js';
import { cjpeg, referenceJpeg } from '../../tests/support/libjpeg.js';
import type { Picture } from '../../tests/support/pictures.js';
import type { Peer, Race, Row, Settings, SpeedRow } from '../harness/rows.js';
import { eachFile, jpegDecoders, losslessDecoder, tjbench } from '../peers/jpeg-decoders.js';
import { countPixels, cut, photos, toGray12, Q85 } from '../photos.js';

const PROGRESSIVE = [...Q85, '-progressive'];

const decodeAll = (files: Buffer[], options?: DecodeOptions) =>
  eachFile(files, (file) => decode(file, options));

const plainDecode = (files: Buffer[], name = 'plain decode'): Peer => ({
  name,
  kind: 'self',
  run: decodeAll(files),
});

function coded(pictures: Picture[], args: string[]) {
  return { pixels: countPixels(pictures), files: pictures.map((each) => cjpeg(each, ...args)) };
}

function againstWasm(name: string, args: string[], target: number): SpeedRow {
  const arithmetic = args.includes('-arithmetic');
  const prepare = (settings: Settings): Race => {
    const { pixels, files } = coded(photos(settings), args);
    const peers = [...jpegDecoders(files, { arithmetic }), tjbench(files)];
    return { pixels, ours: decodeAll(files), peers };
  };
  return { name, against: 'wasm', target, prepare };
}

function againstSelf(
  name: string,
  args: string[],
  target: number | undefined,
  ours: (files: Buffer[]) => () => unknown,
): SpeedRow {
  const prepare = (settings: Settings): Race => {
    const { pixels, files } = coded(photos(settings), args);
    return { pixels, ours: ours(files), peers: [plainDecode(files)] };
  };
  return { name, against: 'self', target, prepare };
}

function inPackets(files: Buffer[]): () => Promise<void> {
  const packets = files.map((file) => chunksOf(file, 1400));
  return async () => {
    for (const chunks of packets) {
      const decoder = await createDecoder();
      for (const chunk of chunks) decoder.push(chunk);
      decoder.end();
    }
  };
}

async function renderEveryScan(file: Buffer): Promise<void> {
  let updates = 0;
  for await (const { dirty } of decodeProgressive(file)) if (dirty.width > 0) updates++;
  if (updates < 10) throw new Error(`only ${updates} of the ten scans were rendered`);
}

function tilesOf(photo: Picture): Picture[] {
  return Array.from({ length: 35 }, (_, index) =>
    cut(photo, 256, 256, (index % 7) * 256, Math.floor(index / 7) * 256),
  );
}

export default [
  againstWasm('Decode q85 4:2:0', Q85, 2.2),
  againstWasm('Decode q85 4:2:0, restarts', [...Q85, '-restart', '1'], 2.2),
  againstWasm('Decode q95 4:4:4', ['-quality', '95', '-sample', '1x1'], 2.1),
  againstWasm('Decode progressive', PROGRESSIVE, 1.9),
  againstWasm('Decode arithmetic', [...Q85, '-arithmetic'], 1.4),
  {
    name: 'Decode lossless 12-bit grey, native output',
    against: 'js',
    target: 5,
    prepare(settings) {
      const pictures = photos(settings).map(toGray12);
      const files = pictures.map((picture) => referenceJpeg(picture, '-p', '-c'));
      const ours = decodeAll(files, { output: 'native' });
      return { pixels: countPixels(pictures), ours, peers: [losslessDecoder(files)] };
    },
  },
  {
    name: 'Decode 12-bit DCT grey q85, native output',
    against: 'self',
    target: 0.55,
    prepare(settings) {
      const { pixels, files: shallow } = coded(photos(settings), [...Q85, '-grayscale']);
      const files = photos(settings).map((photo) => referenceJpeg(toGray12(photo), '-q', 85, '-h'));
      const run = decodeAll(shallow, { output: 'native' });
      const ours = decodeAll(files, { output: 'native' });
      return { pixels, ours, peers: [{ name: '8-bit grey', kind: 'self', run }] };
    },
  },
  {
    name: 'Decode 256 × 256 tiles',
    against: 'wasm',
    prepare(settings) {
      const { pixels, files } = coded(photos(settings).flatMap(tilesOf), Q85);
      return { pixels, ours: decodeAll(files), peers: jpegDecoders(files) };
    },
  },
  againstSelf('Decode at scale 1/8', Q85, 2, (files) => decodeAll(files, { scale: 1 / 8 })),
  againstSelf('Decode a 512 × 512 region', Q85, undefined, (files) =>
    decodeAll(files, { region: { x: 400, y: 400, width: 512, height: 512 } }),
  ),
  againstSelf('Decode q85 4:2:0 in 1400-byte chunks', Q85, 1 / 1.3, inPackets),
  againstSelf('Decode progressive in 1400-byte chunks', PROGRESSIVE, 1 / 1.3, inPackets),
  againstSelf('Decode progressive, rendering every scan', PROGRESSIVE, 1 / 2.5, (files) =>
    eachFile(files, renderEveryScan),
  ),
] satisfies Row[];
