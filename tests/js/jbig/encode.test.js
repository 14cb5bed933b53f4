// The JBIG encoder against the figures of T.82 and against jbigkit.
import { encodeSync, probe } from 'stillcodec';
import { chunkingDifference, decodingDifference } from '../../support/bilevel-decoding.js';
import {
  cropBits,
  drawBits,
  jbgtopbm,
  jbgtopbm85,
  makePage,
  makeT82Image,
  pbmtojbg,
  pictureDifference,
} from '../../support/bilevel.js';
import { firstDifference, sha256 } from '../../support/bytes.js';
import { makePicture, seededRandom } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';

const encodeJbig = (picture, layers, jbig, others) =>
  encodeSync(picture, { format: 'jbig', layers, jbig, ...others });
const page = makePage(333, 217);

/** The τX and τY of each ATMOVE. */
const movesOf = (file) =>
  [
    ...Buffer.from(file)
      .toString('latin1', 20)
      .matchAll(/\xff[^]/g),
  ]
    .filter((marker) => marker[0].charCodeAt(1) === 6)
    .map(({ index }) => [(file[index + 26] << 24) >> 24, file[index + 27]]);

describe('T.82 7.2', () => {
  const image = makeT82Image();
  const plain = { stripeHeight: 1951, adaptiveRange: { x: 0 }, typicalPrediction: false };

  test('the test image is that of Figure 38', () => {
    expect(sha256(writePnm(image))).toBe(
      'b77a1821008da921dc86c15e5512240929012c33bc5a769a6a45a47d3e6a8718',
    );
  });

  test.each([
    [317384, 0, plain, []],
    [317132, 0, { ...plain, template: 'two-line' }, []],
    [253653, 0, { stripeHeight: 128 }, [[8, 0]]],
    [
      279314,
      6,
      { stripeHeight: 2 },
      [
        [4, 0],
        [8, 0],
      ],
    ],
  ])('it takes %i bytes', (size, layers, jbig, moves) => {
    const file = encodeJbig(image, layers, jbig);
    expect(file).toHaveLength(size);
    expect(movesOf(file)).toEqual(moves);
    expect(decodingDifference(file, image)).toBeUndefined();
  });
});

const ORDERS = {
  0: 'plane-layer-stripe',
  2: 'layer-plane-stripe',
  3: 'layer-stripe-plane',
  4: 'stripe-plane-layer',
  5: 'plane-stripe-layer',
  6: 'stripe-layer-plane',
};

test.each(Array.from({ length: 144 }, (_, seed) => seed))(
  'agrees with jbigkit, case %i',
  (seed) => {
    const random = seededRandom(seed);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const side = () => pick(1, 3, 32, 63, 129, 250, 1 + Math.floor(random() * 600));
    const bitDepth = pick(1, 1, 1, 2, 4);
    const picture =
      bitDepth === 1
        ? makePage(side(), side(), seed)
        : makePicture(side(), side(), { channels: 1, bitDepth, seed });
    const layers = pick(0, 1, 2, 5);
    const [order, orderName] = Object.entries(ORDERS)[seed % 6];
    const jbig = {
      order: orderName,
      highestLayerFirst: seed % 12 >= 6,
      stripeHeight: pick(1, 2, 7, 24, 999),
      template: pick('three-line', 'two-line'),
      typicalPrediction: pick(true, false),
      differentialTypicalPrediction: pick(true, false),
      deterministicPrediction: pick(true, false),
      resetStripes: pick(true, false, false),
      adaptiveRange: { x: pick(0, 0, 8, 127) },
      announcedHeight: pick(undefined, undefined, picture.height + pick(1, 5000)),
    };
    const file = encodeJbig(picture, layers, jbig);
    expect(decodingDifference(file, picture)).toBeUndefined();

    // jbgtopbm refuses layers that are not sent from the lowest to the highest.
    if (layers === 0 || (!jbig.highestLayerFirst && order < 4)) {
      expect(pictureDifference(jbgtopbm(file), picture)).toBeUndefined();
    }
    // Where an encoder has no choice to make, the bytes are the same.
    if (jbig.adaptiveRange.x === 0 && !jbig.announcedHeight && jbig.stripeHeight > 1) {
      const args = ['-d', layers, '-s', jbig.stripeHeight, '-m', 0, '-o', file[18], '-p', file[19]];
      expect(
        firstDifference(file, pbmtojbg(picture, ...args, ...(jbig.resetStripes ? ['-r'] : []))),
      ).toBeUndefined();
    }
  },
);

