// The T.84 extensions but tiling, in streams put together from the standard and cjpeg's coded data.
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { crop, makePicture } from '../../support/pictures.js';
import { decodeBothWays, expectDecoded, failureOf, flat, paste } from './checks.js';
import { body, isTable, version } from './extension-parts.js';
import * as s from './streams.js';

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
