// Seeded sweeps over sizes and options, read back by the decoder and checked by the validator.
import fc from 'fast-check';
import { decodeSync, encodeSync, validate } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { drawPicture, makeNoise, makePicture, psnr, seededRandom } from '../../support/pictures.js';
import { PROCESSES } from '../../support/processes.js';

const side = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 70 }));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const upTo = (max) => fc.integer({ min: 1, max });
const factors = fc.record({ horizontal: upTo(4), vertical: upTo(4) });
const sweep = (numRuns, options, test) =>
  fc.assert(fc.asyncProperty(fc.record(options), test), { seed: 81, numRuns });

async function readBack(file, output = 'native') {
  expect((await validate(file)).findings).toEqual([]);
  return decodeSync(file, { output, strict: true });
}

test.each(PROCESSES)('process $process is known for what it is', async ({ process, bitDepth }) => {
  const source = makePicture(75, 50, { bitDepth });
  const file = encodeSync(source, { process });
  expect(await validate(file)).toMatchObject({ valid: true, process });
  const image = decodeSync(file, { output: 'native', strict: true });
  expect(image.info.process).toBe(process);
  expect(psnr(image, source)).toBeGreaterThan(28);
});

test('the lossless processes return the exact samples at every depth', () =>
  sweep(
    200,
    {
      width: side,
      height: side,
      make: fc.constantFrom(makeNoise, makePicture),
      bitDepth: fc.integer({ min: 2, max: 16 }),
      channels: upTo(6),
      process: fc.constantFrom(14, 15, 28, 29),
      predictor: upTo(7),
      optimize: maybe(fc.constant(false)),
      restartRows: maybe(upTo(5)),
      tiling: maybe(
        fc.record({
          type: fc.constantFrom('simple', 'pyramidal'),
          tileSize: fc.constantFrom(8, 24),
        }),
      ),
    },
    async ({ width, height, make, bitDepth, channels, ...options }) => {
      const source = make(width, height, { bitDepth, channels });
      const colorSpace = channels === 4 ? 'cmyk' : undefined;
      const image = await readBack(encodeSync(source, { ...options, colorSpace }));
      expect(image).toMatchObject({ width, height, bitDepth, channels });
      expect(firstDifference(image.data, source.data)).toBeUndefined();
    },
  ));

test('differences of 32768 survive', async () => {
  const data = Uint16Array.of(0, 32768, 0, 65535, 32767, 65535, 0, 0, 32768);
  for (const process of [14, 15, 28, 29]) {
    const file = encodeSync({ width: 3, height: 3, channels: 1, bitDepth: 16, data }, { process });
    expect([...(await readBack(file)).data]).toEqual([...data]);
  }
});

test('planes of any sampling are coded as they are', () =>
  sweep(
    150,
    {
      width: side,
      height: side,
      sampling: fc.array(factors, { minLength: 1, maxLength: 5 }),
      process: fc.constantFrom(14, 15, 28, 29),
      predictor: upTo(7),
      maxBlocksPerMcu: fc.constantFrom(10, 20),
      restartRows: maybe(upTo(3)),
    },
    async ({ width, height, ...options }) => {
      const scaled = (length, key, factor) =>
        Math.ceil((length * factor[key]) / Math.max(...options.sampling.map((each) => each[key])));
      const planes = options.sampling.map((factor, seed) =>
        makeNoise(scaled(width, 'horizontal', factor), scaled(height, 'vertical', factor), {
          channels: 1,
          seed,
        }),
      );
      const image = await readBack(encodeSync({ width, height, planes }, options), 'planes');
      for (const [index, { data }] of planes.entries()) {
        expect(firstDifference(image.planes[index].data, data)).toBeUndefined();
      }
    },
  ));

test('every entropy coding of a DCT frame gives the same pixels', () =>
  sweep(
    120,
    {
      width: side,
      height: side,
      make: fc.constantFrom(makeNoise, makePicture),
      bitDepth: fc.constantFrom(8, 12),
      sampling: fc.array(factors, { minLength: 1, maxLength: 4 }),
      quality: fc.constantFrom(1, 50, 100),
      hierarchical: maybe(upTo(4)),
      regions: maybe(fc.constant([{ x: 0, y: 0, width: 9, height: 9, quality: 100 }])),
      coding: fc.record({
        progressive: fc.constantFrom(false, true, 'spectral'),
        arithmetic: fc.boolean(),
        optimize: maybe(fc.constant(false)),
        restartInterval: maybe(upTo(9)),
        maxBlocksPerMcu: fc.constantFrom(10, 20),
      }),
    },
    async ({ width, height, make, bitDepth, coding, ...options }) => {
      const source = make(width, height, { bitDepth, channels: options.sampling.length });
      const plain = await readBack(
        encodeSync(source, { ...options, colorSpace: 'unknown' }),
        'planes',
      );
      const other = await readBack(
        encodeSync(source, { ...options, ...coding, colorSpace: 'unknown' }),
        'planes',
      );
      expect(firstDifference(other.data, plain.data)).toBeUndefined();
    },
  ));

