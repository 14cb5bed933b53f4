// What the encoder writes, as other programs read it.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { encode, encodeSync, encodeTables } from 'stillcodec';
import { firstDifference, sha256 } from '../../support/bytes.js';
import { cjpeg, readByDjpeg, readByJpeg } from '../../support/libjpeg.js';
import { testPhotos } from '../../support/photos.js';
import { makeNoise, makePicture, psnr, withAlpha } from '../../support/pictures.js';
import { PROCESSES } from '../../support/processes.js';
import { inTemporaryFolder, run } from '../../support/programs.js';
import { outlineOf, parametersOf, segmentsOf } from '../../support/segments.js';
import { shownByChromium } from '../../support/shown.js';

const picture = makePicture(203, 117);
const scanOf = (file) => file.subarray(segmentsOf(file).find(({ name }) => name === 'SOS').offset);

test('an ImageData with no options gives baseline JFIF at quality 75 and 4:2:0', async () => {
  const data = new Uint8ClampedArray(withAlpha(picture).data);
  const file = await encode({ width: 203, height: 117, data, colorSpace: 'srgb' });
  expect(outlineOf(file)).toBe('SOI APP0 DQT SOF0 DHT SOS EOI');
  for (const name of ['DQT', 'SOF0', 'DHT', 'SOS']) {
    expect(parametersOf(file, name)).toEqual(parametersOf(cjpeg(picture), name));
  }
  expect(sha256(file)).toBe(sha256(encodeSync(picture)));
});

describe.each(PROCESSES)('process $process', ({ process, family, bitDepth, hierarchical, sof }) => {
  test.each([1, 3])('with %i channels', (channels) => {
    const source = makePicture(131, 77, { channels, bitDepth });
    const file = encodeSync(source, { process, subsampling: '4:4:4', restartRows: channels - 1 });
    const frames = segmentsOf(file).filter(({ name }) => name.startsWith('SOF'));
    const expected = hierarchical ? [sof, sof + 4, sof + 4] : [sof];
    expect(frames.map(({ name }) => name)).toEqual(expected.map((number) => `SOF${number}`));
    expect(outlineOf(file)).not.toContain('VER');

    const read = readByJpeg(file);
    if (family === 'lossless') {
      // It departs from T.81 J.1.1.2 in how it rounds a sample that is expanded both ways.
      expect(firstDifference(read.data, source.data, hierarchical ? 3 : 0)).toBeUndefined();
      return;
    }
    expect(psnr(read, source)).toBeGreaterThan(bitDepth === 8 ? 31 : 46);
    if (bitDepth === 8 && !hierarchical) {
      const baseline = encodeSync(source, { subsampling: '4:4:4' });
      expect(firstDifference(readByDjpeg(file).data, readByDjpeg(baseline).data)).toBeUndefined();
    }
  });
});

// With the same coefficients and the same tables, there is only one right answer.
test.each([
  [['-restart', '3B'], { restartInterval: 3 }],
  [['-restart', 2], { restartRows: 2 }],
  [['-arithmetic'], { arithmetic: true }],
  [['-arithmetic', '-restart', '5B'], { arithmetic: true, restartInterval: 5 }],
])('the scan is that of jpegtran %j, byte for byte', (args, options) => {
  for (const source of [picture, makeNoise(40, 24)]) {
    const theirs = run('jpegtran', args, encodeSync(source, { quality: 98 }));
    const ours = encodeSync(source, { quality: 98, ...options });
    expect(firstDifference(scanOf(ours), scanOf(theirs))).toBeUndefined();
  }
});

test.each([1, 10, 24, 37, 50, 85, 99, 100])("quality %i gives libjpeg's tables", (quality) => {
  const theirs = cjpeg(picture, '-baseline', '-quality', quality);
  expect(parametersOf(encodeSync(picture, { quality }), 'DQT')).toEqual(
    parametersOf(theirs, 'DQT'),
  );
});

