// Decoders of JPEG and fax strips and tiles, in the form that geotiff.js 3 asks for.
import { decode } from '../decode/decode.js';
import { StillcodecError, toError } from '../error.js';
import type { Image } from '../image.js';

/** As much of geotiff.js's ImageFileDirectory as is used. */
interface Directory {
  hasTag(name: string): boolean;
  loadValue(name: string): Promise<unknown>;
}

/** What all strips or tiles of an image share. */
interface Blocks {
  width: number;
  /** A last strip may be lower than the others. */
  heights: number[];
  samples: number;
  bitDepth: number;
  compression: number;
  tables?: Uint8Array;
  lsbFirst: boolean;
  isTwoDimensional: boolean;
}

const [RUN_LENGTHS, GROUP_3, GROUP_4, JPEG] = [2, 3, 4, 7];

export const COMPRESSIONS = [RUN_LENGTHS, GROUP_3, GROUP_4, JPEG];

export async function describeBlocks(directory: Directory): Promise<Blocks> {
  const load = (name: string) => (directory.hasTag(name) ? directory.loadValue(name) : undefined);
  const number = async (name: string, usual = 0) => {
    const value = (await load(name)) ?? usual;
    return Number(typeof value === 'object' ? (value as ArrayLike<number>)[0] : value);
  };
  const height = await number('ImageLength');
  const stripRows = Math.min((await number('RowsPerStrip')) || height, height);
  const isTiled = directory.hasTag('TileWidth');
  const tables = (await load('JPEGTables')) as ArrayLike<number> | undefined;
  return {
    width: await number(isTiled ? 'TileWidth' : 'ImageWidth'),
    heights: isTiled
      ? [await number('TileLength')]
      : [stripRows, height % stripRows].filter(Boolean),
    samples: (await number('PlanarConfiguration')) === 2 ? 1 : await number('SamplesPerPixel', 1),
    bitDepth: await number('BitsPerSample', 1),
    compression: await number('Compression'),
    tables: tables && Uint8Array.from(tables),
    lsbFirst: (await number('FillOrder')) === 2,
    isTwoDimensional: (await number('T4Options')) % 2 === 1,
  };
}

const lossIn = ({ warnings }: Image) => warnings.find(({ pixelsLost }) => pixelsLost);

async function decodeFax(bytes: ArrayBuffer, blocks: Blocks): Promise<ArrayBuffer> {
  const { width, heights, compression, lsbFirst, isTwoDimensional } = blocks;
  const scheme =
    compression === GROUP_4 ? 'mmr' : compression === GROUP_3 && isTwoDimensional ? 'mr' : 'mh';
  const framing = compression === RUN_LENGTHS && { endOfLine: false, byteAligned: true };
  let firstLoss;
  // geotiff.js does not say which strip this is.
  for (const height of heights) {
    const fax = { scheme, width, height, lsbFirst, ...framing } as const;
    const image = await decode(bytes, { output: 'native', format: 'fax', fax });
    const loss = lossIn(image);
    if (!loss && image.height === height) return image.data.buffer;
    firstLoss ??= loss;
  }
  throw toError(firstLoss ?? { code: 'truncated', message: 'a fax strip has too few rows' });
}

/** Samples as an uncompressed TIFF has them: the high bit first, and each row from a new byte. */
function pack({ data, width, height, channels, bitDepth }: Image): ArrayBuffer {
  const stride = Math.ceil((width * channels * bitDepth) / 8);
  // geotiff.js reads a sample as up to three bytes.
  const packed = new Uint8Array(stride * height + 2);
  for (let y = 0, next = 0; y < height; y++) {
    for (let x = 0, bit = 0; x < width * channels; x++, bit += bitDepth) {
      const at = y * stride + (bit >> 3);
      const window = data[next++] << (24 - bitDepth - (bit & 7));
      packed[at] |= window >> 16;
      packed[at + 1] |= window >> 8;
      packed[at + 2] |= window;
    }
  }
  return packed.buffer;
}

async function decodeJpeg(bytes: ArrayBuffer, blocks: Blocks): Promise<ArrayBuffer> {
  const { width, heights, samples, bitDepth, tables } = blocks;
  if (bitDepth === 16) {
    throw new StillcodecError(
      'unsupported',
      'geotiff.js does not tell a decoder the byte order of 16-bit samples',
    );
  }
  // readRGB() converts the colours itself, by the photometric tag.
  const region = { x: 0, y: 0, width, height: heights[0] };
  const image = await decode(bytes, {
    output: 'native',
    format: 'jpeg',
    colorSpace: 'unknown',
    tables,
    region,
  });
  const loss = lossIn(image);
  if (loss) throw toError(loss);
  if (image.width !== width || image.channels !== samples || image.bitDepth !== bitDepth) {
    throw new StillcodecError(
      'malformed',
      'a JPEG strip or tile has another shape than its directory gives',
    );
  }
  return bitDepth === 8 ? image.data.buffer : pack(image);
}

/** geotiff.js has no place for warnings, so a block that has lost pixels is an error. */
export class BlockDecoder {
  constructor(readonly parameters: Blocks) {}

  decode(bytes: ArrayBuffer): Promise<ArrayBuffer> {
    return (this.parameters.compression === JPEG ? decodeJpeg : decodeFax)(bytes, this.parameters);
  }
}