// Any difference between the encoder's reference and the decoder's would show in the result.
test('a last lossless stage makes a DCT hierarchy exact', () =>
  sweep(
    120,
    {
      width: side,
      height: side,
      make: fc.constantFrom(makeNoise, makePicture),
      bitDepth: fc.constantFrom(8, 12),
      reductions: fc.constantFrom([1], [4, 2], [2, 2, 1], [4, { width: 4, height: 2 }, 2, 1]),
      region: maybe(fc.constant({ x: 0, y: 0, width: 17, height: 9 })),
      quality: upTo(100),
      progressive: fc.boolean(),
      arithmetic: fc.boolean(),
      regions: maybe(fc.constant([{ x: 0, y: 0, width: 9, height: 9, quality: 93 }])),
    },
    async ({ width, height, make, bitDepth, reductions, region, ...options }) => {
      const source = make(width, height, { bitDepth });
      const stages = reductions.map((reduction, index) => ({
        reduction,
        regions: index === 1 && region ? [region] : undefined,
      }));
      const file = encodeSync(source, {
        ...options,
        hierarchical: [...stages, { lossless: true }],
      });
      expect(firstDifference((await readBack(file)).data, source.data)).toBeUndefined();
    },
  ));

test.each([10, 16])(
  'a point transform bounds the error of a %i-bit lossless hierarchy',
  async (bitDepth) => {
    const random = seededRandom(1);
    const source = drawPicture(45, 31, { bitDepth }, () => 3 * random() - 1);
    const { data } = await readBack(encodeSync(source, { process: 28, pointTransform: 2 }));
    expect(firstDifference(data, source.data, 3)).toBeUndefined();
    expect(firstDifference(data, source.data, 2)).toBeDefined();
  },
);

test('sampling that does not divide evenly keeps the picture', async () => {
  const source = makePicture(203, 117);
  const sampling = [3, 2, 2].map((factor) => ({ horizontal: factor, vertical: factor }));
  const [uneven, halved] = [{ sampling }, {}].map((options) =>
    encodeSync(source, { ...options, quality: 95 }),
  );
  expect(psnr(await readBack(uneven), source)).toBeGreaterThan(
    psnr(await readBack(halved), source) - 1,
  );
});

test('a frame can have 255 components, unless it is progressive', async () => {
  const source = makePicture(9, 9, { channels: 255 });
  expect(psnr(await readBack(encodeSync(source, { quality: 100 })), source)).toBeGreaterThan(50);
  expect(() => encodeSync(source, { progressive: true })).toThrow('progressive takes at most 4');
});

test('the planes that decode() gives are encoded without being told their sampling', async () => {
  const image = decodeSync(encodeSync(makePicture(45, 31), { subsampling: '4:2:2' }), {
    output: 'planes',
  });
  const again = await readBack(encodeSync(image, { quality: 100 }), 'planes');
  expect(again.info).toMatchObject({ sampling: image.info.sampling, colorSpace: 'ycbcr' });
  expect(firstDifference(again.data, image.data, 2)).toBeUndefined();
});

test.each([
  ['gray', {}],
  ['rgb', { container: 'none' }],
  ['rgb', { componentIds: [1, 2, 3] }],
  ['ycbcr', { container: 'none', lossless: true }],
  ['ycbcr', { container: 'none', componentIds: [82, 71, 66] }],
  ['cmyk', { resolution: { x: 300, y: 300 } }],
  ['ycck', { subsampling: '4:4:4', quality: 100 }],
])('colour space %s is recognized with %j', async (colorSpace, options) => {
  const channels = { gray: 1, cmyk: 4, ycck: 4 }[colorSpace] ?? 3;
  const source = makePicture(40, 24, { channels });
  const image = await readBack(encodeSync(source, { colorSpace, ...options }));
  expect(image.info.colorSpace).toBe(colorSpace);
  expect(psnr(image, source)).toBeGreaterThan(28);
});

test('a decoded CMYK image is not taken for RGBA, nor its RGBA for CMYK', async () => {
  const source = makePicture(40, 24, { channels: 4 });
  const file = encodeSync({ ...source, colorSpace: 'cmyk' }, { lossless: true });
  const again = await readBack(encodeSync(await readBack(file), { lossless: true }));
  expect(firstDifference(again.data, source.data)).toBeUndefined();
  expect((await readBack(encodeSync(decodeSync(file)))).info.colorSpace).toBe('ycbcr');
});

test('metadata comes back as it was given', async () => {
  const metadata = {
    icc: makeNoise(65519, 2, { channels: 1 }).data,
    exif: Uint8Array.of(0x49, 0x49, 42, 0, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0),
    resolution: { x: 4, y: 3, unit: 'aspect' },
    comments: ['one', 'zwölf 🙂', '</script>'],
  };
  const { info } = await readBack(encodeSync(makePicture(8, 8), metadata));
  expect(firstDifference(info.icc, metadata.icc)).toBeUndefined();
  expect([[...info.exif], info.resolution, info.comments]).toEqual([
    [...metadata.exif],
    metadata.resolution,
    metadata.comments,
  ]);
});
