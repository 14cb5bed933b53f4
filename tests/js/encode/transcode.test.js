// A transcoded file has the pixels and the metadata of the original.
import {
  decodeSync,
  encodeComposite,
  encodeSync,
  encodeTables,
  transcode,
  validate,
} from 'stillcodec';
import { firstDifference, sha256 } from '../../support/bytes.js';
import { corpusEntries, readCorpusFile } from '../../support/corpus.js';
import { cjpeg, readByDjpeg, readByJpeg, referenceJpeg } from '../../support/libjpeg.js';
import { makeNoise, makePicture } from '../../support/pictures.js';
import { run } from '../../support/programs.js';
import { outlineOf, parametersOf, segmentsOf } from '../../support/segments.js';

const picture = makePicture(203, 117);
const baseline = cjpeg(picture);
const segment = (marker, ...parts) => {
  const data = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.of(0xff, marker, (data.length + 2) >> 8, data.length + 2), data]);
};
const afterSoi = (file, ...segments) =>
  Buffer.concat([file.subarray(0, 2), ...segments, file.subarray(2)]);

describe.each([
  [[]],
  [['-progressive', '-sample', '2x1', '-restart', 1]],
  [['-arithmetic', '-quality', 100, '-sample', '1x1']],
  [['-arithmetic', '-progressive', '-grayscale']],
  [['-rgb']],
  [['-sample', '3x2,1x1,1x2']],
])('from cjpeg %j', (args) => {
  const original = cjpeg(picture, ...args);
  const pixels = readByDjpeg(original).data;

  test.each([
    [{}, 1],
    [{ progressive: true }, 10],
    [{ progressive: 'spectral', arithmetic: true }, 7],
    [{ process: 2, optimize: false, restartInterval: 3 }, 2],
    [{ process: 11 }, 11],
  ])('%j gives process %i, and the same pixels in djpeg', async (options, process) => {
    const file = await transcode(original, options);
    expect(await validate(file)).toMatchObject({ valid: true, process });
    expect(firstDifference(readByDjpeg(file).data, pixels)).toBeUndefined();
  });
});

test.each([
  [{}, '-optimize'],
  [{ progressive: true }, '-progressive'],
])('%j is as small as jpegtran %s', async (options, flag) => {
  expect((await transcode(baseline, options)).length).toBeLessThan(
    run('jpegtran', [flag], baseline).length * 1.005,
  );
});

test('steps above 255 stay, in an extended frame', async () => {
  const original = cjpeg(picture, '-quality', 3);
  const file = await transcode(original);
  expect(parametersOf(file, 'DQT')).toEqual(parametersOf(original, 'DQT'));
  expect(outlineOf(file)).toContain('SOF1');
});

test.each([
  ['12 bits', 12, ['-q', 90], { progressive: true, arithmetic: true }],
  ['lossless', 16, ['-p', '-c'], { arithmetic: true, predictor: 6 }],
  ['arithmetic lossless', 8, ['-p', '-c', '-a'], {}],
  ['hierarchical', 8, ['-q', 90, '-y', 2, '-a'], { progressive: true }],
  ['a height in DNL', 8, ['-q', 90, '-n'], { progressive: true }],
])('%s from the jpeg program reads the same in it', async (_, bitDepth, args, options) => {
  const original = referenceJpeg(makePicture(64, 48, { bitDepth }), ...args);
  const file = await transcode(original, options);
  expect(firstDifference(readByJpeg(file).data, readByJpeg(original).data)).toBeUndefined();
});

test('a lossless file keeps its predictor and point transform', async () => {
  const original = encodeSync(picture, {
    lossless: true,
    predictor: 5,
    pointTransform: 2,
    arithmetic: true,
  });
  const wanted = encodeSync(picture, { lossless: true, predictor: 5, pointTransform: 2 });
  expect(sha256(await transcode(original))).toBe(sha256(wanted));
  const scans = [{ components: [0, 2] }, { components: [1] }];
  const split = await transcode(original, { scans });
  expect(parametersOf(split, 'SOS').map((scan) => [...scan.subarray(-3)])).toEqual([
    [5, 0, 2],
    [5, 0, 2],
  ]);
});

test('every application segment and comment stays, on its side of the scans', async () => {
  const opening = afterSoi(
    baseline,
    segment(0xe1, 'Exif\0\0MM'),
    segment(0xfe, 'first'),
    segment(0xed, [0xff, 0xda, 0, 1]),
  );
  const original = Buffer.concat([
    opening.subarray(0, -2),
    segment(0xfe, 'last'),
    opening.subarray(-2),
  ]);
  const file = await transcode(original, { arithmetic: true });
  expect(outlineOf(file)).toBe('SOI APP1 COM APP13 APP0 DQT SOF9 DAC SOS COM EOI');
  for (const name of ['APP0', 'APP1', 'APP13', 'COM']) {
    expect(parametersOf(file, name)).toEqual(parametersOf(original, name));
  }
});

test('the pictures after EOI stay, and exiftool still finds them', async () => {
  const second = cjpeg(makeNoise(16, 16));
  const words = (...values) =>
    values.flatMap((value) => [value & 255, (value >> 8) & 255, (value >> 16) & 255, value >>> 24]);
  const index = (size) =>
    segment(
      0xe2,
      'MPF\0II*\0',
      words(8),
      [1, 0, 2, 0xb0, 7, 0],
      words(32, 26, 0),
      words(0x30000, size, 0, 0),
      words(0x10001, second.length, size - 10, 0),
    );
  const original = Buffer.concat([
    afterSoi(baseline, index(baseline.length + index(0).length)),
    second,
  ]);
  const file = await transcode(original, { progressive: true });
  expect(file.length).not.toBe(original.length);
  expect(run('exiftool', ['-b', '-PreviewImage', '-'], file)).toEqual(second);
  expect(run('exiftool', ['-a', '-s3', '-MPImageLength', '-'], file).toString()).toBe(
    `${file.length - second.length}\n${second.length}\n`,
  );
});