describe('beside cjpeg', () => {
  const expectAsGood = (source, options, args, slack) => {
    const [ours, theirs] = [encodeSync(source, options), cjpeg(source, ...args)];
    expect(ours.length / theirs.length).toBeLessThan(1 + 0.01 * slack);
    expect(psnr(readByDjpeg(ours), source)).toBeGreaterThan(
      psnr(readByDjpeg(theirs), source) - 0.1 * slack,
    );
  };
  const photos = testPhotos();

  test.each([
    [{ quality: 85 }, ['-quality', 85]],
    [
      { quality: 95, subsampling: '4:4:4', optimize: true },
      ['-quality', 95, '-sample', '1x1', '-optimize'],
    ],
    [
      { quality: 40, subsampling: '4:2:2', progressive: true },
      ['-quality', 40, '-sample', '2x1', '-progressive'],
    ],
  ])('%j is within 1%% and 0.1 dB', (options, args) => {
    for (const photo of photos) expectAsGood(photo, options, args, 1);
  });

  test.each(['1x2', '4x1', '4x2', '3x1', '1x4', '3x2', '2x2,2x1,1x2', '1x1,2x2,1x1'])(
    'sampling %s',
    (factors) => {
      const sampling = `${factors},1x1,1x1`
        .split(',', 3)
        .map((pair) => ({ horizontal: Number(pair[0]), vertical: Number(pair[2]) }));
      expectAsGood(picture, { sampling }, ['-sample', factors], 2);
    },
  );

  test.each([
    ['gray', '-grayscale'],
    ['rgb', '-rgb'],
  ])('colorSpace %s', (colorSpace, flag) => {
    const [ours, theirs] = [encodeSync(picture, { colorSpace }), cjpeg(picture, flag)];
    expect(parametersOf(ours, 'SOF0')).toEqual(parametersOf(theirs, 'SOF0'));
    expect(psnr(readByDjpeg(ours), readByDjpeg(theirs))).toBeGreaterThan(45);
  });
});

test('lossless stages that grow one way at a time are read exactly by jpeg', () => {
  const hierarchical = [{ reduction: 2 }, { reduction: { width: 2, height: 1 } }, {}];
  const source = makeNoise(37, 21, { bitDepth: 12 });
  for (const arithmetic of [false, true]) {
    const read = readByJpeg(encodeSync(source, { lossless: true, arithmetic, hierarchical }));
    expect(firstDifference(read.data, source.data)).toBeUndefined();
  }
});

test('more than 10 blocks in an MCU are split into scans', () => {
  const sampling = [4, 2, 2].map((factor) => ({ horizontal: factor, vertical: factor }));
  const file = encodeSync(picture, { sampling });
  expect(parametersOf(file, 'SOS').map((scan) => scan[0])).toEqual([1, 2]);
  expect(psnr(readByDjpeg(file), readByDjpeg(encodeSync(picture)))).toBeGreaterThan(45);
});

test.each(['cmyk', 'ycck'])('%s is shown by djpeg as Adobe files are', (colorSpace) => {
  const file = encodeSync(withAlpha(picture), { colorSpace, quality: 95, subsampling: '4:4:4' });
  expect(psnr(readByDjpeg(file), picture)).toBeGreaterThan(36);
});

test.each([false, true])('a custom script keeps the pixels (arithmetic: %s)', (arithmetic) => {
  const bands = (component) => [
    { components: [component], band: [10, 63], lowBit: 3, restartInterval: 7 },
    { components: [component], band: [1, 9], lowBit: 2 },
    { components: [component], band: [10, 63], highBit: 3, lowBit: 2 },
    { components: [component], band: [1, 63], highBit: 2, lowBit: 1, restartInterval: 1 },
    { components: [component], band: [63, 63], highBit: 1 },
    { components: [component], band: [1, 62], highBit: 1 },
  ];
  const scans = [
    { components: [1, 2], lowBit: 2 },
    { components: [0], lowBit: 2 },
    ...[2, 0, 1].flatMap(bands),
    { components: [0, 1, 2], highBit: 2, lowBit: 1 },
    { components: [0, 1, 2], highBit: 1 },
  ];
  for (const source of [picture, makeNoise(200, 200)]) {
    const file = encodeSync(source, { quality: 100, scans, arithmetic });
    expect(parametersOf(file, 'SOS')).toHaveLength(scans.length);
    const plain = readByDjpeg(encodeSync(source, { quality: 100 }));
    expect(firstDifference(readByDjpeg(file).data, plain.data)).toBeUndefined();
  }
});

test('runs of more than 32767 empty bands are cut', () => {
  const data = new Uint8Array(2048 * 1100).fill(77);
  const file = encodeSync(
    { width: 2048, height: 1100, channels: 1, data },
    { progressive: true, quality: 100 },
  );
  expect(firstDifference(readByDjpeg(file).data, data)).toBeUndefined();
});

