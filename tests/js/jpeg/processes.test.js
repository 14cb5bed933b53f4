// The processes that djpeg does not have: 12 bits, lossless and hierarchical.
import { decodeProgressive, decodeSync, probe } from 'stillcodec';
import { cjpeg, readByJpeg, referenceJpeg } from '../../support/libjpeg.js';
import { crop, makeNoise, makePicture, seededRandom } from '../../support/pictures.js';
import { decodeBothWays, expectDecoded, expectSame, failureOf, meanError } from './checks.js';
import * as s from './streams.js';

describe('files from the jpeg program', () => {
  // Its IDCT and colour conversion round otherwise, and a hierarchy adds up the differences.
  test.each([
    [4, 12, '-h', 3],
    [5, 12, '-a', 3],
    [12, 12, '-v', 3],
    [13, 12, '-v -a', 3],
    [4, 12, '-h -n -z 5', 3],
    [16, 8, '-h -y 2', 5],
    [16, 8, '-h -y 3', 5],
    [17, 8, '-a -y 3', 5],
    [18, 12, '-h -y 2', 5],
    [19, 12, '-a -y 3', 5],
    [25, 8, '-v -a -y 3', 5],
    [27, 12, '-v -a -y 2', 5],
  ])(
    'process %i at %i bits (%s) is within %i of its own output',
    async (process, bitDepth, args, tolerance) => {
      for (const channels of [1, 3]) {
        const file = referenceJpeg(
          makePicture(83, 61, { bitDepth, channels }),
          '-q',
          90,
          ...args.split(' '),
        );
        const { info } = await expectDecoded(file, readByJpeg(file).data, { tolerance });
        expect([info.process, (await probe(file)).process]).toEqual([process, process]);
      }
    },
  );

  test.each([2, 7, 8, 12, 16])('lossless at %i bits is exact', async (bitDepth) => {
    for (const args of [[], ['-a'], ['-n'], ['-z', 66], ['-a', '-z', 33]]) {
      const picture = (args.length % 2 ? makeNoise : makePicture)(33, 20, { bitDepth });
      const { info } = await expectDecoded(
        referenceJpeg(picture, '-p', '-c', ...args),
        picture.data,
      );
      expect(info.process).toBe(args.includes('-a') ? 15 : 14);
    }
  });
});

test.each([
  [1, []],
  [2, ['-quality', 2]],
  [3, ['-arithmetic']],
  [10, ['-progressive']],
  [11, ['-progressive', '-arithmetic']],
])('cjpeg writes process %i', async (process, args) => {
  expect((await probe(cjpeg(makePicture(9, 9), ...args))).process).toBe(process);
});

test.each([2, 5, 12, 16])('RGBA spreads %i bits over 0 to 255', (bitDepth) => {
  const picture = makePicture(40, 30, { bitDepth });
  const { data } = decodeSync(referenceJpeg(picture, '-p', '-c'));
  const scaled = [...picture.data].map((sample) =>
    Math.round((sample * 255) / (2 ** bitDepth - 1)),
  );
  expectSame(
    data.filter((_, i) => i % 4 < 3),
    scaled,
  );
});

test('a lossless picture scales by means, and has regions', async () => {
  const rows = [
    [0, 10, 100],
    [20, 31, 200],
    [7, 9, 255],
  ];
  const file = s.image(
    s.PLAIN_HUFFMAN,
    s.frame(s.SOF3, 8, 3, 3),
    s.scan([1], 1, 0),
    s.codedRows(rows),
  );
  await expectDecoded(file, [15, 150, 8, 255], { scale: 1 / 2 });
  const picture = makePicture(50, 90);
  const region = { x: 7, y: 33, width: 20, height: 21 };
  await expectDecoded(referenceJpeg(picture, '-p', '-c'), crop(picture, region).data, { region });
});

