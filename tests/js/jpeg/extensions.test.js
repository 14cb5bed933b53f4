// The T.84 extensions, in streams put together from the standard and from cjpeg's coded data.
import { decodeProgressive, probe } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { crop, makePicture } from '../../support/pictures.js';
import {
  decodeBothWays,
  expectDecoded,
  expectSame,
  failureOf,
  flat,
  meanError,
  paste,
} from './checks.js';
import * as s from './streams.js';

const version = (capabilities) => s.segment(s.VER, 1, 0, 1, capabilities);
const isTable = (marker) => marker === s.DQT || marker === s.DHT;
const body = (file) => s.only(file, (marker) => ![s.SOI[1], s.APP0, s.EOI[1]].includes(marker));

test('a later major version is refused by name', () => {
  const file = s.image(s.segment(s.VER, 2, 3, 0, 0, 0), body(cjpeg(makePicture(8, 8))));
  expect(failureOf(file)).toMatchObject({
    code: 'unsupported',
    offset: 2,
    message: expect.stringMatching(/version 2\.3/),
  });
});

test('an MCU of 20 blocks', () => {
  const header = s.frame(s.SOF1, 8, 32, 32, [
    { id: 1, h: 4, v: 4 },
    { id: 2, h: 2, v: 2 },
  ]);
  const file = s.image(
    version(1),
    s.quantization(8),
    s.PLAIN_HUFFMAN,
    header,
    s.scan([1, 2]),
    s.codedBlocks(Array(20).fill([1])),
  );
  const plane = (side) =>
    s
      .range(64 * side * side)
      .map((i) => 129 + ((i % (8 * side)) >> 3) + side * Math.floor(i / (64 * side)));
  return expectDecoded(file, [...plane(4), ...plane(2)], { output: 'planes' });
});

describe('variable quantization', () => {
  const change = (bits, code) => bits.put(0x15, 5).put(code, 5);
  const head = (table, marker, height) => [
    version(2),
    s.quantization(5),
    s.PLAIN_HUFFMAN,
    s.segment(s.DQS, table),
    s.frame(marker, 8, 8, height),
  ];
  // DC is never scaled, and the division truncates toward zero.
  const expected = (scale) =>
    s.exactIdct([40, Math.trunc((-7 * 5 * scale) / 16)]).map((value) => Math.round(value + 128));

  test.each([
    [0, [16, 6, 6, 62, 16]],
    [1, [16, 3, 3, 112, 16]],
  ])('table %i, until the next change or restart', (table, scales) => {
    const bits = change(new s.Bits().block([8, -7]), 3)
      .block([0, -7])
      .block([0, -7]);
    const data = [change(bits, 31).block([0, -7]).bytes(), 0xff, s.RST0, s.codedBlocks([[8, -7]])];
    const file = s.image(head(table, s.SOF1, 40), s.segment(s.DRI, 0, 4), s.scan([1]), data);
    return expectDecoded(file, scales.flatMap(expected), { tolerance: 1 });
  });

  test('the first scan of a progressive frame sets the scales for the later ones', () => {
    const dc = change(new s.Bits().value(8, 5), 20).value(0, 5).bytes();
    const ac = new s.Bits().value(-7, 8).put(0, 8).value(-7, 8).put(0, 8).bytes();
    const file = s.image(head(0, s.SOF2, 16), s.scan([1], 0, 0), dc, s.scan([1], 1, 63), ac);
    return expectDecoded(file, [16, 40].flatMap(expected), { tolerance: 1 });
  });

  test('code 0 is forbidden', () =>
    expectDecoded(
      s.image(head(0, s.SOF1, 8), s.scan([1]), change(new s.Bits(), 0).block([8]).bytes()),
      Array(64).fill(128),
      { warning: /scale change/ },
    ));
});

