// The T.84 extensions, checked as far as can be without our decoder: a tile is an ordinary frame,
// and a refined region is the scan of a cropped picture.
import { decodeSync, encodeComposite, encodeSync, validate } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { readByDjpeg, readByJpeg } from '../../support/libjpeg.js';
import { testPhotos } from '../../support/photos.js';
import { crop, drawPicture, makeNoise, makePicture, psnr } from '../../support/pictures.js';
import { outlineOf, parametersOf, segmentsOf } from '../../support/segments.js';

const picture = makePicture(150, 101);
const hex = (file, name) => parametersOf(file, name).map((data) => data.toString('hex'));
const native = (file, options) => decodeSync(file, { output: 'native', strict: true, ...options });

/** Each tile as a plain file, made of the tables before DTI and the tile's own bytes. */
function tilesOf(file) {
  const segments = segmentsOf(file);
  const offsetOf = (name) => segments.find((segment) => segment.name === name).offset;
  const head = [
    file.subarray(0, offsetOf('VER')),
    file.subarray(offsetOf('VER') + 8, offsetOf('DTI')),
  ];
  const starts = segments.filter(({ name }) => name === 'DTT' || name === 'EOI');
  return starts.slice(0, -1).map(({ offset, data }, index) => ({
    scale: data.readUInt32BE(4),
    y: data.readUInt32BE(8),
    x: data.readUInt32BE(12),
    file: Buffer.concat([
      ...head,
      file.subarray(offset + 20, starts[index + 1].offset),
      file.subarray(-2),
    ]),
  }));
}

/** The entropy-coded data of each scan, in hexadecimal. */
function scansOf(file) {
  const segments = segmentsOf(file);
  return segments.flatMap(({ name, offset, data }, index) =>
    name === 'SOS'
      ? [
          Buffer.from(file.subarray(offset + 4 + data.length, segments[index + 1].offset)).toString(
            'hex',
          ),
        ]
      : [],
  );
}

describe('tiling', () => {
  test.each([
    [{}, readByDjpeg],
    [{ progressive: true, restartRows: 1 }, readByDjpeg],
    [{ arithmetic: true, restartInterval: 2, conditioning: { split: 9 } }, readByDjpeg],
    [{ lossless: true }, readByJpeg],
    [{ hierarchical: 2 }, readByJpeg],
  ])('with %j, each tile alone is the file of its part of the picture', (options, read) => {
    const file = encodeSync(picture, {
      ...options,
      tiling: { type: 'simple', tileSize: { width: 64, height: 80 } },
    });
    expect(hex(file, 'DTI')).toEqual(['00' + '0001' + '0001' + '00000065' + '00000096']);
    const tiles = tilesOf(file);
    expect(tiles.map(({ x, y }) => `${x},${y}`).join(' ')).toBe('0,0 64,0 128,0 0,80 64,80 128,80');
    for (const { x, y, file: tile } of tiles) {
      const part = crop(picture, {
        x,
        y,
        width: Math.min(64, 150 - x),
        height: Math.min(80, 101 - y),
      });
      expect(
        firstDifference(read(tile).data, read(encodeSync(part, options)).data),
      ).toBeUndefined();
    }
  });

  test('a pyramid runs from one tile to the full size, with offsets in each level', () => {
    const tiles = tilesOf(encodeSync(picture, { tiling: { type: 'pyramidal', tileSize: 64 } }));
    const describe = ({ scale, x, y, file }) => {
      const { width, height } = readByDjpeg(file);
      return `1/${scale} ${x},${y} ${width}x${height}`;
    };
    expect(tiles.slice(0, 4).map(describe)).toEqual([
      '1/4 0,0 38x26',
      '1/2 0,0 64x51',
      '1/2 64,0 11x51',
      '1/1 0,0 64x64',
    ]);
    expect(tiles).toHaveLength(9);
  });

  test('a picture of one tile is a plain file', () => {
    expect(encodeSync(picture, { tiling: { type: 'pyramidal' } })).toEqual(encodeSync(picture));
  });

  describe.each([
    [1, 8],
    [3, 16],
    [5, 8],
  ])('a reduction of %i channels of %i bits', (channels, bitDepth) => {
    const top = 2 ** bitDepth - 1;
    const reduce = (shade) => {
      const source = drawPicture(96, 96, { channels, bitDepth }, shade);
      const file = encodeSync(source, {
        lossless: true,
        tiling: { type: 'pyramidal', tileSize: 96, levels: 2 },
      });
      return native(file, { scale: 1 / 2 });
    };
    const inner = (image) => crop(image, { x: 2, y: 2, width: 44, height: 44 }).data;
    const drawn = (shade) => drawPicture(48, 48, { channels, bitDepth }, shade);

    test('keeps a flat colour to the edges, and a slope in its place', () => {
      const flat = (x, y, channel) => 1 - channel / 7;
      expect(firstDifference(reduce(flat).data, drawn(flat).data)).toBeUndefined();
      const slope = (x, y) => (x + 2 * y) / 300;
      const centred = drawn((x, y) => slope(2 * x + 0.5, 2 * y + 0.5));
      expect(firstDifference(inner(reduce(slope)), inner(centred), 1)).toBeUndefined();
    });

    // A mean of 2 x 2 would leave 31% of this wave, as a false one of a longer period.
    test('removes detail that the level cannot hold', () => {
      const wave = (x) => 0.5 + Math.sin(0.8 * Math.PI * x) / 2;
      const grey = inner(drawn(() => 0.5));
      for (const shade of [wave, (x, y) => wave(y)]) {
        expect(firstDifference(inner(reduce(shade)), grey, top * 0.025)).toBeUndefined();
      }
    });
  });
});

