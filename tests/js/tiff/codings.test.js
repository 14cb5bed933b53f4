// Every coding and kind of sample, against libtiff or against samples that are known.
import { deflateSync } from 'node:zlib';
import sharp from 'sharp';
import { decode, decodeSync, encodeSync, probe } from 'stillcodec';
import { firstDifference, sha256, streamOf } from '../../support/bytes.js';
import { CORPUS, readCorpusFile } from '../../support/corpus.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';
import { run, runOnFiles } from '../../support/programs.js';
import { buildTiff, byLibtiff, plainFields, readByLibtiff, tiffcp } from '../../support/tiff.js';

const PICTURES = {
  bilevel: makePicture(203, 77, { bitDepth: 1 }),
  grey: makePicture(203, 77, { channels: 1 }),
  'deep grey': makePicture(203, 77, { channels: 1, bitDepth: 16 }),
  rgb: makePicture(203, 77),
  'deep rgb': makePicture(203, 77, { bitDepth: 16 }),
};
const native = (file, options) => decodeSync(file, { output: 'native', strict: true, ...options });
const bytes = (...values) => Uint8Array.from(values);

describe.each(Object.entries(PICTURES))('%s from libtiff', (name, picture) => {
  const codings = ['none', 'packbits', 'lzw', 'zip'].concat(
    name === 'bilevel' ? ['g3', 'g3:2d', 'g3:2d:fill', 'g4'] : ['lzw:2', 'zip:2'],
  );
  const shapes = ['-r 10', '-B -f lsb2msb', '-8 -t -w 48 -l 32', '-8 -B -r 1'];
  if (name === 'rgb') shapes.push('-p separate -r 7', '-p separate -t -w 64 -l 16');

  test.each(codings.flatMap((coding) => shapes.map((shape) => `-c ${coding} ${shape}`)))(
    '%s',
    async (flags) => {
      const file = byLibtiff(picture, flags);
      const { width, height, channels, bitDepth } = picture;
      const image = native(file);
      expect(image).toMatchObject({
        width,
        height,
        channels,
        bitDepth,
        info: { container: 'tiff', pages: 1 },
      });
      expect(firstDifference(image.data, picture.data)).toBeUndefined();
      expect(sha256((await decode(streamOf(file, [1, 2, 997]))).data)).toBe(
        sha256(decodeSync(file).data),
      );
    },
  );
});

test('LZW with long strings and many full tables', () => {
  const picture = makePicture(1500, 900, { channels: 1 });
  picture.data.fill(7, 0, 700_000);
  expect(sha256(native(byLibtiff(picture, '-c lzw -r 900')).data)).toBe(sha256(picture.data));
});

test('the old LZW, which packs codes from the lowest bit', () => {
  // Clear, 1, 2, "1 2", "1 2 1", and the end.
  const codes = [256, 1, 2, 258, 260, 257].reduceRight(
    (all, code) => (all << 9n) | BigInt(code),
    0n,
  );
  const chunks = [new Uint8Array(BigUint64Array.of(codes).buffer)];
  const file = buildTiff({ width: 7, height: 1, bits: 8, compression: 5, chunks });
  expect([...native(file).data]).toEqual([1, 2, 1, 2, 1, 2, 1]);
});