describe('selective refinement', () => {
  const srs = ({ x, y, width, height }) => s.segment(s.SRS, [y, x, height, width].map(s.u16));
  const picture = makePicture(60, 44, { channels: 1 });
  const fromScan = (file, first) => {
    const parts = s.split(file).slice(0, -1);
    const cut = parts.filter(({ marker }) => marker === s.SOS)[first - 1];
    return {
      early: parts.filter(({ offset }) => offset <= cut.offset),
      late: parts.filter(({ offset }) => offset > cut.offset),
    };
  };

  test.each([
    [{ x: 16, y: 8, width: 24, height: 16 }, []],
    [{ x: 32, y: 24, width: 28, height: 20 }, []],
    [{ x: 8, y: 16, width: 16, height: 24 }, ['-arithmetic']],
  ])('progressive, in %j %j', (region, args) => {
    const [whole, part] = [picture, crop(picture, region)].map((each) =>
      cjpeg(each, '-progressive', ...args),
    );
    const coarse = s.join(fromScan(whole, 2).early.map(({ bytes }) => bytes));
    const refinements = fromScan(part, 2).late.map(({ marker, bytes }) =>
      marker === s.SOS ? [srs(region), bytes] : bytes,
    );
    const file = s.join(s.SOI, version(8), coarse.subarray(2), refinements, s.EOI);
    // djpeg smooths a picture whose scans stop early, so it is no oracle outside the region.
    return decodeBothWays(s.join(coarse, s.EOI)).then((outside) =>
      expectDecoded(file, paste(outside, djpeg(part), region.x, region.y).data),
    );
  });

  test.each([
    [{ x: 16, y: 8, width: 24, height: 16 }, 0],
    [{ x: 16, y: 8, width: 24, height: 16 }, 16],
    [{ x: 5, y: 3, width: 21, height: 11 }, 16],
  ])(
    'a component that exists only in %j is neutral elsewhere (CAP1 %i)',
    (region, capabilities) => {
      const [whole, part] = [picture, crop(picture, region)].map((each) => cjpeg(each));
      const dataOf = (file) => s.only(file, (marker) => marker === s.SOS).subarray(10);
      const file = s.image(
        version(capabilities),
        s.only(whole, isTable),
        s.frame(s.SOF1, 8, 60, 44, [{ id: 1 }, { id: 2 }]),
        s.scan([1]),
        dataOf(whole),
        srs(region),
        s.scan([2]),
        dataOf(part),
      );
      return expectDecoded(
        file,
        [
          ...djpeg(whole).data,
          ...paste(flat(60, 44, 1, 128), djpeg(part), region.x, region.y).data,
        ],
        { output: 'planes' },
      );
    },
  );

  test('an interleaved scan replaces the region that only its second component has had', () => {
    const file = s.image(
      version(0),
      s.quantization(8),
      s.PLAIN_HUFFMAN,
      s.frame(s.SOF1, 8, 8, 8, [{ id: 1 }, { id: 2 }, { id: 3 }]),
      s.scan([3]),
      s.codedBlocks([[3]]),
      srs({ x: 0, y: 0, width: 8, height: 8 }),
      s.scan([2]),
      s.codedBlocks([[9, 0, 20]]),
      s.scan([1, 2]),
      s.codedBlocks([[1], [2]]),
    );
    const expected = [129, 130, 131].flatMap((value) => Array(64).fill(value));
    return expectDecoded(file, expected, { output: 'planes' });
  });

  test('a subsampled lossless component has its region scaled down', () => {
    const header = s.frame(s.SOF3, 8, 6, 2, [{ id: 1, h: 2 }, { id: 2 }]);
    const rows = [
      [1, 2, 3, 4, 5, 6],
      [7, 8, 9, 10, 11, 12],
    ];
    const file = s.image(
      version(16),
      s.PLAIN_HUFFMAN,
      header,
      s.scan([1], 1, 0),
      s.codedRows(rows),
      srs({ x: 2, y: 1, width: 4, height: 1 }),
      s.scan([2], 1, 0),
      s.codedRows([[50, 60]]),
    );
    return expectDecoded(file, [...rows.flat(), 128, 128, 128, 128, 50, 60], { output: 'planes' });
  });

  test('hierarchical: differences are added in their regions of the expanded reference', () => {
    const refine = (x, y, differences) => [
      s.segment(s.SRF, s.u16(y), s.u16(x)),
      s.frame(s.SOF7, 8, differences.length, 1),
      s.scan([1], 0, 0),
      s.codedDifferences(differences),
    ];
    const file = s.image(
      version(4),
      s.PLAIN_HUFFMAN,
      s.frame(s.DHP, 8, 3, 3),
      s.frame(s.SOF3, 8, 2, 2),
      s.scan([1], 1, 0),
      s.codedRows([
        [10, 20],
        [30, 40],
      ]),
      s.segment(s.EXP, 0x11),
      refine(1, 0, [1, 2]),
      refine(0, 2, [-5]),
    );
    return expectDecoded(file, [10, 16, 22, 20, 25, 30, 25, 35, 40]);
  });

  test('a region outside its frame ends the image', () => {
    const file = cjpeg(picture, '-progressive');
    const last = s.split(file).findLast(({ marker }) => marker === s.SOS).offset;
    const broken = s.join(
      file.subarray(0, last),
      srs({ x: 56, y: 0, width: 16, height: 8 }),
      file.subarray(last),
    );
    expect(failureOf(broken, { strict: true }).message).toMatch(/not inside its frame/);
  });
});