test('an abbreviated image becomes a complete one', async () => {
  const tables = await encodeTables(picture);
  const file = await transcode(encodeSync(picture, { abbreviated: true }), {
    tables,
    optimize: false,
  });
  expect(sha256(file)).toBe(sha256(encodeSync(picture)));
});

test('progressive refinement becomes a plain file', async () => {
  const original = encodeSync(picture, {
    refine: { type: 'progressive', regions: [{ x: 0, y: 0, width: 50, height: 50 }] },
  });
  const read = readByDjpeg(await transcode(original));
  expect(
    firstDifference(read.data, decodeSync(original, { output: 'native' }).data),
  ).toBeUndefined();
});

test.each([{ process: 2 }, { progressive: true }])(
  'fixed tables with %j suit each tile of a composite, if only the second changes scale',
  async (options) => {
    const regions = [{ x: 16, y: 16, width: 32, height: 32, quality: 95 }];
    const tiles = [
      { image: picture, x: 0, y: 0 },
      { image: picture, x: 203, y: 0, options: { regions } },
    ];
    const original = await encodeComposite({ width: 406, height: 117, tiles });
    const file = await transcode(original, { ...options, optimize: false });
    expect((await validate(file)).findings).toEqual([]);
    expect(firstDifference(decodeSync(file).data, decodeSync(original).data)).toBeUndefined();
  },
);

test('a SPIFF file keeps its directory, with a new tile index', async () => {
  const options = {
    tiling: { type: 'pyramidal', tileSize: 64 },
    resolution: { x: 72.5, y: 300 },
    spiff: { entries: [{ type: 'title', text: 'Lake' }] },
  };
  const original = encodeSync(picture, options);
  const file = await transcode(original, { progressive: true });
  expect((await validate(file)).findings).toEqual([]);
  const [before, after] = [original, file].map((each) => decodeSync(each, { strict: true }));
  expect(after.info).toMatchObject({ process: 10, resolution: before.info.resolution });
  expect(after.info.spiff.entries.map(({ type }) => type)).toEqual(['tile-index', 'title']);
  expect(firstDifference(after.data, before.data)).toBeUndefined();
});

test.each([[[0, 1, 2, 3]], [[0xff, 0xd3]]])(
  'the stray bytes %j are dropped, unless it is strict',
  async (stray) => {
    for (const at of [20, -2]) {
      const original = Buffer.concat([
        baseline.subarray(0, at),
        Buffer.from(stray),
        baseline.subarray(at),
      ]);
      expect(sha256(await transcode(original))).toBe(sha256(await transcode(baseline)));
      if (at > 0) {
        await expect(transcode(original, { strict: true })).rejects.toMatchObject({
          code: 'malformed',
        });
      }
    }
  },
);

test('a damaged file is refused, or else saved as far as it goes', async () => {
  const cut = baseline.subarray(0, 2500);
  await expect(transcode(cut)).rejects.toMatchObject({ code: 'truncated' });
  const saved = decodeSync(await transcode(cut, { strict: false }), { strict: true });
  expect(
    firstDifference(
      saved.data.subarray(0, 203 * 4 * 32),
      decodeSync(baseline).data.subarray(0, 203 * 4 * 32),
    ),
  ).toBeUndefined();
});

test('coefficients beyond the categories of 8-bit samples are kept', async () => {
  const file = Buffer.from(
    encodeSync(makeNoise(8, 8, { bitDepth: 12, channels: 1 }), { quality: 100, arithmetic: true }),
  );
  file[segmentsOf(file).find(({ name }) => name === 'SOF9').offset + 4] = 8;
  expect(sha256(decodeSync(await transcode(file)).data)).toBe(sha256(decodeSync(file).data));
});

test.each([
  [baseline, { quality: 50 }, 'argument', /unknown option quality/],
  [baseline, { process: 4 }, 'argument', /process 4 does not fit/],
  [baseline, { process: 14 }, 'argument', /lossless process/],
  [baseline, { predictor: 2 }, 'argument', /predictor/],
  [baseline, { pointTransform: 1 }, 'argument', /pointTransform/],
  [baseline, { scans: [{ components: [0, 1, 2], band: [0, 0] }] }, 'argument', /every bit/],
  [baseline, { limits: { maxMemory: 20_000 } }, 'limit', /maxMemory/],
  [encodeSync(picture, { lossless: true }), { progressive: true }, 'argument', /progressive/],
  [Buffer.from('GIF89a'), {}, 'unrecognized', /SOI|JPEG/],
  [baseline.subarray(0, 100), {}, 'truncated', /ends/],
])('case %# is refused', async (file, options, code, words) => {
  await expect(transcode(file, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(words),
  });
});

if (corpusEntries().length > 0) {
  test('every sound JPEG of the corpus keeps its samples', async () => {
    const changed = [];
    for (const [index, entry] of corpusEntries('jpeg/').entries()) {
      if (entry.inexact) continue;
      const arithmetic = index % 3 === 0 && entry.width < 1000;
      const progressive = index % 2 === 0 && entry.sof % 4 !== 3;
      const file = await transcode(readCorpusFile(entry.file), { arithmetic, progressive });
      if (sha256(decodeSync(file, { ...entry.options, output: 'native' }).data) !== entry.sha256) {
        changed.push(entry.file);
      }
    }
    expect(changed).toEqual([]);
  });
}
