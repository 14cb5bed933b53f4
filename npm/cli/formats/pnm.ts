// PBM, PGM, PPM and PAM, read and written a band at a time.
import type { Rgb } from '../../encode/background.js';
import type { Input } from '../io/input.js';
import { endsEarly, NumberReader, readPnmHeader, type PnmHeader } from './pnm-header.js';
import { bandsOf, bytesOf, createSamples, maxOf, layOver, opaque, packBits } from './raster.js';
import { rowsPerBand, stretch, withChannels, withDepth } from './raster.js';
import type { Raster, RowSource, Samples, Shape } from './raster.js';

function checkRange(samples: Samples | Uint32Array, maxval: number): void {
  if (maxval === maxOf(8 * samples.BYTES_PER_ELEMENT)) return;
  for (const sample of samples) {
    if (sample > maxval) throw new Error(`a sample is ${sample}, above the maxval of ${maxval}`);
  }
}

async function takeExactly(input: Input, count: number): Promise<Buffer> {
  const bytes = await input.take(count);
  if (bytes.length < count) throw endsEarly();
  return bytes;
}

async function readSamples(input: Input, header: PnmHeader, count: number): Promise<Samples> {
  const { kind, maxval } = header;
  if (kind <= 3) {
    const numbers = await new NumberReader(input).read(count, kind === 1);
    checkRange(numbers, maxval);
    const samples = createSamples(count, maxval > 255 ? 16 : 8);
    samples.set(numbers);
    return samples;
  }
  let samples: Samples = await takeExactly(input, maxval > 255 ? 2 * count : count);
  if (maxval > 255) {
    samples = new Uint16Array(new Uint8Array(samples).buffer);
    bytesOf(samples).swap16();
  }
  checkRange(samples, maxval);
  return samples;
}

async function readBand(
  input: Input,
  header: PnmHeader,
  shape: Shape,
  background?: Rgb,
): Promise<Raster> {
  const { width, height, channels, bitDepth } = shape;
  if (header.kind === 4) {
    return { ...shape, data: await takeExactly(input, Math.ceil(width / 8) * height) };
  }
  let data = await readSamples(input, header, width * height * header.channels);
  if (bitDepth === 1) return { ...shape, data: packBits(data, width, header.kind === 1 ? 1 : 0) };
  if (header.maxval !== maxOf(bitDepth)) data = stretch(data, header.maxval, bitDepth);
  const band = { ...shape, channels: header.channels, data };
  return header.alpha ? layOver(band, channels, background) : band;
}

/** A maxval that is not one less than a power of two is stretched to the next that is. */
export async function readPnm(input: Input, background?: Rgb): Promise<RowSource> {
  const header = await readPnmHeader(input);
  const { width, height } = header;
  const channels = header.channels - Number(header.alpha);
  const bitDepth = Math.max(32 - Math.clz32(header.maxval), header.channels > 1 ? 2 : 1);
  const shape = { width, height, channels, bitDepth };

  async function* bands() {
    for (let top = 0, step = rowsPerBand(shape); top < height; top += step) {
      yield await readBand(
        input,
        header,
        { ...shape, height: Math.min(step, height - top) },
        background,
      );
    }
  }
  return { ...shape, metadata: {}, bands: bands() };
}

export type PnmFormat = 'pnm' | 'pbm' | 'pgm' | 'ppm' | 'pam';

function convert(given: Raster, format: PnmFormat): Raster {
  const raster = format === 'pam' ? given : opaque(given);
  if (format === 'pbm') return withDepth(raster, 1);
  if (format === 'pnm') return raster;
  const unpacked = raster.bitDepth === 1 ? withDepth(raster, 8) : raster;
  return format === 'pam' ? unpacked : withChannels(unpacked, format === 'pgm' ? 1 : 3);
}

function headerOf({ width, height, channels, bitDepth, alpha }: Raster, format: PnmFormat): string {
  if (bitDepth === 1) return `P4\n${width} ${height}\n`;
  const maxval = maxOf(bitDepth);
  if (format !== 'pam') return `P${channels === 1 ? 5 : 6}\n${width} ${height}\n${maxval}\n`;
  const type = ({ 1: 'GRAYSCALE', 3: 'RGB', 4: 'CMYK' } as Partial<Record<number, string>>)[
    channels - Number(alpha ?? 0)
  ];
  const size = `WIDTH ${width}\nHEIGHT ${height}\nDEPTH ${channels}\nMAXVAL ${maxval}\n`;
  return `P7\n${size}${type ? `TUPLTYPE ${type}${alpha ? '_ALPHA' : ''}\n` : ''}ENDHDR\n`;
}

/** Only PAM takes other than one or three channels. */
export function* writePnm(raster: Raster, format: PnmFormat): Generator<Uint8Array> {
  let started = false;
  for (const stored of bandsOf(raster)) {
    const band = convert(stored, format);
    if (!started) yield Buffer.from(headerOf({ ...band, height: raster.height }, format));
    started = true;
    yield band.bitDepth > 8 ? Buffer.from(bytesOf(band.data)).swap16() : bytesOf(band.data);
  }
}
