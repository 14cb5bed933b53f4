// Pages, reduced copies and metadata, and the options that choose among them.
import sharp from 'sharp';
import {
  createDecoder,
  decode,
  decodeProgressive,
  decodeSync,
  encodeSync,
  probe,
} from 'stillcodec';
import { firstDifference, sha256, streamOf } from '../../support/bytes.js';
import { crop, drawPicture, makePicture, psnr } from '../../support/pictures.js';
import { DISPLAY_P3, littleCms } from '../../support/profiles.js';
import { buildTiff, byLibtiff, plainFields } from '../../support/tiff.js';

const photo = makePicture(203, 77);
const native = (file, options) => decodeSync(file, { output: 'native', strict: true, ...options });

/** A directory whose every pixel has this grey. */
const flat = (grey, width, height, more) => ({
  ...plainFields({
    width,
    height,
    channels: 1,
    bitDepth: 8,
    data: new Uint8Array(width * height).fill(grey),
  }),
  ...more,
});
const tiled = (grey, width, height, more) => ({
  ...flat(grey, 64, 64),
  width,
  height,
  tileWidth: 64,
  tileHeight: 64,
  ...more,
});
const greysOfPages = (file) =>
  Array.from({ length: native(file).info.pages }, (_, page) => native(file, { page }).data[0]);

describe('pages', () => {
  test.each([
    ['of any size', [flat(1, 40, 20), flat(2, 20, 10), flat(3, 40, 20)], [1, 2, 3], 1],
    [
      'with a copy and a mask',
      [
        flat(1, 40, 20),
        flat(9, 20, 10, { subfile: 1 }),
        flat(9, 40, 20, { subfile: 4 }),
        flat(2, 9, 9),
      ],
      [1, 2],
      2,
    ],
    ['after a thumbnail', [flat(9, 4, 2, { subfile: 1 }), flat(1, 40, 20)], [1], 1],
    ['of which the only one calls itself a copy', [flat(1, 4, 2, { subfile: 1 })], [1], 1],
    [
      'that all call themselves copies',
      [1, 2, 3].map((grey) => flat(grey, 4, 2, { subfile: 3 })),
      [1, 2, 3],
      1,
    ],
    [
      'of a pyramid that marks nothing',
      [tiled(1, 64, 48), flat(9, 8, 6), tiled(9, 32, 24), tiled(9, 16, 12)],
      [1],
      3,
    ],
    [
      'of a slide with a label',
      [tiled(1, 64, 48, { description: Buffer.from('Aperio 1') }), flat(9, 50, 50)],
      [1],
      1,
    ],
    [
      'of tiles that say they are pages',
      [tiled(1, 64, 48), tiled(2, 32, 24, { subfile: 2 })],
      [1, 2],
      1,
    ],
  ])('%s', async (_, directories, greys, layers) => {
    const file = buildTiff(...directories);
    expect(greysOfPages(file)).toEqual(greys);
    expect(await probe(file)).toMatchObject({ pages: greys.length, layers });
  });

  test('a camera has its picture in a SubIFD of a thumbnail', () => {
    const second = 8 + 6 + 12 * 10;
    const file = (more) =>
      buildTiff(flat(9, 4, 2, { subfile: 1, subIfds: second, next: 2 }), flat(1, 40, 20, more));
    expect(greysOfPages(file())).toEqual([1]);
    expect(() => native(file({ photometric: 32803 }))).toThrow('raw sensor data');
  });

  test('one that is not there is a wrong argument', async () => {
    await expect(
      decode(buildTiff(flat(1, 4, 4), flat(2, 4, 4)), { page: 2 }),
    ).rejects.toMatchObject({ code: 'argument', message: expect.stringContaining('0 to 1') });
    const jpeg = encodeSync(photo);
    expect(decodeSync(jpeg, { page: 0 }).width).toBe(203);
    await expect(decode(jpeg, { page: 1 })).rejects.toMatchObject({ code: 'argument' });
  });

  test('one that cannot be read does not spoil the others', () => {
    const file = buildTiff(flat(1, 4, 4, { compression: 34712 }), flat(2, 4, 4));
    expect(native(file, { page: 1 }).data[0]).toBe(2);
  });
});