describe('hierarchical streams built from T.81 Annex J', () => {
  const dhp = (width, height, components) => s.frame(s.DHP, 8, width, height, components);
  const first = [
    s.frame(s.SOF3, 8, 2, 2),
    s.scan([1], 1, 0),
    s.codedRows([
      [10, 21],
      [40, 255],
    ]),
  ];
  const refine = (width, height, differences, shift = 0, id = 1) => [
    s.frame(s.SOF7, 8, width, height, [{ id }]),
    s.scan([id], 0, 0, 0, shift),
    s.codedDifferences(differences),
  ];
  const expand = (both) => s.segment(s.EXP, both);

  test('expansion truncates, goes along the rows first and repeats the edges', () =>
    expectDecoded(
      s.image(s.PLAIN_HUFFMAN, dhp(4, 4), first, expand(0x11), refine(4, 4, Array(16).fill(0))),
      [10, 15, 21, 21, 25, 81, 138, 138, 40, 147, 255, 255, 40, 147, 255, 255],
    ));

  const staged = s.image(
    s.PLAIN_HUFFMAN,
    dhp(3, 3),
    first,
    expand(0x10),
    refine(3, 2, [1, -2, 0, 0, 3, -1], 2),
    expand(0x01),
    refine(3, 3, [0, 1, 2, 3, 4, 5, 6, 7, -8]),
  );

  test('one axis at a time, to an odd size, with a point transform', async () => {
    const { info } = await expectDecoded(staged, [14, 8, 23, 30, 87, 141, 46, 166, 243]);
    expect(info).toMatchObject({ process: 28, hierarchical: true, lossless: true });
  });

  test('each stage gives an update at full size, and scale stops at one', async () => {
    const stages = [];
    for await (const { stage, image } of decodeProgressive(staged, { output: 'native' })) {
      stages[stage.index] = [stage.kind, image.width, image.data[0]];
    }
    expect(stages).toEqual([
      ['layer', 3, 10],
      ['layer', 3, 14],
      ['layer', 3, 14],
    ]);
    await expectDecoded(staged, [10, 21, 40, 255], { scale: 1 / 2 });
  });

  test('DHP and the frames may leave their heights to DNL', async () => {
    const lines = (count) => s.segment(s.DNL, s.u16(count));
    const file = s.image(
      s.PLAIN_HUFFMAN,
      dhp(2, 0),
      s.frame(s.SOF3, 8, 2, 0),
      first.slice(1),
      lines(2),
      expand(0x01),
      refine(2, 0, [1, 1, 1, 1, 0, 0]),
      lines(3),
    );
    expect((await expectDecoded(file, [11, 22, 26, 139, 40, 255])).info.height).toBe(3);
  });

  test('components have frames of their own', () => {
    const lone = (id, row) => [
      s.frame(s.SOF3, 8, row.length, 1, [{ id }]),
      s.scan([id], 1, 0),
      s.codedRows([row]),
    ];
    const file = s.image(
      s.PLAIN_HUFFMAN,
      dhp(2, 1, [{ id: 1 }, { id: 2 }]),
      lone(2, [5, 6]),
      lone(1, [50]),
      expand(0x10),
      refine(2, 1, [1, 2]),
    );
    return expectDecoded(file, [51, 5, 52, 6]);
  });

  test('differential DCT has no level shift or DC prediction, and a lossless stage may follow', async () => {
    const file = s.image(
      s.PLAIN_HUFFMAN,
      s.quantization(8),
      dhp(16, 1),
      s.frame(s.SOF1, 8, 8, 1),
      s.scan([1]),
      s.codedBlocks([[-28]]),
      expand(0x10),
      s.frame(s.SOF5, 8, 16, 1),
      s.scan([1]),
      s.codedBlocks([[7], [-9]]),
      refine(16, 1, s.range(16)),
    );
    const { info } = await expectDecoded(
      file,
      s.range(16).map((x) => (x < 8 ? 107 : 91) + x),
    );
    expect(info).toMatchObject({ process: 16, layers: 2 });
  });

  test('frames that do not fit together are named', async () => {
    expect(
      failureOf(s.image(s.PLAIN_HUFFMAN, dhp(2, 2), refine(2, 2, [0, 0, 0, 0]))).message,
    ).toMatch(/differential frame before/);
    const unexpanded = await decodeBothWays(
      s.image(s.PLAIN_HUFFMAN, dhp(4, 4), first, refine(4, 4, Array(16).fill(0))),
    );
    expect(unexpanded.warnings[0].message).toMatch(/its reference is 2 x 2/);
  });
});

