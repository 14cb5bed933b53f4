import { open, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import fc from 'fast-check';
import { decode, encode, encodeComposite, openTiled } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { PROCESSES } from '../../support/processes.js';
import { makeTemporaryFolder, removeFolder } from '../../support/programs.js';
import { assemble, makeTiles } from './built-files.js';

const [WIDTH, HEIGHT] = [100, 70];
const NATIVE = { output: 'native' };
const WHOLE = { x: 0, y: 0, width: WIDTH, height: HEIGHT };

// Neither halving nor keeping one size of tile.
const ODD_LEVELS = [
  { scale: 6, tile: [32, 32] },
  { scale: 3, tile: [16, 32] },
  { scale: 1, tile: [48, 32] },
];
const tiles = makeTiles(WIDTH, HEIGHT, ODD_LEVELS);
const build = (options, chosen = tiles) => assemble(WIDTH, HEIGHT, chosen, options);
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

async function expectTiles(image, expected) {
  for (const { grid, pixels } of expected) {
    const tile = await image.readTile(...grid, NATIVE);
    expect([grid, tile.warnings, firstDifference(tile.data, pixels)]).toEqual([
      grid,
      [],
      undefined,
    ]);
  }
}

describe("files built from cjpeg's frames give djpeg's pixels", () => {
  const varied = makeTiles(WIDTH, HEIGHT, ODD_LEVELS, (number) => 30 + 20 * (number >> 2));
  describe.each([undefined, 'direct', 'indirect'])('with the index %s', (index) => {
    test.each([
      ['shared', false, tiles],
      ['shared', true, tiles],
      ['each', false, varied],
      ['lazy', true, varied],
    ])('tables %s, offsets in the full image %s', async (tables, fullOffsets, chosen) => {
      const image = await openTiled(build({ index, tables, fullOffsets }, chosen));
      expect(image).toMatchObject({ width: WIDTH, height: HEIGHT, warnings: [] });
      expect(image.levels).toMatchObject([
        { width: 100, height: 70, scaleX: 1, tileWidth: 48, tileHeight: 32, columns: 3, rows: 3 },
        { width: 34, height: 24, scaleX: 3, tileWidth: 16, columns: 3, rows: 1 },
        { width: 17, height: 12, scaleX: 6, columns: 1, rows: 1 },
      ]);
      await expectTiles(image, chosen.toReversed());
    });
  });
});

describe('a region is what decode() gives', () => {
  async function expectRegion(file, rect, { level = 0, ...options }) {
    const image = await openTiled(file);
    const scale = (options.scale ?? 1) / 2 ** level;
    const expected = await decode(file, { ...options, scale, region: rect });
    const actual = await image.readRegion(rect, { ...options, level });
    expect([...image.warnings, ...actual.warnings]).toEqual([]);
    expect([actual.width, actual.height]).toEqual([expected.width, expected.height]);
    expect(firstDifference(actual.data, expected.data)).toBeUndefined();
  }

  test.each(PROCESSES)('in process $process', async ({ process, bitDepth }) => {
    const tiling = { type: 'pyramidal', tileSize: 32 };
    const picture = makePicture(WIDTH, HEIGHT, { bitDepth });
    const file = await encode(picture, { process, tiling, container: 'spiff' });
    await expectRegion(file, { x: 21, y: 30, width: 90, height: 9 }, NATIVE);
    await expectRegion(file, { x: 30, y: 3, width: 9, height: 31 }, { level: 1 });
  });

  test('for any size, grid and rectangle', async () => {
    const side = fc.integer({ min: 1, max: 300 });
    const tileSide = fc.constantFrom(16, 32, 48, 80);
    const share = fc.double({ min: 0, max: 0.99, noNaN: true });
    const shapes = fc.record({
      size: fc.record({ width: side, height: side }),
      tileSize: fc.record({ width: tileSide, height: tileSide }),
      container: fc.constantFrom('spiff', 'jfif'),
      shares: fc.tuple(share, share, share),
      extent: fc.record({ width: side, height: side }),
    });
    const property = async ({ size, tileSize, container, shares, extent }) => {
      const tiling = { type: 'pyramidal', tileSize };
      const file = await encode(makePicture(size.width, size.height), { tiling, container });
      const { levels } = await openTiled(file);
      const level = Math.floor(shares[0] * levels.length);
      const [x, y] = [shares[1] * levels[level].width, shares[2] * levels[level].height];
      await expectRegion(file, { x: Math.floor(x), y: Math.floor(y), ...extent }, { level });
    };
    await fc.assert(fc.asyncProperty(shapes, property), { seed: 7, numRuns: 120 });
  });

  test.each([
    ['planes', {}, { output: 'planes' }],
    ['a scale', {}, { scale: 1 / 4 }],
    ['the colour space of SPIFF', { spiff: { colorSpace: 'cielab' } }, {}],
    [
      'restarts and variable quantization',
      { restartInterval: 2, regions: [{ ...WHOLE, width: 40, quality: 9 }] },
      {},
    ],
  ])('with %s', async (_, coding, options) => {
    const tiling = { type: 'simple', tileSize: 32 };
    const file = await encode(makePicture(WIDTH, HEIGHT), { tiling, ...coding });
    await expectRegion(file, { x: 6, y: 4, width: 60, height: 40 }, options);
  });

  test('in files that have no grid', async () => {
    const image = makePicture(WIDTH, HEIGHT);
    const parts = [0, 30].map((x) => ({ image, x, y: x }));
    for (const file of [
      await encode(image, { progressive: true }),
      await encode(image, { format: 'jbig' }),
      await encodeComposite({ width: 130, height: 100, tiles: parts }),
    ]) {
      await expectRegion(file, { x: 16, y: 5, width: 40, height: 30 }, {});
    }
  });
});

describe('faults in the file', () => {
  const last = tiles.length - 1;

  test('a missing tile is a warning and grey in a region, and an error by itself', async () => {
    const file = build({}, tiles.toSpliced(last - 4, 1));
    const image = await openTiled(file);
    expect(messagesOf(image)).toMatch(/level of scale 1 lacks 1 of its tiles/);
    const region = await image.readRegion(WHOLE, NATIVE);
    expect(messagesOf(region)).toMatch(/tile at 48, 32 is missing/);
    expect(
      firstDifference(
        region.data.slice(-3 * 6 * WIDTH),
        (await decode(file, NATIVE)).data.slice(-3 * 6 * WIDTH),
      ),
    ).toBeUndefined();
    expect(region.data[3 * (40 * WIDTH + 60)]).toBe(128);
    await expect(image.readTile(0, 1, 1)).rejects.toMatchObject({ code: 'truncated' });
    await expect(openTiled(file, { strict: true })).rejects.toThrow(/lacks 1/);
  });

  test.each([
    ['overlapping', { x: 0, y: 0 }, /at 0, 0 overlaps another/],
    ['out of line', { x: 8, y: 0 }, /at 8, 0 is not on the grid/],
    ['outside', { x: 480, y: 0 }, /at 480, 0 is not on the grid/],
  ])('a tile that is %s is left out', async (_, place, message) => {
    const image = await openTiled(build({}, [...tiles, { ...tiles[last - 4], ...place }]));
    expect(messagesOf(image)).toMatch(message);
    await expectTiles(image, tiles);
  });

  test.each([
    ['is short', (offsets) => offsets.slice(0, -1)],
    ['is long', (offsets) => [...offsets, offsets.at(-1) + 9]],
    ['is empty', () => []],
    ['loops', (offsets) => offsets.map(() => offsets[0])],
    ['is shifted', (offsets) => offsets.map((offset, entry) => offset + Math.sign(entry))],
    ['leaves the file', (offsets) => offsets.map((offset, entry) => offset + entry * 2 ** 27)],
  ])('an index that %s is a warning, and the tiles are found', async (_, lie) => {
    const file = build({ index: 'direct', lie });
    const image = await openTiled(file);
    expect(messagesOf(image)).toMatch(/^the tile index /);
    await expectTiles(image, tiles);
    await expect(openTiled(file, { strict: true })).rejects.toMatchObject({ code: 'malformed' });
  });

  test('one wrong entry fails its own tile alone', async () => {
    const lie = (offsets) => offsets.with(last - 1, offsets[last - 1] - 30);
    const image = await openTiled(build({ index: 'direct', lie }));
    await expect(image.readTile(...tiles[last - 1].grid)).rejects.toThrow(/tile index is wrong/);
    await expectTiles(image, tiles.toSpliced(last - 1, 1));
  });

  test('an entry far beyond the file does not spoil the tile before it', async () => {
    const lie = (offsets) => offsets.with(last, 2 ** 32 - 1);
    const image = await openTiled(build({ index: 'direct', lie }));
    await expectTiles(image, tiles.slice(0, -1));
    await expect(image.readTile(...tiles[last].grid)).rejects.toMatchObject({ code: 'truncated' });
  });

  test('a cut file keeps its coarse levels, and tells where it ends', async () => {
    const file = build({ index: 'direct' });
    const cut = file.subarray(0, -8);
    const image = await openTiled(cut);
    await expectTiles(image, tiles.slice(0, -1));
    const { warnings } = await image.readTile(...tiles[last].grid);
    expect(warnings).toMatchObject([{ code: 'truncated', offset: cut.length }]);
  });
});

describe('sources and arguments', () => {
  const file = build({ index: 'indirect' });

  test('a Blob, an ArrayBuffer and a reader that uses one buffer', async () => {
    const buffer = Buffer.alloc(2 ** 16);
    const read = (offset, length) =>
      buffer.subarray(0, Buffer.from(file.subarray(offset, offset + length)).copy(buffer));
    for (const source of [new Blob([file]), new Uint8Array(file).buffer, { read }]) {
      await expectTiles(await openTiled(source), tiles);
    }
  });

  test('a FileHandle, until its file changes', async () => {
    const folder = makeTemporaryFolder();
    const name = path.join(folder, 'map.spf');
    const large = await encode(makePicture(700, 500), { tiling: { type: 'simple' }, spiff: {} });
    await writeFile(name, large);
    const handle = await open(name);
    try {
      const image = await openTiled(handle);
      const expected = await decode(large, { region: { x: 256, y: 256, width: 256, height: 256 } });
      expect(firstDifference((await image.readTile(0, 1, 1)).data, expected.data)).toBeUndefined();
      await utimes(name, 0, 0);
      await expect(image.readTile(0, 2, 1)).rejects.toThrow(/has changed/);
    } finally {
      await handle.close();
      removeFolder(folder);
    }
  });

  test.each([
    [(image) => image.readTile(3, 0, 0), /level must be an integer from 0 to 2/],
    [(image) => image.readTile(0, 3, 0), /column must be/],
    [(image) => image.readRegion({ ...WHOLE, x: 100 }), /outside the picture of 100 x 70/],
    [(image) => image.readRegion(WHOLE, { orient: true }), /orient is not an option/],
    [(image) => image.readRegion(WHOLE, { limits: { maxPixels: 9 } }), /limits.maxPixels/],
    [(image) => image.close() ?? image.readTile(2, 0, 0), /is closed/],
    [() => openTiled('map.spf'), /FileHandle/],
    [() => openTiled(7), /source must be/],
    [() => openTiled(file, { cache: 1 }), /unknown option cache/],
    [() => openTiled(Buffer.from('<!doctype html><title>Not found</title>')), /JPEG/],
  ])('refuses mistake %#', async (act, message) => {
    await expect(act(await openTiled(file))).rejects.toThrow(message);
  });
});