describe('reduced copies', () => {
  // Their sides are rounded down, where `scale` rounds up.
  const file = buildTiff(
    flat(1, 203, 77),
    flat(2, 101, 38, { subfile: 1 }),
    flat(8, 25, 9, { subfile: 1 }),
    flat(9, 30, 30, { subfile: 1 }),
  );

  test.each([
    [{ scale: 1 / 2 }, 102, 39, 2],
    [{ scale: 1 / 4 }, 51, 20, 2],
    [{ scale: 1 / 8 }, 26, 10, 8],
    [{ scale: 1 / 64 }, 4, 2, 8],
    [{ scale: 1 / 2, region: { x: 101, y: 38, width: 9, height: 9 } }, 1, 1, 2],
    [{ fit: { width: 150 } }, 150, 57, 1],
    [{ fit: { width: 100 } }, 100, 38, 2],
    [{ fit: { width: 20 } }, 20, 8, 8],
  ])('%j takes the smallest that will do', async (options, width, height, grey) => {
    const image = await decode(streamOf(file, 500), { ...options, output: 'native' });
    expect([image.width, image.height, ...new Set(image.data)]).toEqual([width, height, grey]);
  });

  test('a pyramid from libvips gives the pixels of its levels', async () => {
    const { data, ...raw } = makePicture(1024, 512);
    const file = await sharp(data, { raw })
      .tiff({ tile: true, pyramid: true, tileWidth: 128, tileHeight: 128 })
      .toBuffer();
    const image = native(file, { scale: 1 / 4 });
    expect(image.info).toMatchObject({
      pages: 1,
      layers: 4,
      tiling: { type: 'pyramidal', tileWidth: 128 },
    });
    expect(
      firstDifference(image.data, await sharp(file, { page: 2 }).raw().toBuffer()),
    ).toBeUndefined();
  });
});

describe.each([
  ['-c lzw:2 -r 5', photo],
  ['-c jpeg -r 16', photo],
  ['-c jpeg -t -w 32 -l 16', photo],
  ['-c zip -p separate -t -w 32 -l 16', photo],
  ['-c g4 -r 77', makePicture(203, 77, { bitDepth: 1 })],
  ['-c g4 -t -w 32 -l 16', makePicture(203, 77, { bitDepth: 1 })],
])('%s', (flags, picture) => {
  const file = byLibtiff(picture, flags);

  test.each([1, 1 / 2, 1 / 16])('a region at a scale of %d is a part of the whole', (scale) => {
    const whole = decodeSync(file, { scale });
    const [x, y, width, height] = [37, 21, 99, 40].map((each) => Math.ceil(each * scale));
    const region = { x, y, width, height };
    expect(sha256(decodeSync(file, { scale, region }).data)).toBe(sha256(crop(whole, region).data));
  });

  test('a scale gives the means of the pixels', () => {
    const whole = decodeSync(file);
    const means = drawPicture(50, 19, { channels: 4 }, (x, y, c) => {
      const { data } = crop(whole, { x: 4 * x, y: 4 * y, width: 4, height: 4 });
      return (
        data.reduce((sum, sample, index) => sum + (index % 4 === c ? sample : 0), 0) / 16 / 255
      );
    });
    const scaled = decodeSync(file, {
      scale: 1 / 4,
      region: { x: 0, y: 0, width: 50, height: 19 },
    });
    expect(psnr(scaled, means)).toBeGreaterThan(flags.includes('jpeg') ? 33 : 60);
  });
});

