// The pixels of djpeg, byte for byte, however the input is cut.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { decodeSync } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { corpusEntries, readCorpusFile } from '../../support/corpus.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { crop, makeNoise, makePicture } from '../../support/pictures.js';
import { makeTemporaryFolder, removeFolder } from '../../support/programs.js';
import { decodeBothWays, expectSame } from './checks.js';

const SAMPLINGS = [
  '1x1',
  '2x1',
  '1x2',
  '2x2',
  '4x1',
  '3x1',
  '1x4',
  '4x2',
  '2x3',
  '2x2,1x2,1x2',
  '2x2,2x1,1x2',
  '1x1,2x2,1x1',
  '4x1,2x1,1x1',
];
const SCRIPTS = {
  separate: '0; 1; 2;',
  partly: '1; 0 2;',
  spectral: '0 1 2: 0 0 0 0; 0: 1 1 0 0; 2: 1 63 0 0; 0: 2 62 0 0; 1: 1 63 0 0; 0: 63 63 0 0;',
  deep: `0: 0 0 0 3; 1 2: 0 0 0 0; 0: 1 9 0 3; 0: 10 63 0 3; 0: 0 0 3 2; 0: 1 63 3 2; 0: 0 0 2 1;
    0: 1 30 2 1; 0: 31 63 2 1; 1: 1 63 0 1; 2: 1 63 0 0; 0: 1 63 1 0; 1: 1 63 1 0; 0: 0 0 1 0;`,
};

const folder = makeTemporaryFolder();
for (const [name, script] of Object.entries(SCRIPTS)) {
  writeFileSync(path.join(folder, name), script);
}
afterAll(() => removeFolder(folder));

const side = fc.oneof(fc.integer({ min: 1, max: 18 }), fc.integer({ min: 19, max: 150 }));
const flag = (...choices) => fc.constantFrom(...choices);

const files = fc
  .record({
    width: side,
    height: side,
    noise: fc.boolean(),
    seed: fc.nat(),
    sampling: flag(...SAMPLINGS),
    quality: flag(3, 30, 75, 90, 100),
    restart: flag('0', '0', '1', '2', '1B', '7B'),
    coder: flag([], [], ['-optimize'], ['-arithmetic']),
    layout: flag(
      [],
      [],
      ['-progressive'],
      ['-grayscale'],
      ['-grayscale', '-progressive'],
      ['-rgb'],
      ...Object.keys(SCRIPTS).map((name) => ['-scans', path.join(folder, name)]),
    ),
  })
  .map(({ width, height, noise, seed, sampling, quality, restart, coder, layout }) => {
    const args = [
      ...layout,
      ...coder,
      '-sample',
      sampling,
      '-quality',
      quality,
      '-restart',
      restart,
    ];
    return {
      width,
      height,
      args,
      make: () => cjpeg((noise ? makeNoise : makePicture)(width, height, { seed }), ...args),
    };
  });

const chunkings = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 3000 })),
  { minLength: 1, maxLength: 5 },
);

test('files of any size, sampling, quality, restart interval and script, in any chunks', async () => {
  const property = fc.asyncProperty(files, chunkings, async ({ make }, sizes) => {
    const file = make();
    const expected = djpeg(file);
    const image = await decodeBothWays(file, { strict: true }, sizes);
    expectSame(image.data, expected.data);
    const rgba = decodeSync(file).data;
    const { channels } = expected;
    expectSame(
      rgba,
      rgba.map((_, i) =>
        i % 4 === 3 ? 255 : expected.data[(i >> 2) * channels + ((i % 4) % channels)],
      ),
    );
  });
  await fc.assert(property, { seed: 81, numRuns: 500 });
});

test('scaled pictures are within 3 of djpeg, whose reduced IDCT rounds otherwise', async () => {
  const property = fc.asyncProperty(files, flag(2, 4, 8), async ({ make }, divisor) => {
    const file = make();
    const image = await decodeBothWays(file, { scale: 1 / divisor }, 500);
    expectSame(image.data, djpeg(file, '-scale', `1/${divisor}`).data, 3);
  });
  await fc.assert(property, { seed: 82, numRuns: 150 });
});

test('a region has the pixels of that part of the picture, at any scale', async () => {
  const share = fc.nat(999).map((n) => n / 1000);
  const property = fc.asyncProperty(
    files,
    flag(1, 1, 1 / 2, 1 / 8),
    fc.tuple(share, share, share, share),
    async ({ make }, scale, [a, b, c, d]) => {
      const file = make();
      const full = decodeSync(file, { scale });
      const [x, y] = [Math.floor(a * full.width), Math.floor(b * full.height)];
      const region = {
        x,
        y,
        width: 1 + Math.floor(c * (full.width - x)),
        height: 1 + Math.floor(d * (full.height - y)),
      };
      const image = await decodeBothWays(
        file,
        { output: 'rgba', scale, region, strict: true },
        300,
      );
      expectSame(image.data, crop(full, region).data);
    },
  );
  await fc.assert(property, { seed: 83, numRuns: 250 });
});

test('planes are the components as coded', async () => {
  const file = cjpeg(makePicture(45, 37), '-rgb', '-sample', '2x2,2x1,1x1');
  const { planes } = await decodeBothWays(file, { output: 'planes' });
  expect(planes.map(({ width, height }) => [width, height])).toEqual([
    [45, 37],
    [45, 19],
    [23, 19],
  ]);
  const repeated = djpeg(file, '-nosmooth').data;
  planes.forEach(({ width, data }, c) => {
    const at = (i) =>
      (Math.floor(i / width) * (c ? 2 : 1) * 45 + (i % width) * (c === 2 ? 2 : 1)) * 3 + c;
    expectSame(
      data,
      data.map((_, i) => repeated[at(i)]),
    );
  });
});

for (const entry of corpusEntries('jpeg/')) {
  test(`corpus: ${entry.file}`, async () => {
    const image = await decodeBothWays(readCorpusFile(entry.file), entry.options);
    const { width, height, channels, bitDepth } = entry;
    expect(image).toMatchObject({ width, height, channels, bitDepth });
    if (!entry.inexact) expect(sha256(image.data)).toBe(entry.sha256);
  });
}