describe('composite tiling', () => {
  const [back, front] = [makePicture(40, 30), makeNoise(16, 8)];
  const tiles = [
    {
      image: back,
      x: 0,
      y: 0,
      scale: { width: 4, height: 6 },
      options: { quality: 90, progressive: true },
    },
    { image: front, x: 20, y: 30, scale: { width: 2, height: 3 }, options: { lossless: true } },
  ];
  const composite = { width: 160, height: 180, scale: { width: 2, height: 3 }, tiles };

  test('places tiles of different processes, each with its own VER', async () => {
    const file = await encodeComposite(composite);
    expect(hex(file, 'DTI')).toEqual(['02' + '0003' + '0002' + '000000b4' + '000000a0']);
    expect(hex(file, 'DTT')[1]).toBe('00000003' + '00000002' + '0000001e' + '00000014');
    expect(hex(file, 'VER')).toEqual(['01001960', '01002160']);
    expect((await validate(file)).findings).toEqual([]);
    const image = native(file);
    expect(image).toMatchObject({ width: 80, height: 60 });
    expect(
      firstDifference(crop(image, { x: 10, y: 10, width: 16, height: 8 }).data, front.data),
    ).toBeUndefined();
  });

  test('writes the registration of each component', async () => {
    const registration = [
      { x: 0, y: 0 },
      { x: 1, y: 2 },
      { x: 3, y: 0 },
    ];
    const tile = { image: back, x: 0, y: 0 };
    const file = await encodeComposite({
      width: 40,
      height: 30,
      tiles: [tile, { ...tile, registration }],
    });
    expect(hex(file, 'DCR')).toEqual(['0100', '0200', '0300', '0100', '0221', '0303']);
  });

  test.each([
    [{ tiles: [tiles[0]] }, /tiles must have at least 2/],
    [{ width: 161 }, /scale must divide/],
    [{ width: 158 }, /tiles\[0\]: the tile reaches \(160, 180\), outside the grid/],
    [
      { tiles: [tiles[0], { ...tiles[1], image: makeNoise(4, 4, { channels: 1 }) }] },
      /tiles\[1\]: channels/,
    ],
    [
      { tiles: [tiles[0], { ...tiles[1], options: { colorSpace: 'gray' } }] },
      /tiles\[1\]: colorSpace/,
    ],
    [
      { tiles: [tiles[0], { ...tiles[1], registration: [{ x: 0, y: 0 }] }] },
      /tiles\[1\]: registration/,
    ],
  ])('case %# is refused', async (change, words) => {
    await expect(encodeComposite({ ...composite, ...change })).rejects.toMatchObject({
      code: 'argument',
      message: expect.stringMatching(words),
    });
  });
});