describe('tiling', () => {
  const dti = (type, width, height, scale = 1) => [
    version(32 * (type + 1)),
    s.segment(s.DTI, type, s.u16(scale), s.u16(scale), s.u32(height), s.u32(width)),
  ];
  const dtt = (x, y, scale = 1) => s.segment(s.DTT, [scale, scale, y, x].map(s.u32));

  /** Cuts a picture into files of 32 x 32. */
  function tilesOf(picture, ...args) {
    const tiles = [];
    for (let y = 0; y < picture.height; y += 32) {
      for (let x = 0; x < picture.width; x += 32) {
        const size = {
          width: Math.min(32, picture.width - x),
          height: Math.min(32, picture.height - y),
        };
        tiles.push({ x, y, file: cjpeg(crop(picture, { x, y, ...size }), ...args) });
      }
    }
    return tiles;
  }
  const coded = (tiles, scale = 1, unit = 1) =>
    tiles.map(({ x, y, file }) => [dtt(x * unit, y * unit, scale), body(file)]);
  const assembled = (tiles, width, height, divisor = 1) =>
    tiles.reduce(
      (canvas, { x, y, file }) =>
        paste(canvas, djpeg(file, '-scale', `1/${divisor}`), x / divisor, y / divisor),
      flat(width, height, 3, 128),
    );

  const picture = makePicture(90, 70);
  const tiles = tilesOf(picture);
  const simple = (some) => s.image(dti(0, 90, 70), coded(some));

  test.each([[[]], [['-progressive']], [['-arithmetic', '-restart', 1]]])(
    'simple %j, whole, scaled and in a region',
    async (args) => {
      const own = tilesOf(picture, ...args);
      const { info } = await expectDecoded(simple(own), assembled(own, 90, 70).data);
      expect(info).toMatchObject({
        width: 90,
        height: 70,
        tiling: { type: 'simple', tileWidth: 32, tileHeight: 32 },
      });
      await expectDecoded(simple(own), assembled(own, 23, 18, 4).data, {
        scale: 1 / 4,
        tolerance: 3,
      });
      const region = { x: 27, y: 31, width: 40, height: 5 };
      await expectDecoded(simple(own), crop(assembled(own, 90, 70), region).data, { region });
    },
  );

  test('planes of subsampled tiles', async () => {
    const { planes } = await decodeBothWays(simple(tiles), { output: 'planes' });
    const own = (await decodeBothWays(tiles[4].file, { output: 'planes' })).planes[1];
    expect([planes[1].width, planes[1].height]).toEqual([45, 35]);
    expectSame(
      crop({ ...planes[1], channels: 1 }, { x: 16, y: 16, width: 16, height: 16 }).data,
      own.data,
    );
  });

  test('tables persist across tiles, but the restart interval does not', () => {
    const own = [tilesOf(picture, '-restart', '1B')[0], ...tiles.slice(1)];
    const bare = own.map((tile, index) =>
      index ? { ...tile, file: s.only(tile.file, (marker) => !isTable(marker)) } : tile,
    );
    return expectDecoded(simple(bare), assembled(own, 90, 70).data);
  });

  test('each tile gives an update', async () => {
    const seen = [];
    for await (const { stage, dirty } of decodeProgressive(simple(tiles))) {
      if (dirty.width) seen.push([stage.kind, stage.index, dirty.x, dirty.y]);
    }
    expect(seen).toEqual(tiles.map(({ x, y }, index) => ['tile', index, x, y]));
  });

  test.each([0, 4, 8])('tile %i missing is grey', (index) => {
    const rest = tiles.toSpliced(index, 1);
    return expectDecoded(simple(rest), assembled(rest, 90, 70).data, { warning: /is missing/ });
  });

  test('a tile that overlaps, or that lies outside the grid', async () => {
    const overlapping = [...tiles, { ...tiles[0], x: 16, y: 16 }];
    await expectDecoded(simple(overlapping), assembled(overlapping, 90, 70).data, {
      warning: /overlaps/,
    });
    await expectDecoded(
      simple([...tiles, { ...tiles[0], x: 2 ** 32 - 8 }]),
      assembled(tiles, 90, 70).data,
      { warning: /leaves its grid/ },
    );
  });

  test('a region of an image beyond 65535 a side', () => {
    const [x, y] = [2 ** 32 - 64, 96000];
    const file = s.image(dti(0, 2 ** 32 - 1, 100000), dtt(x, y), body(tiles[0].file));
    expect(failureOf(file).code).toBe('limit');
    return expectDecoded(file, djpeg(tiles[0].file).data, {
      region: { x, y, width: 32, height: 32 },
    });
  });

  describe('pyramidal', () => {
    const source = cjpeg(picture, '-quality', 100, '-sample', '1x1');
    const [half, quarter] = [2, 4].map((divisor) =>
      tilesOf(djpeg(source, '-scale', `1/${divisor}`)),
    );
    const pyramid = (unit = 1, top = tiles) =>
      s.image(dti(1, 90, 70), coded(quarter, 4), coded(half, 2, unit), coded(top));

    test.each([1, 2])('each level, with offsets in units of %i', async (unit) => {
      await expectDecoded(pyramid(unit), assembled(tiles, 90, 70).data);
      await expectDecoded(pyramid(unit), assembled(half, 45, 35).data, { scale: 1 / 2 });
      await expectDecoded(pyramid(unit), assembled(quarter, 23, 18).data, { scale: 1 / 4 });
      await expectDecoded(pyramid(unit), assembled(quarter, 12, 9, 2).data, {
        scale: 1 / 8,
        tolerance: 3,
      });
      expect(await probe(pyramid(unit))).toMatchObject({
        layers: 3,
        tiling: { type: 'pyramidal', tileWidth: 32 },
      });
    });

    test('it sharpens level by level', async () => {
      const errors = [];
      for await (const { image, stage } of decodeProgressive(pyramid(), { output: 'native' })) {
        errors[stage.index] = meanError(image.data, assembled(tiles, 90, 70).data);
      }
      expect(errors[0]).toBeLessThan(15);
      expect(errors[4]).toBeLessThan(errors[0]);
      expect(errors.at(-1)).toBe(0);
    });

    test('a lower level stands in for missing tiles', async () => {
      for (const top of [[], tiles.slice(0, 4)]) {
        const image = await decodeBothWays(pyramid(1, top));
        expect(image.warnings).toHaveLength(1);
        expect(meanError(image.data, picture.data)).toBeLessThan(10);
      }
    });
  });

  describe('composite', () => {
    const lossless = (rows, ...extra) => [
      s.frame(s.SOF3, 8, rows[0].length, rows.length),
      extra,
      s.scan([1], 1, 0),
      s.codedRows(rows),
    ];

    test('tiles are scaled up, later ones on top, and the rest is zero', () => {
      const file = s.image(
        dti(2, 100, 70),
        dtt(3, 2, 2),
        body(tiles[0].file),
        dtt(50, 30),
        body(tiles[1].file),
      );
      return expectDecoded(
        file,
        paste(
          paste(flat(100, 70, 3, 0), djpeg(tiles[0].file), 3, 2, 2),
          djpeg(tiles[1].file),
          50,
          30,
        ).data,
      );
    });

    test('the reference grid is scaled down to the image', async () => {
      const file = s.image(
        s.PLAIN_HUFFMAN,
        dti(2, 9, 3, 3),
        dtt(0, 0, 3),
        lossless([[7, 9]]),
        dtt(6, 0),
        lossless([
          [1, 2, 3],
          [4, 5, 6],
          [7, 8, 54],
        ]),
      );
      expect((await expectDecoded(file, [7, 9, 10])).info).toMatchObject({ width: 3, height: 1 });
    });

    test('DCR moves a component, before or after SOF', async () => {
      const dcr = s.segment(s.DCR, 1, 0x02);
      for (const tile of [[dcr, lossless([[1, 2, 3]])], lossless([[1, 2, 3]], dcr)]) {
        await expectDecoded(
          s.image(s.PLAIN_HUFFMAN, dti(2, 4, 1), dtt(0, 0), tile, dtt(3, 0), lossless([[9]])),
          [1, 1, 2, 9],
        );
      }
    });

    test('a tile of a later version is passed over', () => {
      const later = [dtt(0, 0), s.segment(s.VER, 2, 0, 0, 0, 0), lossless([[1]])];
      const file = s.image(
        s.PLAIN_HUFFMAN,
        dti(2, 2, 1),
        later,
        dtt(1, 0),
        version(96),
        lossless([[2]]),
      );
      return expectDecoded(file, [0, 2], { warning: /version 2/ });
    });

    test('a hierarchical tile, and one that leaves the grid', () => {
      const staged = [
        s.frame(s.DHP, 8, 2, 1),
        lossless([[20]]),
        s.segment(s.EXP, 0x10),
        s.frame(s.SOF7, 8, 2, 1),
        s.scan([1], 0, 0),
        s.codedDifferences([1, 2]),
      ];
      const file = s.image(
        s.PLAIN_HUFFMAN,
        dti(2, 3, 1),
        dtt(0, 0),
        staged,
        dtt(2, 0),
        lossless([[5, 6]]),
      );
      return expectDecoded(file, [21, 22, 5], { warning: /leaves the reference grid/ });
    });
  });
});