test.each([
  [8, { progressive: true }],
  [12, {}],
  [12, { progressive: true }],
  [16, { lossless: true }],
])('fixed Huffman tables cover %i-bit noise with %j', (bitDepth, options) => {
  const source = makeNoise(64, 64, { bitDepth });
  const settings = options.lossless ? options : { ...options, quality: 100 };
  const [fixed, optimized] = [false, true].map((optimize) =>
    encodeSync(source, { ...settings, optimize }),
  );
  expect(fixed.length).toBeGreaterThan(optimized.length);
  expect(firstDifference(readByJpeg(fixed).data, readByJpeg(optimized).data)).toBeUndefined();
});

test.each([1, 2, 3, 4, 5, 6, 7])('predictor %i is read exactly by jpeg', (predictor) => {
  for (const arithmetic of [false, true]) {
    const source = makeNoise(33, 9, { bitDepth: 16 });
    const conditioning = arithmetic ? { lower: 2, upper: 9 } : undefined;
    const file = encodeSync(source, {
      lossless: true,
      predictor,
      arithmetic,
      conditioning,
      restartRows: 4,
    });
    expect(firstDifference(readByJpeg(file).data, source.data)).toBeUndefined();
  }
});

test('a point transform drops the low bits', () => {
  const source = makePicture(33, 9, { channels: 1 });
  const file = encodeSync(source, { lossless: true, pointTransform: 3 });
  const read = run('ffmpeg', ['-f', 'mjpeg', '-i', '-', '-f', 'rawvideo', '-'], file);
  const kept = source.data.map((sample) => sample & ~7);
  expect(firstDifference(read, kept)).toBeUndefined();
});

test('own quantization tables are written as given, or scaled by a quality', () => {
  const quantizationTables = [1, 2, 3].map((step) =>
    Array.from({ length: 64 }, (_, at) => step + at),
  );
  const firstSteps = (options) =>
    parametersOf(encodeSync(picture, { quantizationTables, ...options }), 'DQT').map((table) => [
      ...table.subarray(0, 4),
    ]);
  expect(firstSteps()).toEqual([
    [0, 1, 2, 9],
    [1, 2, 3, 10],
    [2, 3, 4, 11],
  ]);
  expect(firstSteps({ quality: 25 })[0]).toEqual([0, 2, 4, 18]);
});

test('the tables and an abbreviated image together are the whole file', async () => {
  const tables = await encodeTables(picture, { quality: 60 });
  const image = encodeSync(picture, { quality: 60, abbreviated: true, container: 'none' });
  expect([tables, image].map(outlineOf)).toEqual(['SOI DQT DHT EOI', 'SOI SOF0 SOS EOI']);
  const joined = readByDjpeg(Buffer.concat([tables.subarray(0, -2), image.subarray(2)]));
  expect(
    firstDifference(joined.data, readByDjpeg(encodeSync(picture, { quality: 60 })).data),
  ).toBeUndefined();
});

test('exiftool and djpeg find the metadata', () => {
  const icc = makeNoise(1000, 140, { channels: 1 }).data;
  const exif = Buffer.from('4d4d002a000000080001011200030000000100060000' + '00000000', 'hex');
  const resolution = { x: 300, y: 150, unit: 'centimeter' };
  const file = encodeSync(picture, { icc, exif, resolution, comments: ['Grüße, 世界'] });
  const [tags] = JSON.parse(run('exiftool', ['-json', '-n', '-'], file));
  expect(tags).toMatchObject({
    Orientation: 6,
    XResolution: 300,
    YResolution: 150,
    ResolutionUnit: 2,
    Comment: 'Grüße, 世界',
  });
  const profile = inTemporaryFolder((folder) => {
    writeFileSync(path.join(folder, 'in.jpg'), file);
    run('djpeg', ['-icc', 'out.icc', 'in.jpg'], '', { cwd: folder });
    return readFileSync(path.join(folder, 'out.icc'));
  });
  expect(firstDifference(profile, icc)).toBeUndefined();
});

test('Chromium shows baseline and progressive files', async () => {
  const files = [
    {},
    { progressive: true },
    { progressive: 'spectral', optimize: false },
    { maxBytes: 3000 },
  ].map((options) => encodeSync(picture, options));
  for (const [index, shown] of (await shownByChromium(files)).entries()) {
    expect(firstDifference(shown, withAlpha(readByDjpeg(files[index])).data, 2)).toBeUndefined();
  }
});