describe('streams shaped like the compliance data of T.83', () => {
  const COMPONENTS = [
    { id: 200, h: 1, v: 1 },
    { id: 150, h: 1, v: 2 },
    { id: 100, h: 3, v: 1 },
    { id: 50, h: 1, v: 4 },
  ];
  const STEPS = [
    8, 6, 5, 8, 12, 20, 26, 30, 6, 6, 7, 10, 13, 29, 30, 28, 7, 7, 8, 12, 20, 29, 35, 28, 7, 9, 11,
    15, 26, 44, 40, 31, 9, 11, 19, 28, 34, 55, 52, 39, 12, 18, 28, 32, 41, 52, 57, 46, 25, 32, 39,
    44, 52, 61, 60, 51, 36, 46, 48, 49, 56, 50, 52, 50,
  ];
  const random = seededRandom(83);
  const BLOCKS = s
    .range(23)
    .map(() => STEPS.map((step) => Math.round(((random() - 0.5) * 150) / step)));
  const SAMPLES = BLOCKS.map((block) =>
    s
      .exactIdct(block.map((value, i) => value * STEPS[i]))
      .map((value) => Math.min(255, Math.max(0, Math.round(value + 128)))),
  );
  const choice = ({ id }, column, row) => (id + 5 * column + 3 * row) % BLOCKS.length;
  const sizeOf = ({ h, v }) => [Math.ceil((255 * h) / 3), Math.ceil((257 * v) / 4)];
  const planeOf = (component, [width, height] = sizeOf(component)) =>
    s.range(width * height).map((i) => {
      const [x, y] = [i % width, Math.floor(i / width)];
      return SAMPLES[choice(component, x >> 3, y >> 3)][(y & 7) * 8 + (x & 7)];
    });

  function codedScan(
    components,
    interval,
    [across, down] = components.length > 1
      ? [11, 9]
      : sizeOf(components[0]).map((n) => Math.ceil(n / 8)),
  ) {
    const parts = [
      0xff,
      s.segment(s.DRI, s.u16(interval)),
      0xff,
      0xff,
      s.scan(components.map(({ id }) => id)),
    ];
    let [bits, predictions] = [new s.Bits(), {}];
    for (let mcu = 0; mcu < across * down; mcu++) {
      if (mcu > 0 && mcu % interval === 0) {
        parts.push(bits.bytes(), 0xff, 0xff, s.RST0 + ((mcu / interval - 1) % 8));
        [bits, predictions] = [new s.Bits(), {}];
      }
      for (const component of components) {
        const { h, v } = components.length > 1 ? component : { h: 1, v: 1 };
        for (const unit of s.range(h * v)) {
          const [dc, ...ac] =
            BLOCKS[
              choice(
                component,
                (mcu % across) * h + (unit % h),
                Math.floor(mcu / across) * v + Math.floor(unit / h),
              )
            ];
          bits.block([dc - (predictions[component.id] ?? 0), ...ac]);
          predictions[component.id] = dc;
        }
      }
    }
    return [parts, bits.bytes()];
  }

  const [a, b, c, d] = COMPONENTS;
  test.each([
    ['interleaved', [[COMPONENTS, 5]]],
    [
      'not interleaved',
      [
        [[a], 5],
        [[b], 10],
        [[c], 0],
        [[d], 1],
      ],
    ],
    [
      'both',
      [
        [[a, c], 7],
        [[b, d], 0],
      ],
    ],
  ])('four components, %s', (_, scans) => {
    const file = s.image(
      s.quantization(STEPS),
      s.PLAIN_HUFFMAN,
      s.frame(s.SOF1, 8, 255, 257, COMPONENTS),
      scans.map((each) => codedScan(...each)),
    );
    return expectDecoded(
      file,
      COMPONENTS.flatMap((component) => planeOf(component)),
      { output: 'planes', tolerance: 1 },
    );
  });

  test('255 components, with their tables in a stream apart', async () => {
    const many = s.range(255).map((id) => ({ id, h: 1, v: 1 }));
    const scans = s.range(64).map((n) => codedScan(many.slice(4 * n, 4 * n + 4), 0, [2, 2]));
    const file = s.image(s.frame(s.SOF1, 8, 16, 15, many), scans);
    const tables = s.image(s.quantization(STEPS), s.PLAIN_HUFFMAN);
    const planes = many.map((component) => planeOf(component, [16, 15]));
    await expectDecoded(file, planes.flat(), { tables, output: 'planes', tolerance: 1 });
    await expectDecoded(
      file,
      s.range(240).flatMap((i) => planes.map((plane) => plane[i])),
      { tables, tolerance: 1 },
    );
  });
});

test('IDCT 0 gives nearly, but not quite, the same pixels', () => {
  const file = cjpeg(makeNoise(64, 64), '-grayscale');
  const [usual, annexW] = ['libjpeg', 'idct0'].map(
    (idct) => decodeSync(file, { idct, output: 'native' }).data,
  );
  expectSame(annexW, usual, 1);
  expect(meanError(annexW, usual)).toBeGreaterThan(0);
});