describe('JPEG', () => {
  test.each([
    ['rgb', '-c jpeg -r 16'],
    ['rgb', '-c jpeg -t -w 64 -l 32'],
    ['rgb', '-c jpeg:r -r 8'],
    ['grey', '-c jpeg -B -8 -r 24'],
  ])('%s, %s has the pixels of libtiff', (name, flags) => {
    const file = byLibtiff(PICTURES[name], flags);
    const { data, channels } = readByLibtiff(file);
    expect(firstDifference(native(file).data, data)).toBeUndefined();
    const colors = decodeSync(file).data.filter((_, index) => index % 4 < channels);
    expect(firstDifference(colors, data)).toBeUndefined();
  });

  test('each plane is a grey stream', () => {
    const planes = [1, 2, 3].map((seed) => cjpeg(makePicture(203, 77, { channels: 1, seed })));
    const file = buildTiff({ ...fields, photometric: 2, planar: 2, chunks: planes });
    const found = decodeSync(file, { output: 'planes' }).planes.map(({ data }) => sha256(data));
    expect(found).toEqual(planes.map((each) => sha256(native(each).data)));
  });

  const fields = { width: 203, height: 77, bits: 8, samples: 3, compression: 7, photometric: 6 };

  test('the stream is right about its subsampling, and the directory about its colours', () => {
    const stream = cjpeg(PICTURES.rgb, '-sample', '2x1');
    const file = buildTiff({ ...fields, subsampling: [1, 1], chunks: [stream] });
    expect(sha256(native(file).data)).toBe(sha256(djpeg(stream).data));
    const plain = cjpeg(PICTURES.rgb, '-sample', '1x1');
    const slide = buildTiff({ ...fields, photometric: 2, chunks: [plain] });
    expect(sha256(native(slide).data)).toBe(sha256(native(plain, { colorSpace: 'rgb' }).data));
  });

  test.each([{ lossless: true }, { quality: 90 }])('12 bits, %j', (options) => {
    const stream = encodeSync(makePicture(203, 77, { channels: 1, bitDepth: 12 }), options);
    const file = buildTiff({ ...fields, samples: 1, photometric: 1, bits: 12, chunks: [stream] });
    expect(native(file).bitDepth).toBe(12);
    expect(sha256(native(file).data)).toBe(sha256(native(stream).data));
    expect(sha256(decodeSync(file).data)).toBe(sha256(decodeSync(stream).data));
  });

  describe('of the old kind', () => {
    // Without subsampling, the strips do not need each other.
    const stream = cjpeg(PICTURES.rgb, '-sample', '1x1', '-restart', '2');
    const scan = stream.indexOf('ffda', 0, 'hex');
    const intervals = stream
      .toString('latin1', scan + 14, stream.length - 2)
      .split(/\xff[\xd0-\xd7]/)
      .map((text) => Buffer.from(text, 'latin1'));
    const old = {
      ...fields,
      compression: 6,
      subsampling: [1, 1],
      rowsPerStrip: 16,
      chunks: intervals,
    };
    const table = (start) => {
      const at = stream.indexOf(start, 0, 'hex');
      return stream.subarray(at + 5, at + 2 + stream.readUInt16BE(at + 2));
    };
    const lumaAndChroma = (start, first) =>
      [first, first + 1, first + 1].map((slot) => table(start + slot.toString(16).padStart(2, 0)));
    const tables = {
      qTables: lumaAndChroma('ffdb0043', 0),
      dcTables: lumaAndChroma('ffc4001f', 0),
      acTables: lumaAndChroma('ffc400b5', 16),
    };

    test.each([
      ['a header in a stream', { jpegStream: [stream.subarray(0, scan + 14)] }],
      ['tables in tags', tables],
      ['a Photometric that says RGB', { ...tables, photometric: 2 }],
      ['a whole stream as its strip', { chunks: [stream] }],
      ['no strips at all', { chunks: undefined, jpegStream: [stream] }],
    ])('%s', (_, more) => {
      expect(sha256(native(buildTiff({ ...old, ...more })).data)).toBe(sha256(djpeg(stream).data));
    });
  });
});

