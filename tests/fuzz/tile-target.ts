// The fuzz target of the tile reader. As for those in tests/cpp/fuzz, an input is some bytes that
// choose options and then a file, and the result is the promise that it breaks, or nothing.
import { decode, openTiled, StillcodecError, type Image, type TiledImage } from 'stillcodec';

export const OPTION_BYTES = 8;

// A short input can stand for a file that is longer than the reader's first read.
const FILLER = '~'.repeat(15_700);
const FILLER_TOKEN = '<filler>';

const limits = {
  maxPixels: 2 ** 15,
  maxMemory: 2 ** 22,
  maxMetadata: 2 ** 16,
  maxSamples: 2 ** 18,
};

const replace = (bytes: Uint8Array, from: string, to: string) =>
  Buffer.from(Buffer.from(bytes).toString('latin1').replace(from, to), 'latin1');

/** Makes a seed of a file that has this comment. */
export const withFiller = (write: (comment: string) => Uint8Array) =>
  replace(write(FILLER), FILLER, FILLER_TOKEN);

/** Any error but a StillcodecError is thrown on. */
async function attempt<T>(work: Promise<T>): Promise<T | StillcodecError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof StillcodecError) return error;
    throw error;
  }
}

function checkRead(file: Uint8Array, read: Image | StillcodecError, pixels: number): string {
  const problems = read instanceof StillcodecError ? [read] : read.warnings;
  const beyond = problems.find(
    ({ code, offset = 0 }) => code !== 'truncated' && offset > file.length,
  );
  if (beyond) return `a fault lies beyond the file: ${beyond.message}`;
  if (read instanceof StillcodecError || read.warnings.length > 0) return '';
  return read.width * read.height === pixels ? '' : 'a read has another size than was asked for';
}

async function checkLevel(file: Uint8Array, image: TiledImage, level: number, options: Uint8Array) {
  const grid = image.levels[level];
  const [x, y] = [options[3] % grid.width, options[4] % grid.height];
  const [width, height] = [Math.min(64, grid.width - x), Math.min(64, grid.height - y)];
  const region = { x, y, width, height };
  const output = options[0] % 2 === 0 ? 'rgba' : 'native';
  const part = await attempt(image.readRegion(region, { level, output }));
  const broken = checkRead(file, part, width * height);
  if (broken || part instanceof StillcodecError) return broken;
  if (level > 0 || part.warnings.length + image.warnings.length > 0) return '';

  const whole = await attempt(decode(file, { region, output, limits, strict: true }));
  if (whole instanceof StillcodecError) return '';
  const bytesOf = ({ data }: Image) => new Uint8Array(data.buffer);
  return Buffer.compare(bytesOf(whole), bytesOf(part)) === 0 ? '' : 'decode() gives other pixels';
}

export async function checkTiles(input: Uint8Array): Promise<string> {
  if (input.length < OPTION_BYTES) return '';
  const options = input.subarray(0, OPTION_BYTES);
  const file = replace(input.subarray(OPTION_BYTES), FILLER_TOKEN, FILLER);
  const image = await attempt(openTiled(file, { limits, strict: options[1] % 4 === 3 }));
  if (image instanceof StillcodecError) return '';
  const { levels } = image;
  if (!levels.every((level) => Object.values(level).every((n) => Number.isInteger(n) && n > 0))) {
    return 'a level has no size';
  }
  const level = options[2] % levels.length;
  const { columns, rows } = levels[level];
  await attempt(image.readTile(level, columns - 1, rows - 1, { scale: 2 ** -(options[5] % 4) }));
  return (
    (await checkLevel(file, image, 0, options)) ||
    (level > 0 ? checkLevel(file, image, level, options) : '')
  );
}