describe('selective refinement', () => {
  const region = { x: 40, y: 20, width: 30, height: 30 };
  const aligned = { x: 32, y: 16, width: 48, height: 48 };
  const inside = { x: 36, y: 20, width: 40, height: 40 };
  const outside = { x: 90, y: 0, width: 60, height: 101 };
  const refine = (type, regions = [region]) => ({ refine: { type, regions } });

  test('regions grow to whole MCUs, merge where they overlap, and end at the edge', () => {
    const regions = [
      { x: 140, y: 90, width: 999, height: 999 },
      region,
      { x: 70, y: 60, width: 20, height: 5 },
    ];
    expect(hex(encodeSync(picture, refine('component', regions)), 'SRS')).toEqual([
      '0010002000400040',
      '0050008000150016',
    ]);
  });

  test.each(['component', 'progressive', 'hierarchical'])(
    '%s refinement of everything is plain',
    (type) => {
      const file = encodeSync(picture, refine(type, [{ x: 1, y: 1, width: 148, height: 99 }]));
      expect(outlineOf(file)).not.toMatch(/VER|SRS|SRF/);
    },
  );

  test.each([false, true])(
    'a progressive region has the scans of its crop (arithmetic: %s)',
    (arithmetic) => {
      const file = encodeSync(picture, { ...refine('progressive'), arithmetic });
      expect(hex(file, 'VER')).toEqual([arithmetic ? '01001b08' : '01001908']);
      const [whole, part] = [picture, crop(picture, aligned)].map((source) =>
        scansOf(encodeSync(source, { progressive: true, arithmetic })),
      );
      expect(scansOf(file)).toEqual(
        whole.map((scan, index) => ([5, 7, 8, 9].includes(index) ? part[index] : scan)),
      );
    },
  );

  test.each([{}, { lossless: true }])(
    'a component region with %j has the scan of its crop',
    (options) => {
      const file = encodeSync(picture, { ...options, ...refine('component', [aligned]) });
      const scans = [{ components: [0] }, { components: [1, 2] }];
      const [whole, part] = [picture, crop(picture, aligned)].map((source) =>
        scansOf(encodeSync(source, { ...options, scans })),
      );
      expect(scansOf(file)).toEqual([whole[0], part[1]]);
    },
  );

  test.each(['component', 'progressive', 'hierarchical'])(
    '%s refinement spends its bytes on the region',
    (type) => {
      const options = {
        quality: 95,
        hierarchical: type === 'hierarchical' && 2,
        progressive: type === 'progressive',
      };
      const [refined, full] = [{ ...options, ...refine(type) }, options].map((each) =>
        encodeSync(picture, each),
      );
      expect(refined.length).toBeLessThan(full.length * 0.9);
      const within = (file, rect) => crop(native(file), rect);
      expect(
        firstDifference(within(refined, inside).data, within(full, inside).data),
      ).toBeUndefined();
      const quality = (file) => psnr(within(file, outside), crop(picture, outside));
      expect(quality(refined)).toBeLessThan(quality(full) - 0.3);
    },
  );
});

describe('variable quantization', () => {
  // Two blocks with the same half wave, of DCT coefficient 160, and DC 0.
  const wave = drawPicture(
    16,
    8,
    { channels: 1 },
    (x) => (128 + 28.28 * Math.cos(((2 * (x % 8) + 1) * Math.PI) / 16)) / 255,
  );

  /** The symbols and extra bits of a scan with one DC and one AC table, read as T.84 C.5 says. */
  function readSymbols(file, plan) {
    const tables = parametersOf(file, 'DHT');
    let bits = [...Buffer.from(scansOf(file)[0].replaceAll('ff00', 'ff'), 'hex')]
      .map((byte) => byte.toString(2).padStart(8, '0'))
      .join('');
    const take = (count) => {
      const value = parseInt(`0${bits.slice(0, count)}`, 2);
      bits = bits.slice(count);
      return value;
    };
    return plan.map((tableClass) => {
      const table = tables[tableClass];
      let [length, code, first, rank] = [1, take(1), 0, 17];
      for (; code - first >= table[length]; code = 2 * code + take(1)) {
        [first, rank] = [2 * (first + table[length]), rank + table[length++]];
      }
      const symbol = table[rank + code - first];
      return [symbol, take(symbol & 15)];
    });
  }

  test.each([
    ['linear', '00', 4],
    ['nonlinear', '01', 8],
  ])('the %s table halves a step by QS_CHANGE', (scaleTable, selector, code) => {
    const quantizationTables = [new Array(64).fill(20)];
    const regions = [{ x: 8, y: 0, width: 8, height: 8, quality: 75 }];
    const file = encodeSync(wave, { quantizationTables, regions, scaleTable });
    expect(outlineOf(file)).toBe('SOI APP0 VER DQT DQS SOF1 DHT SOS EOI');
    expect([...hex(file, 'VER'), ...hex(file, 'DQS')]).toEqual(['01000102', selector]);
    expect(readSymbols(file, [0, 1, 1, 0, 0, 1, 1])).toEqual([
      [0, 0],
      [4, 8],
      [0, 0],
      [0x15, code],
      [0, 0],
      [5, 16],
      [0, 0],
    ]);
  });

  const grain = makeNoise(96, 64, { channels: 1 });
  const third = (x) => ({ x, y: 0, width: 32, height: 64 });
  function qualities(file) {
    const image = native(file);
    return [0, 32, 64].map((x) => psnr(crop(image, third(x)), crop(grain, third(x))));
  }
  const plainAt = (wanted) =>
    wanted.map((quality, index) => qualities(encodeSync(grain, { quality }))[index]);
  const [ofRegions, ofMap] = [plainAt([90, 60, 30]), plainAt([40, 88, 70])];
  const expectLike = (file, plain) =>
    expect(firstDifference(qualities(file), plain, 1.2)).toBeUndefined();

  test.each([
    {},
    { progressive: true, restartInterval: 5 },
    { arithmetic: true, restartInterval: 5 },
    { arithmetic: true, progressive: true },
    { tiling: { type: 'pyramidal', tileSize: 24 } },
    { scaleTable: 'linear', optimize: false },
  ])('regions and maps get the PSNR of their quality with %j', (options) => {
    const regions = [
      { ...third(0), quality: 90 },
      { ...third(64), quality: 30 },
    ];
    expectLike(encodeSync(grain, { ...options, quality: 60, regions }), ofRegions);
    expectLike(
      encodeSync(grain, { ...options, qualityMap: { width: 3, height: 1, data: [40, 88, 70] } }),
      ofMap,
    );
  });
});

