// Refinement together with tiles or a hierarchy, and what transcode makes of any valid stream.
import fc from 'fast-check';
import { checkDecoder, decodeSync, encodeSync, openTiled, transcode, validate } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { crop, makePicture, psnr } from '../../support/pictures.js';
import { parametersOf } from '../../support/segments.js';
import * as s from '../jpeg/streams.js';

const picture = makePicture(150, 110);
const INSIDE = { x: 48, y: 16, width: 48, height: 32 };
const regions = [INSIDE];
const SIMPLE = { type: 'simple', tileSize: 64 };
const PYRAMID = { type: 'pyramidal', tileSize: 64 };
const native = (file, options) => decodeSync(file, { output: 'native', strict: true, ...options });
const findingsOf = async (file) => (await validate(file)).findings;

describe.each([
  { tiling: SIMPLE },
  { tiling: PYRAMID },
  { tiling: PYRAMID, arithmetic: true, container: 'spiff' },
  { hierarchical: 3 },
  { hierarchical: 2, tiling: PYRAMID },
])('with %j', (structure) => {
  const base = { quality: 95, subsampling: '4:4:4', ...structure };

  test.each(['progressive', 'component', 'hierarchical'])(
    '%s refinement is valid, and best inside',
    async (type) => {
      const file = encodeSync(picture, { ...base, refine: { type, regions } });
      const whole = encodeSync(picture, {
        ...(type !== 'component' && { [type]: type === 'progressive' || 2 }),
        ...base,
      });
      expect(await findingsOf(file)).toEqual([]);
      expect(file.length).toBeLessThan(whole.length);
      const score = (from, area) => psnr(crop(native(from), area), crop(picture, area));
      const far = { x: 0, y: 70, width: 150, height: 40 };
      expect(score(file, INSIDE)).toBeGreaterThan(score(whole, INSIDE) - 1.5);
      expect(score(file, far)).toBeLessThan(score(whole, far) - 0.5);
      if (!structure.tiling) return;
      const read = await (
        await openTiled(file)
      ).readRegion({ x: 0, y: 0, width: 150, height: 110 }, { output: 'native' });
      expect(firstDifference(read.data, native(file).data)).toBeUndefined();
    },
  );

  test('component refinement is grey everywhere outside its region', () => {
    const { data } = native(
      encodeSync(picture, { ...base, refine: { type: 'component', regions } }),
    );
    const coloured = s.range(150 * 110).filter((at) => data[3 * at] !== data[3 * at + 2]);
    const [xs, ys] = [coloured.map((at) => at % 150), coloured.map((at) => Math.floor(at / 150))];
    expect([Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)]).toEqual([
      48, 95, 16, 47,
    ]);
  });
});

test.each(['progressive', 'component'])(
  'tiles with %s refinement have the pixels of one frame',
  (type) => {
    const options = { subsampling: '4:4:4', refine: { type, regions } };
    const tiled = encodeSync(picture, { ...options, tiling: SIMPLE });
    expect(
      firstDifference(native(tiled).data, native(encodeSync(picture, options)).data),
    ).toBeUndefined();
  },
);

test.each(['progressive', 'component'])(
  'the reference decoder agrees on %s refinement in a hierarchy',
  async (type) => {
    const file = encodeSync(picture, { hierarchical: 3, refine: { type, regions } });
    const report = await checkDecoder(
      (bytes) => decodeSync(bytes, { output: 'planes' }).planes,
      file,
    );
    expect(report.passed).toBe(true);
  },
);

test.each([{}, { progressive: true }])(
  'arithmetic scale changes in %j have a DC table for each component',
  async (more) => {
    const options = { ...more, regions: [{ ...INSIDE, quality: 95 }] };
    const huffman = encodeSync(picture, options);
    for (const file of [
      encodeSync(picture, { ...options, arithmetic: true }),
      await transcode(huffman, { arithmetic: true }),
    ]) {
      const [scan] = parametersOf(file, 'SOS');
      expect([2, 4, 6].map((at) => scan[at] >> 4)).toEqual([0, 1, 2]);
      expect(firstDifference(native(file).data, native(huffman).data)).toBeUndefined();
    }
  },
);

test('tiles of which only one has DQS stay of one process', async () => {
  const part = (options) =>
    s.only(
      encodeSync(makePicture(32, 32), options),
      (marker) => ![s.SOI[1], s.APP0, s.VER, s.EOI[1]].includes(marker),
    );
  const tile = (x, options) => [s.segment(s.DTT, [1, 1, 0, x].map(s.u32)), part(options)];
  const file = s.image(
    s.segment(s.VER, 1, 0, 1, 0x22),
    s.segment(s.DTI, 0, s.u16(1), s.u16(1), s.u32(32), s.u32(64)),
    tile(0, { process: 2 }),
    tile(32, { regions: [{ x: 0, y: 0, width: 9, height: 9, quality: 99 }] }),
  );
  expect(await findingsOf(file)).toEqual([]);
  expect(await validate(await transcode(file))).toMatchObject({ findings: [], process: 2 });
});

test('a valid stream transcodes to a valid one with the same pixels', async () => {
  const some = (...choices) => fc.constantFrom({}, ...choices);
  const side = (max) => fc.integer({ min: 1, max });
  const area = fc.record({ x: fc.nat(40), y: fc.nat(33), width: side(70), height: side(70) });
  const refinement = fc.record({
    refine: fc.record({
      type: fc.constantFrom('progressive', 'component', 'hierarchical'),
      regions: fc.array(area, { minLength: 1, maxLength: 3 }),
    }),
  });
  const coding = [some({ arithmetic: true }, { optimize: true }), some({ restartRows: 1 })];
  const mode = some({ progressive: true }, { progressive: 'spectral' }, { scans: 'smallest' });
  const merged = (...parts) => fc.tuple(...parts).map((each) => Object.assign({}, ...each));
  const source = merged(
    ...coding,
    fc.oneof(mode, some({ lossless: true }, { tune: 'perceptual', progressive: true })),
    some({ hierarchical: 2 }),
    some(
      { tiling: { type: 'simple', tileSize: 32 } },
      { tiling: { type: 'pyramidal', tileSize: 16 } },
    ),
    fc.oneof(some(), refinement),
    some({ regions: [{ x: 3, y: 3, width: 9, height: 9, quality: 98 }] }, { quality: 2 }),
    some({ container: 'spiff' }, { subsampling: '4:2:2' }, { colorSpace: 'gray' }),
  );
  const unlessRefused = async (work) => {
    try {
      return await work();
    } catch (error) {
      return fc.pre(error.code !== 'argument') ?? Promise.reject(error);
    }
  };
  const holds = async (options, asked) => {
    const file = await unlessRefused(() => encodeSync(makePicture(70, 41), options));
    expect(await findingsOf(file)).toEqual([]);
    const copy = await unlessRefused(() => transcode(file, asked));
    expect(await findingsOf(copy)).toEqual([]);
    expect(firstDifference(native(copy).data, native(file).data)).toBeUndefined();
  };
  await fc.assert(fc.asyncProperty(source, merged(...coding, mode), holds), {
    seed: 1,
    numRuns: 1500,
  });
});
