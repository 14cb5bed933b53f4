// T.84 tiling, in streams put together from the standard and from cjpeg's coded data.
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
import { body, isTable, version } from './extension-parts.js';
import * as s from './streams.js';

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

    test.each([
      [2, 0x01, [1, 1, 1, 2, 2, 3]],
      [2, 0x03, [1, 1, 1, 1, 1, 2]],
      [4, 0x01, [1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3]],
      [3, 0x03, [1, 1, 1, 1, 1, 1, 1, 2, 2]],
    ])(
      'at scale %i, DCR %i moves by halves of a pixel of the tile',
      async (scale, offset, line) => {
        const place = (...tile) => s.image(s.PLAIN_HUFFMAN, ...tile);
        const [long, short] = [3 * scale, scale];
        await expectDecoded(
          place(
            dti(2, long, short),
            dtt(0, 0, scale),
            s.segment(s.DCR, 1, offset),
            lossless([[1, 2, 3]]),
          ),
          s.range(short).flatMap(() => line),
        );
        await expectDecoded(
          place(
            dti(2, short, long),
            dtt(0, 0, scale),
            s.segment(s.DCR, 1, offset << 4),
            lossless([[1], [2], [3]]),
          ),
          line.flatMap((value) => Array(short).fill(value)),
        );
      },
    );

    test.each(['native', 'planes'])(
      'components are matched by their ids, as %s',
      async (output) => {
        const colour = makePicture(16, 8);
        const reversed = {
          ...colour,
          data: colour.data.map((_, at) => colour.data[at + 2 - 2 * (at % 3)]),
        };
        const bare = (file) =>
          s.only(file, (marker) => ![s.SOI[1], s.APP14, s.EOI[1]].includes(marker));
        const rgb = cjpeg(colour, '-rgb');
        const bgr = cjpeg(reversed, '-rgb')
          .toString('latin1')
          .replace(/R(.{1,2})G(.{1,2})B/gs, (all, a, b) =>
            a === b && a.charCodeAt(0) <= 0x11 ? `B${a}G${b}R` : all,
          );
        const of = (second) =>
          s.image(dti(2, 32, 8), dtt(0, 0), bare(rgb), dtt(16, 0), bare(second));
        const { data } = await decodeBothWays(of(rgb), { output });
        await expectDecoded(of(Buffer.from(bgr, 'latin1')), data, { output });
      },
    );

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
