// The formats that the package itself decodes.
import { decode, probe, type DecodeOptions, type Info } from '../../index.js';
import { withProgress, type Advance } from '../io/progress.js';
import { reportWarnings } from '../io/terminal.js';
import { inverted, withChannels, type Metadata, type Raster } from './raster.js';

// As --format and as extensions.
export const JPEG_NAMES = ['jpeg', 'jpg', 'jpe', 'jfif'];
export const SPIFF_NAMES = ['spiff', 'spf'];
export const TIFF_NAMES = ['tiff', 'tif'];

const SLICE_BYTES = 1 << 18;

async function* slicesOf(file: Uint8Array, advance: Advance): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.length; start += SLICE_BYTES) {
    advance(start / file.length);
    yield await Promise.resolve(file.subarray(start, start + SLICE_BYTES));
  }
}

function uprightResolution({ resolution, orientation }: Info, isTurned: boolean) {
  return resolution && isTurned && orientation > 4
    ? { ...resolution, x: resolution.y, y: resolution.x }
    : resolution;
}

/** Decodes to grey or RGB at the file's depth, or with `anyChannels` to whatever it has. Alpha stays. */
export async function decodeRaster(
  name: string,
  file: Uint8Array,
  options: DecodeOptions,
  anyChannels = false,
): Promise<{ raster: Raster; metadata: Metadata; info: Info }> {
  const { channels, alpha } = await probe(file, options);
  const native = anyChannels || [1, 3].includes(channels - Number(alpha ?? 0));
  const image = await withProgress('Decoding', (advance) =>
    decode(slicesOf(file, advance), { ...options, output: native ? 'native' : 'rgba' }),
  );
  reportWarnings(name, image.warnings);

  const { info, look } = image;
  const turned = look.orientation !== info.orientation;
  const resized = (options.scale ?? 1) < 1 || options.fit !== undefined;
  // Each is kept only while it is true of the pixels.
  const metadata = {
    icc: native || look.converted ? look.icc : undefined,
    exif: turned ? undefined : info.exif,
    resolution: resized ? undefined : uprightResolution(info, turned),
    orientation: { stored: info.orientation, needed: look.orientation },
  };
  const raster = { ...(image as Raster), alpha };
  if (!native) return { raster: alpha ? raster : withChannels(raster, 3), metadata, info };
  const isInverted = info.invertedInk && image.channels === 4;
  return { raster: isInverted ? inverted(raster) : raster, metadata, info };
}