describe('bi-level pages', () => {
  const { bilevel } = PICTURES;
  const page = { width: 203, height: 77 };
  const fax = (options) => encodeSync(bilevel, { format: 'fax', fax: options });
  const jbig = (...flags) => run('pbmtojbg', flags, writePnm(bilevel));

  test.each([
    ['JBIG from libtiff', () => byLibtiff(bilevel, '-c jbig -r 77')],
    ['JBIG of TIFF-FX', () => buildTiff({ ...page, compression: 9, chunks: [jbig('-f')] })],
    ['JBIG in layers', () => buildTiff({ ...page, compression: 9, chunks: [jbig('-d', 2)] })],
    [
      'JBIG whose height is in NEWLEN',
      () => buildTiff({ ...page, height: 4000, compression: 9, chunks: [jbig('-f', '-Y', 4000)] }),
    ],
    [
      'JBIG whose height is in the tag',
      () => {
        const stream = jbig('-f');
        stream.writeUInt32BE(2 ** 32 - 1, 8);
        return buildTiff({ ...page, compression: 34661, chunks: [stream] });
      },
    ],
    [
      'Compression 2',
      () =>
        buildTiff({
          ...page,
          compression: 2,
          chunks: [fax({ scheme: 'mh', endOfLine: false, byteAligned: true })],
        }),
    ],
    [
      'Group 3 without EOLs',
      () =>
        buildTiff({ ...page, compression: 3, chunks: [fax({ scheme: 'mh', endOfLine: false })] }),
    ],
    [
      'fill bits that are not there',
      () =>
        buildTiff({
          ...page,
          compression: 3,
          t4Options: 4,
          chunks: [run('pbmtog3', ['-nofixedwidth'], writePnm(bilevel))],
        }),
    ],
    [
      'black as 0',
      () =>
        buildTiff({ ...page, compression: 4, photometric: 1, chunks: [fax({ inverted: true })] }),
    ],
  ])('%s', (_, make) => {
    const image = native(make());
    expect([image.height, firstDifference(image.data, bilevel.data)]).toEqual([77, undefined]);
  });
});

describe('samples', () => {
  const pixels = (fields, ...chunks) => {
    const file = buildTiff({ width: 2, height: 1, bits: 8, ...fields, chunks });
    return [[...native(file).data], [...decodeSync(file).data]];
  };
  const [BLACK, WHITE] = [
    [0, 0, 0, 255],
    [255, 255, 255, 255],
  ];

  test.each([
    ['2 bits', { bits: 2, photometric: 1 }, [bytes(0x70)], [1, 3], [85, 85, 85, 255, ...WHITE]],
    [
      '4 bits, white as 0',
      { bits: 4, photometric: 0 },
      [bytes(0xf0)],
      [0, 15],
      [...BLACK, ...WHITE],
    ],
    ['12 bits', { bits: 12 }, [bytes(0, 0x0f, 0xff)], [0, 4095], [...BLACK, ...WHITE]],
    [
      'a palette',
      { bits: 1, photometric: 3, palette: [256, 65535, 512, 0, 768, 0] },
      [bytes(0x40)],
      [1, 2, 3, 255, 0, 0],
      [1, 2, 3, 255, 255, 0, 0, 255],
    ],
    [
      'a palette of 8-bit values',
      { bits: 1, photometric: 3, palette: [1, 255, 2, 0, 3, 0] },
      [bytes(0x40)],
      [1, 2, 3, 255, 0, 0],
      [1, 2, 3, 255, 255, 0, 0, 255],
    ],
    [
      'grey with alpha',
      { samples: 2, extra: 2 },
      [bytes(9, 100, 8, 0)],
      [9, 100, 8, 0],
      [9, 9, 9, 100, 8, 8, 8, 0],
    ],
    [
      'premultiplied alpha',
      { samples: 2, extra: 1 },
      [bytes(17, 51, 0, 0)],
      [85, 51, 0, 0],
      [85, 85, 85, 51, 0, 0, 0, 0],
    ],
    [
      'an extra sample of no meaning',
      { width: 1, samples: 4, extra: 0 },
      [bytes(1, 2, 3, 4)],
      [1, 2, 3],
      [1, 2, 3, 255],
    ],
    [
      'alpha in the last of five planes',
      { width: 1, samples: 5, extra: [0, 2], planar: 2 },
      [1, 2, 3, 4, 5].map((each) => bytes(each)),
      [1, 2, 3, 5],
      [1, 2, 3, 5],
    ],
    [
      'CMYK',
      { samples: 4, photometric: 5 },
      [bytes(255, 0, 0, 0, 0, 0, 0, 51)],
      [255, 0, 0, 0, 0, 0, 0, 51],
      [0, 255, 255, 255, 204, 204, 204, 255],
    ],
    [
      'RGB of one bit',
      { bits: 1, samples: 3 },
      [bytes(0b10001100)],
      [255, 0, 0, 0, 255, 255],
      [255, 0, 0, 255, 0, 255, 255, 255],
    ],
    [
      'YCbCr of video, in planes',
      {
        samples: 3,
        photometric: 6,
        planar: 2,
        subsampling: [2, 1],
        reference: [16, 235, 128, 240, 128, 240],
      },
      [bytes(16, 235), bytes(128), bytes(128)],
      [0, 0, 0, 255, 255, 255],
      [...BLACK, ...WHITE],
    ],
  ])('%s', (_, fields, chunks, ...expected) => {
    expect(pixels(fields, ...chunks)).toEqual(expected);
  });

  test.each(['-h 2 -v 2', '-h 2 -v 1', '-h 1 -v 1'])('YCbCr in blocks, %s', (flags) => {
    const [across, down] = flags.match(/\d/g).map(Number);
    const length = Math.ceil(21 / across) * Math.ceil(11 / down) * (across * down + 2);
    const chunks = [makePicture(length, 1, { channels: 1 }).data];
    const file = buildTiff({
      width: 21,
      height: 11,
      bits: 8,
      samples: 3,
      photometric: 6,
      subsampling: [across, down],
      chunks,
    });
    const { data } = readByLibtiff(runOnFiles('tiff2rgba', ['-n'], file));
    expect(firstDifference(native(file).data, data, 1)).toBeUndefined();
  });

  test('RGBA from libvips keeps its alpha, also as planes', async () => {
    const { data } = makePicture(40, 30, { channels: 4 });
    const raw = { width: 40, height: 30, channels: 4 };
    const file = await sharp(data, { raw }).tiff({ compression: 'deflate' }).toBuffer();
    expect(await probe(file)).toMatchObject({ channels: 4, alpha: true, colorSpace: 'rgb' });
    expect(firstDifference(decodeSync(file).data, data)).toBeUndefined();
    const { planes } = decodeSync(file, { output: 'planes' });
    expect(planes.map((plane) => sha256(plane.data))).toEqual(
      [0, 1, 2, 3].map((c) => sha256(data.filter((_, index) => index % 4 === c))),
    );
  });

  test('a strip may hold more than it needs', () => {
    const chunks = [deflateSync(Buffer.alloc(2 ** 26, 5))];
    expect(pixels({ compression: 8 }, ...chunks)[0]).toEqual([5, 5]);
  });
});