describe('maxBytes', () => {
  const photos = testPhotos();

  test.each([0.25, 1, 3.5])(
    'lands within 3%% below a size of %d bits a pixel, in a plain file',
    (rate) => {
      for (const photo of photos) {
        const maxBytes = Math.round((photo.width * photo.height * rate) / 8);
        const file = encodeSync(photo, { maxBytes, subsampling: rate > 1 ? '4:4:4' : '4:2:0' });
        expect(file.length).toBeLessThanOrEqual(maxBytes);
        expect(file.length).toBeGreaterThan(0.97 * maxBytes);
        expect(outlineOf(file)).toBe('SOI APP0 DQT SOF0 DHT SOS EOI');
      }
    },
  );

  test.each([
    {},
    { progressive: true, comments: ['x'.repeat(500)] },
    { container: 'spiff', tiling: { type: 'pyramidal', tileSize: 64 } },
    { regions: [{ x: 0, y: 0, width: 64, height: 64, quality: 95 }] },
    { hierarchical: true, arithmetic: true },
  ])('counts every byte with %j', (options) => {
    for (let maxBytes = 3000; maxBytes < 7000; maxBytes += 777) {
      const { length } = encodeSync(picture, { ...options, maxBytes });
      expect(length).toBeLessThanOrEqual(maxBytes);
      expect(length).toBeGreaterThan(0.97 * maxBytes);
    }
  });

  test('goes no finer than a quality that is given, or than steps of 1', () => {
    expect(encodeSync(picture, { maxBytes: 1e6, quality: 40 })).toEqual(
      encodeSync(picture, { quality: 40 }),
    );
    expect(encodeSync(picture, { maxBytes: 1e6 })).toEqual(encodeSync(picture, { quality: 100 }));
  });
});

test('VER comes before the comments', () => {
  const file = encodeSync(picture, {
    container: 'none',
    comments: ['c'],
    tiling: { type: 'simple', tileSize: 64 },
  });
  expect(outlineOf(file)).toMatch(/^SOI VER COM DQT /);
});

test('more than 10 blocks share an MCU only on request, which VER states', () => {
  const sampling = [4, 1, 1].map((factor) => ({ horizontal: factor, vertical: factor }));
  const file = encodeSync(picture, { sampling, maxBlocksPerMcu: 20 });
  expect([hex(file, 'VER'), hex(file, 'SOS').length]).toEqual([['01000001'], 1]);
  expect(
    firstDifference(native(file).data, native(encodeSync(picture, { sampling })).data),
  ).toBeUndefined();
  expect(outlineOf(encodeSync(picture, { maxBlocksPerMcu: 20 }))).not.toContain('VER');
});
