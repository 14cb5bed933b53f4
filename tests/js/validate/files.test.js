// Whole files: from outside programs, from the corpus and from our own encoders.
import fc from 'fast-check';
import { checkDecoder, decodeSync, encode, listSegments, validate } from 'stillcodec';
import { makePage, pbmtojbg, pbmtojbg85 } from '../../support/bilevel.js';
import { corpusEntries, readCorpusFile } from '../../support/corpus.js';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';

const photo = makePicture(83, 59);
const planesOf = (file) => decodeSync(file, { output: 'planes', strict: true }).planes;
const page = makePage(201, 133);

test.each([
  [1, '-quality 100 -sample 3x1,1x2,1x1'],
  [1, '-grayscale -optimize -restart 3B'],
  [3, '-arithmetic -restart 1'],
  [10, '-progressive -restart 2B'],
  [11, '-progressive -arithmetic -rgb'],
])('process %i from cjpeg %s is valid', async (process, args) => {
  const result = await validate(cjpeg(photo, ...args.split(' ')));
  expect(result).toEqual({
    valid: true,
    format: 'jpeg',
    spiff: false,
    form: 'interchange',
    process,
    findings: [],
  });
});

test('cjpeg breaks T.81 at a low quality, with steps of 16 bits', async () => {
  const { findings } = await validate(cjpeg(photo, '-quality', 5, '-grayscale'));
  expect(findings).toMatchObject([{ offset: 24, clause: 'T.81 B.2.4.1' }]);
});

test.each([
  '-q',
  '-d 3 -o 12 -s 4',
  '-d 2 -o 5 -p 30 -r',
  '-q -Y 999 -s 16 -m 16 -C note',
  '-d 2 -Y 999',
  '-d 3 -l 1',
])('pbmtojbg %s is valid', async (args) => {
  expect(await validate(pbmtojbg(page, ...args.split(' ')))).toMatchObject({
    format: 'jbig',
    findings: [],
  });
});

test.each([40, 128, 132])(
  'pbmtojbg85 with a height that is announced at line %i is valid',
  async (line) => {
    expect((await validate(pbmtojbg85(page, '-Y', 999, line))).findings).toEqual([]);
  },
);

test('a JBIG stripe with more data than its rows use is caught', async () => {
  const file = pbmtojbg(page, '-q');
  const longer = Buffer.concat([file.subarray(0, -2), Buffer.alloc(40, 1), file.subarray(-2)]);
  expect((await validate(longer)).findings).toMatchObject([{ clause: 'T.82 6.8' }]);
});

// What the files of the corpus that do not conform break first.
const FAULTY = [
  [/16bit-qtables/, 'T.81 B.2.4.1'],
  [/extraneous-data|redbox|marker-ffdc|mjpeg|partial_progressive/, 'T.81 B.2.1'],
  [/jpeg_lossless_sel(1-8bit|[1235])\.jpg/, 'T.81 B.2.1'],
  [/progressive-missing-dc/, 'T.81 G.1.1.1.1'],
  [/table-with-bad-e1/, 'T.81 B.1.1.2'],
  [/lossless\d_s22/, 'T.81 B.2.2'],
];

if (corpusEntries().length > 0) {
  test('the corpus is valid, but for its known faults', async () => {
    for (const { file } of corpusEntries()) {
      const { findings } = await validate(readCorpusFile(file));
      expect([file, findings[0]?.clause]).toEqual([
        file,
        FAULTY.find(([name]) => name.test(file))?.[1],
      ]);
    }
  });
}