test.each([
  [{ bits: 32, sampleFormat: 3 }, 'floating-point'],
  [{ sampleFormat: 2 }, 'signed'],
  [{ bits: 32 }, '32 bits'],
  [{ bits: [5, 6, 5], samples: 3 }, 'mixes'],
  [{ compression: 33005 }, 'JPEG 2000'],
  [{ compression: 50001 }, 'WebP'],
  [{ compression: 7, photometric: 32803 }, 'raw sensor data'],
  [{ photometric: 8, samples: 3 }, 'CIELab'],
  [{ photometric: 5, samples: 4, inkSet: 2 }, 'inks'],
])('%j is unsupported, and named', async (fields, name) => {
  const file = buildTiff({ ...plainFields(PICTURES.grey), ...fields });
  await expect(decode(file)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining(name),
  });
});

test('Zstandard from libtiff is named', () => {
  expect(() => decodeSync(tiffcp(buildTiff(plainFields(PICTURES.grey)), '-c zstd'))).toThrow(
    'Zstandard',
  );
});

const corpus = CORPUS ? JSON.parse(readCorpusFile('tiff/manifest.json')) : [];
for (const { file, pixels, sha256: hash, photometric, width, height } of corpus) {
  if (photometric === 8) continue; // CIELab.
  test(`${file} opens, as in libtiff where that is known`, () => {
    const bytes = readCorpusFile(`tiff/${file}`);
    const image = native(bytes);
    const data =
      pixels === 'gray8'
        ? decodeSync(bytes).data.filter((_, index) => index % 4 === 0)
        : image.data;
    expect([image.width, image.height, hash && sha256(data)]).toEqual([width, height, hash]);
  });
}