describe('the adaptive pixel', () => {
  // Noise in which each pixel repeats the one at this offset.
  function echoing(dx, dy) {
    const random = seededRandom(3);
    const rows = Array.from({ length: 256 }, () => []);
    return drawBits(700, 256, (x, y) => (rows[y][x] = rows[y - dy]?.[x - dx] ?? random() < 0.5));
  }

  test.each([
    [5, 0],
    [31, 0],
    [32, 0],
    [33, 0],
    [127, 0],
    [-3, 1],
    [-20, 2],
    [0, 7],
    [9, 30],
  ])('moves to (%i, %i)', async (dx, dy) => {
    const picture = echoing(dx, dy);
    const jbig = { stripeHeight: 32, adaptiveRange: { x: Math.max(8, Math.abs(dx)), y: dy } };
    const file = encodeJbig(picture, 0, jbig);
    expect(movesOf(file)).toEqual([[dx, dy]]);
    expect(file.length).toBeLessThan(picture.data.length * 0.6);
    expect(decodingDifference(file, picture)).toBeUndefined();
    if (dy === 0) expect(pictureDifference(jbgtopbm(file), picture)).toBeUndefined();

    const layered = encodeJbig(picture, 1, { ...jbig, stripeHeight: 16 });
    expect(movesOf(layered)).toContainEqual([dx, dy]);
    expect(decodingDifference(layered, picture)).toBeUndefined();
    expect(await chunkingDifference(layered, {}, [3])).toBeUndefined();
    // In a differential layer, jbgtopbm fails from 63 on, even with the files of pbmtojbg.
    if (dy === 0 && dx < 63) expect(pictureDifference(jbgtopbm(layered), picture)).toBeUndefined();
  });
});

describe('private tables and several BIEs', () => {
  // A low-resolution pixel is black if any of its four is.
  const reductionTable = Uint8Array.from({ length: 4096 }, (_, index) =>
    Number((index & 0b011011) !== 0),
  );

  test('another reduction brings its own prediction table', () => {
    const file = encodeJbig(page, 2, { reductionTable });
    expect(file[19] & 7).toBe(6);
    expect(pictureDifference(jbgtopbm(file), page)).toBeUndefined();
    expect(decodingDifference(file, page)).toBeUndefined();
    const speck = encodeJbig(
      drawBits(8, 8, (x, y) => x === 3 && y === 5),
      2,
      { reductionTable },
    );
    expect(
      decodingDifference(
        speck,
        drawBits(2, 2, (x, y) => x === 0 && y === 1),
        { scale: 1 / 4 },
      ),
    ).toBeUndefined();
  });

  test('the table derived from the default reduction is that of jbigkit', () => {
    const theirs = pbmtojbg(page, '-d', 2, '-s', 8, '-m', 0, '-o', 0, '-p', 30);
    const deterministicPrediction = theirs.subarray(20, 1748);
    const jbig = { stripeHeight: 8, adaptiveRange: { x: 0 } };
    expect(
      firstDifference(encodeJbig(page, 2, { ...jbig, deterministicPrediction }), theirs),
    ).toBeUndefined();
    expect(
      firstDifference(encodeJbig(page, 2, jbig).subarray(20), theirs.subarray(1748)),
    ).toBeUndefined();
    expect(decodingDifference(theirs, page)).toBeUndefined();
  });

  test.each([0, 1])('a BIE after layer %i reuses the table', (lastLayer) => {
    const first = encodeJbig(page, 2, { reductionTable, lastLayer });
    const second = encodeJbig(page, 2, {
      reductionTable,
      firstLayer: lastLayer + 1,
      reuseTable: true,
    });
    expect([second[0], second[1], second[19] & 7]).toEqual([lastLayer + 1, 2, 7]);
    expect(decodingDifference(Buffer.concat([first, second]), page)).toBeUndefined();
  });

  test('jbgtopbm reads a BIE for each layer', () => {
    // It insists that each layer has exactly twice the size of the last.
    const even = cropBits(page, 332, 216);
    const parts = [0, 1, 2].map((layer) =>
      encodeJbig(even, 2, { firstLayer: layer, lastLayer: layer }),
    );
    expect(pictureDifference(jbgtopbm(Buffer.concat(parts), '-m'), even)).toBeUndefined();
  });
});

test.each([
  {},
  { template: 'two-line' },
  { announcedHeight: 2 ** 32 - 1 },
  { announcedHeight: 218 },
])('jbgtopbm85 reads the T.85 profile with %j', async (jbig) => {
  const file = encodeJbig(page, 0, { profile: 't85', ...jbig }, { comments: ['für Sie'] });
  expect(pictureDifference(jbgtopbm85(file), page)).toBeUndefined();
  expect(await probe(file)).toMatchObject({ height: 217, comments: ['für Sie'] });
});
