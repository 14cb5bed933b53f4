// PNG, through pngjs. The chunks that it passes over carry the profile and the resolution.
import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { StillcodecError, type Limits } from '../../index.js';
import { withDefaults } from '../../options/limits.js';
import { bytesOf, layOver, toRowSource, withDepth } from './raster.js';
import type { Rgb } from '../../encode/background.js';
import type { Metadata, Raster, RowSource } from './raster.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const IHDR_END = 33;
const MAX_PROFILE_BYTES = 2 ** 24;
const METERS = { inch: 0.0254, centimeter: 0.01 };

export const isPng = (start: Buffer) => SIGNATURE.equals(start.subarray(0, SIGNATURE.length));

/** The first chunk of each type, and where the file ends. */
function indexChunks(file: Buffer): { chunks: Map<string, Buffer>; end: number } {
  const chunks = new Map<string, Buffer>();
  let end = SIGNATURE.length;
  while (!chunks.has('IEND')) {
    const start = end;
    end += 12 + (start + 4 <= file.length ? file.readUInt32BE(start) : 0);
    if (end > file.length) throw new Error('it is cut short');
    const type = file.toString('latin1', start + 4, start + 8);
    if (!chunks.has(type)) chunks.set(type, file.subarray(start + 8, end - 4));
  }
  return { chunks, end };
}

function readMetadata(chunks: Map<string, Buffer>): Metadata {
  const metadata: Metadata = { exif: chunks.get('eXIf') };
  const profile = chunks.get('iCCP');
  if (profile) {
    const compressed = profile.subarray(profile.indexOf(0) + 2);
    metadata.icc = inflateSync(compressed, { maxOutputLength: MAX_PROFILE_BYTES });
  }
  const density = chunks.get('pHYs');
  if (density?.length === 9) {
    const unit = density[8] === 1 ? 'inch' : 'aspect';
    const [x, y] = [0, 4].map((at) =>
      Math.round(density.readUInt32BE(at) * (unit === 'inch' ? METERS.inch : 1)),
    );
    if (Math.min(x, y) > 0 && Math.max(x, y) <= 65535) metadata.resolution = { x, y, unit };
  }
  return metadata;
}

// pngjs takes the memory that the header asks for.
function checkSize(file: Buffer, limits?: Limits): void {
  if (file.length < IHDR_END) return;
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const { maxPixels } = withDefaults(limits);
  if (width * height <= maxPixels) return;
  const picture = `a picture of ${width} x ${height}`;
  throw new StillcodecError(
    'limit',
    `${picture} has more than ${maxPixels} pixels (limits.maxPixels)`,
  );
}

/** Transparent parts are laid over the background, by default white. */
export function readPng(file: Buffer, limits?: Limits, background?: Rgb): RowSource {
  checkSize(file, limits);
  try {
    const { chunks, end } = indexChunks(file);
    // With skipRescale, 16 bits stay 16. Without it, fewer than 8 become 8.
    const deep = chunks.get('IHDR')?.[8] === 16;
    const png = PNG.sync.read(file.subarray(0, end), { skipRescale: deep });
    const { width, height, data } = png;
    const rgba = { width, height, channels: 4, bitDepth: deep ? 16 : 8, data };
    const isTinted = png.alpha && new Set(background).size > 1;
    const raster = layOver(rgba, png.color || isTinted ? 3 : 1, background);
    const bilevel = raster.channels === 1 && png.depth === 1;
    return toRowSource(bilevel ? withDepth(raster, 1) : raster, readMetadata(chunks));
  } catch (error) {
    throw new Error(`the PNG file cannot be read: ${(error as Error).message}`, { cause: error });
  }
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Buffer.from(`....${type}`), ...parts, Buffer.alloc(4)]);
  bytes.writeUInt32BE(bytes.length - 12);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function* metadataChunks({ icc, exif, resolution }: Metadata): Generator<Buffer> {
  if (icc) yield chunk('iCCP', Buffer.from('ICC profile\0\0'), deflateSync(icc));
  if (exif) yield chunk('eXIf', exif);
  if (!resolution) return;
  const { x, y, unit } = resolution;
  const density = Buffer.alloc(9, unit === 'aspect' ? 0 : 1);
  const length = unit === 'aspect' ? 1 : METERS[unit];
  density.writeUInt32BE(Math.round(x / length), 0);
  density.writeUInt32BE(Math.round(y / length), 4);
  yield chunk('pHYs', density);
}

/** Grey or RGB, with any alpha. Depths that PNG lacks are stretched to 8 or 16 bits. */
export function* writePng(source: Raster, metadata: Metadata): Generator<Uint8Array> {
  const packed = source.bitDepth === 1;
  const raster = packed ? source : withDepth(source, source.bitDepth > 8 ? 16 : 8);
  // PNG filters bytes, so packed bits can pass as narrower 8-bit rows. In PNG, 1 is white.
  const data = bytesOf(packed ? raster.data.map((byte) => ~byte) : raster.data);
  const width = packed ? Math.ceil(raster.width / 8) : raster.width;
  const colorType = ([0, 4, 2, 6] as const)[raster.channels - 1];
  const png = Object.assign(new PNG(), { width, height: raster.height, data });
  const file = PNG.sync.write(png, {
    colorType,
    inputColorType: colorType,
    inputHasAlpha: raster.alpha ?? false,
    bitDepth: raster.bitDepth > 8 ? 16 : 8,
    filterType: packed ? 0 : 4,
    deflateLevel: 6,
    deflateStrategy: packed ? 0 : 3,
  });

  const header = file.subarray(16, IHDR_END - 4);
  header.writeUInt32BE(raster.width);
  header[8] = raster.bitDepth;
  yield* [SIGNATURE, chunk('IHDR', header), ...metadataChunks(metadata), file.subarray(IHDR_END)];
}