test('packed bits of a region start at its own edge', () => {
  const dots = (left) => (x, y) => Number((x + left + y) % 5 === 0);
  const file = byLibtiff(drawPicture(99, 9, { bitDepth: 1 }, dots(0)), '-c g4');
  const { data } = native(file, { region: { x: 11, y: 0, width: 30, height: 9 } });
  expect(data).toEqual(drawPicture(30, 9, { bitDepth: 1 }, dots(11)).data);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'orientation %d is applied as libvips does',
  async (orientation) => {
    const file = buildTiff({ ...plainFields(photo, 9), orientation });
    const { data, info } = native(file, { orient: true });
    expect(info.orientation).toBe(orientation);
    expect(firstDifference(data, await sharp(file).autoOrient().raw().toBuffer())).toBeUndefined();
  },
);

test('resolution and metadata reach info', async () => {
  const xmp = Buffer.from('<x:xmpmeta/>');
  const more = {
    xResolution: 204,
    yResolution: 98,
    xmp,
    icc: DISPLAY_P3,
    description: Buffer.from('<b>Deed\0'),
  };
  const info = await probe(buildTiff({ ...plainFields(photo), ...more }));
  expect(info).toMatchObject({
    ...{ format: 'raw', resolution: { x: 204, y: 98, unit: 'inch' }, comments: ['<b>Deed'] },
    tiff: { compression: 'none', photometric: 'rgb', bigTiff: false },
  });
  expect([info.xmp, info.icc].map(sha256)).toEqual([xmp, DISPLAY_P3].map(sha256));
});

describe('alpha', () => {
  test.each([
    ['rgba', 8],
    ['native', 8],
    ['rgba', 16],
    ['native', 16],
  ])('goes round convertTo, for %s of %d bits', (output, bitDepth) => {
    const picture = makePicture(40, 30, { channels: 4, bitDepth });
    const file = buildTiff({ ...plainFields(picture), extra: 2, icc: DISPLAY_P3 });
    const image = decodeSync(file, { output, convertTo: 'srgb', strict: true });
    const part = ({ data }, isAlpha) => data.filter((_, index) => (index % 4 === 3) === isAlpha);
    expect(part(image, true)).toEqual(part(decodeSync(file, { output }), true));
    const unit = (depth) => (sample) => (255 * sample) / (2 ** depth - 1);
    const expected = littleCms({ ...picture, channels: 3, data: part(picture, false) }, DISPLAY_P3);
    expect(
      firstDifference([...part(image, false)].map(unit(image.bitDepth)), expected, 1.5),
    ).toBeUndefined();
  });

  test.each([{ fit: { width: 4 } }, { scale: 1 / 8 }])(
    'keeps hidden colours out of %j',
    (options) => {
      const stripes = drawPicture(32, 32, { channels: 4 }, (x, _, c) =>
        Number(x % 2 ? c === 1 : c % 3 === 0),
      );
      const { data } = decodeSync(buildTiff({ ...plainFields(stripes), extra: 2 }), options);
      expect(firstDifference(data.subarray(20, 24), [255, 0, 0, 128], 6)).toBeUndefined();
    },
  );
});

describe('from a stream', () => {
  test('strips are drawn as they arrive if the directory comes first', async () => {
    const file = buildTiff(plainFields(photo, 8));
    const tops = [];
    let last;
    for await (last of decodeProgressive(streamOf(file, 5000), { output: 'native' })) {
      if (last.dirty.height > 0) tops.push(last.dirty.y);
    }
    expect(tops).toEqual([0, 16, 24, 32, 40, 48, 56, 64, 72]);
    expect(sha256(last.image.data)).toBe(sha256(photo.data));
  });

  test('createDecoder takes it a byte at a time', async () => {
    const decoder = await createDecoder({ output: 'native' });
    for (const byte of byLibtiff(photo, '-c lzw')) decoder.push(Uint8Array.of(byte));
    expect(sha256(decoder.end().data)).toBe(sha256(photo.data));
  });

  test('what is gathered counts against limits.maxMemory', async () => {
    const source = streamOf(byLibtiff(makePicture(600, 600), '-c none'), 9000);
    await expect(decode(source, { limits: { maxMemory: 500_000 } })).rejects.toMatchObject({
      code: 'limit',
    });
  });

  test('the start of a file is enough to probe', async () => {
    expect(await probe(buildTiff(plainFields(photo)).subarray(0, 200))).toMatchObject({
      width: 203,
    });
  });
});