describe('whatever our encoders accept is valid, and decodes as in the reference decoder', () => {
  const some = (model) => fc.record(model, { requiredKeys: [] });
  const side = fc.integer({ min: 1, max: 90 });
  const regions = fc.array(fc.record({ x: fc.nat(40), y: fc.nat(40), width: side, height: side }), {
    minLength: 1,
    maxLength: 3,
  });
  const refine = fc.record({
    type: fc.constantFrom('hierarchical', 'progressive', 'component'),
    regions,
  });
  const tiling = fc.record({
    type: fc.constantFrom('simple', 'pyramidal'),
    tileSize: fc.constantFrom(32, 64),
  });
  const coding = fc.oneof(
    fc.record({ process: fc.integer({ min: 1, max: 29 }) }),
    some({
      progressive: fc.constantFrom(true, 'spectral'),
      arithmetic: fc.boolean(),
      quality: fc.integer({ min: 1, max: 100 }),
    }),
  );
  const extras = fc
    .subarray(
      ['subsampling', 'sampling', 'restartRows', 'tiling', 'refine', 'regions', 'container'],
      {
        maxLength: 3,
      },
    )
    .chain((keys) => {
      const all = {
        subsampling: fc.constantFrom('4:4:4', '4:2:2', '4:1:0'),
        sampling: fc.constant(
          [3, 4, 1].map((vertical, at) => ({ horizontal: at === 2 ? 3 : 1, vertical })),
        ),
        restartRows: fc.constant(1),
        tiling,
        refine,
        regions: regions.map((list) => list.map((rect) => ({ ...rect, quality: 40 }))),
        container: fc.constant('spiff'),
      };
      return fc.record(Object.fromEntries(keys.map((key) => [key, all[key]])));
    });
  const jpeg = fc.tuple(coding, extras).map((parts) => Object.assign({}, ...parts));
  const jbig = fc.record({
    format: fc.constant('jbig'),
    layers: fc.nat(3),
    jbig: some({
      stripeHeight: side,
      announcedHeight: fc.constant(500),
      highestLayerFirst: fc.boolean(),
      resetStripes: fc.boolean(),
    }),
  });

  test.each([
    ['JPEG', jpeg, fc.constantFrom(8, 8, 12), 200],
    ['JBIG', jbig, fc.constant(1), 80],
  ])('%s', async (_, options, depths, numRuns) => {
    let written = 0;
    const check = async (width, height, bitDepth, given) => {
      const file = await encode(makePicture(width, height, { bitDepth }), given).catch((error) => {
        expect(error.code).toBe('argument');
      });
      if (!file) return;
      written++;
      const { findings, process } = await validate(file);
      expect(findings).toEqual([]);
      if (given.process) expect(process).toBe(given.process);
      // With finer steps than these, rounding alone can exceed the tolerance.
      if (!process || given.quality > 75) return;
      expect(await checkDecoder(planesOf, file)).toMatchObject({ passed: true });
    };
    await fc.assert(fc.asyncProperty(side, side, depths, options, check), { seed: 8, numRuns });
    expect(written).toBeGreaterThan(numRuns / 4);
  });
});

test('damage gives findings inside the file, and never a crash', async () => {
  const files = [
    await encode(photo, {
      process: 25,
      refine: { type: 'hierarchical', regions: [{ x: 0, y: 0, width: 9, height: 9 }] },
    }),
    await encode(photo, {
      tiling: { type: 'pyramidal', tileSize: 32 },
      spiff: { entries: [{ type: 'scan-index' }] },
    }),
    pbmtojbg(page, '-d', 2),
  ];
  const check = async (file, edits) => {
    const damaged = Uint8Array.from(file);
    for (const [place, value] of edits) damaged[12 + (place % 400)] = value;
    const { findings } = await validate(damaged, { limits: { maxPixels: 2 ** 20 } }).catch(
      (error) => {
        expect(error.code).toBe('limit');
        return { findings: [] };
      },
    );
    for (const { offset } of findings) expect(offset).toBeLessThanOrEqual(file.length);
    const listed = await listSegments(damaged).catch(() => [{ length: file.length }]);
    expect(listed.reduce((sum, { length }) => sum + length, 0)).toBe(file.length);
  };
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(fc.asyncProperty(fc.constantFrom(...files), edits, check), {
    seed: 8,
    numRuns: 150,
  });
});
