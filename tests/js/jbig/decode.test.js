// What jbigkit writes, through every output and option of the decoder.
import { createDecoder, decodeProgressive, decodeSync, probe } from 'stillcodec';
import {
  chunkingDifference,
  decodeNative,
  decodingDifference,
} from '../../support/bilevel-decoding.js';
import {
  bitAt,
  cropBits,
  drawBits,
  jbgtopbm,
  makePage,
  pbmtojbg,
  pbmtojbg85,
  pictureDifference,
} from '../../support/bilevel.js';
import { chunksOf, firstDifference, sha256 } from '../../support/bytes.js';
import { corpusEntries, readCorpusFile } from '../../support/corpus.js';
import { drawPicture, makePicture, seededRandom } from '../../support/pictures.js';

const ORDERS = [0, 2, 3, 4, 5, 6, 8, 10, 11, 12, 13, 14];
const page = makePage(333, 217);
const layered = pbmtojbg(page, '-d', 3, '-s', 4);
const single = pbmtojbg(page, '-q', '-s', 32);

function randomCase(seed) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const side = () =>
    pick([1, 2, 31, 32, 33, 64, 65, 127, 200, 301, 1 + Math.floor(random() * 500)]);
  const [width, height] = [side(), side()];
  const bitDepth = pick([1, 1, 1, 1, 2, 3]);
  const picture =
    bitDepth === 1
      ? makePage(width, height, seed)
      : makePicture(width, height, { channels: 1, bitDepth, seed });
  const options = pick([0, 4]) + pick([0, 8]) + pick([0, 16]) + pick([0, 64]);
  // With stripes of one row, pbmtojbg writes some files that jbgtopbm too decodes wrongly.
  const args = ['-d', pick([0, 0, 1, 2, 3, 6]), '-s', pick([2, 3, 5, 16, 40, 1000])];
  args.push('-m', pick([0, 5, 8, 127]), '-o', ORDERS[seed % 12], '-p', options);
  args.push(...pick([[], [], ['-r']]), ...pick([[], [], [], ['-C', 'note']]));
  return { picture, args };
}

test.each(Array.from({ length: 180 }, (_, seed) => seed))(
  'reads pbmtojbg, case %i',
  async (seed) => {
    const { picture, args } = randomCase(seed);
    const file = pbmtojbg(picture, ...args);
    expect(decodingDifference(file, picture)).toBeUndefined();
    if (seed % 7 === 0) expect(await chunkingDifference(file)).toBeUndefined();
  },
);

test.each([
  [[]],
  [['-p', 72, '-m', 127]],
  [['-p', 0, '-s', 1]],
  [['-s', 2 ** 32 - 1]],
  [['-C', 'from a fax machine']],
  ...[0, 100, 128, 200, 216].map((row) => [['-Y', 2 ** 32 - 1, row]]),
  [['-Y', 220, 216]],
  [['-s', 31, '-Y', 5000, 216]],
  [['-s', 2 ** 32 - 1, '-Y', 2 ** 32 - 1, 216]],
])('reads pbmtojbg85 %j', async (args) => {
  const file = pbmtojbg85(page, ...args);
  expect(decodingDifference(file, page, { limits: { maxPixels: 333 * 217 } })).toBeUndefined();
  expect(await chunkingDifference(file)).toBeUndefined();
});

test.each(ORDERS)('reads NEWLEN among layers and planes in order %i', async (order) => {
  const gray = makePicture(70, 61, { channels: 1, bitDepth: 2 });
  for (const [picture, layers] of [
    [page, 0],
    [page, 2],
    [gray, 0],
    [gray, 2],
  ]) {
    for (const excess of [1, 1000]) {
      const file = pbmtojbg(
        picture,
        '-d',
        layers,
        '-s',
        4,
        '-o',
        order,
        '-Y',
        picture.height + excess,
      );
      expect(decodingDifference(file, picture)).toBeUndefined();
      expect(await chunkingDifference(file, {}, [5])).toBeUndefined();
    }
  }
});

test('reads every JBIG file of the corpus, and the page made here', () => {
  const entries = corpusEntries('jbig/').map((entry) => [readCorpusFile(entry.file), entry.sha256]);
  for (const [file, hash] of [[layered, sha256(page.data)], ...entries]) {
    expect(sha256(decodeNative(file, { strict: true }).data)).toBe(hash);
  }
});

test.each([8, 12, 16])('reads %i planes in Gray code and in binary', (bitDepth) => {
  const gray = makePicture(45, 30, { channels: 1, bitDepth });
  expect(decodingDifference(pbmtojbg(gray, '-d', 1), gray)).toBeUndefined();
  expect(
    decodingDifference(pbmtojbg(gray, '-b'), gray, { jbig: { grayCode: false } }),
  ).toBeUndefined();

  const level = (index) => Math.round((gray.data[index >> 2] * 255) / (2 ** bitDepth - 1));
  const rgba = Array.from({ length: gray.data.length * 4 }, (_, i) =>
    i % 4 === 3 ? 255 : level(i),
  );
  expect(firstDifference(decodeSync(pbmtojbg(gray)).data, rgba)).toBeUndefined();
});

test('gives black and white as RGBA, and packed bits as a plane', () => {
  const rgba = drawPicture(333, 217, { channels: 4 }, (x, y, channel) =>
    channel === 3 ? 1 : 1 - bitAt(page, x, y),
  );
  for (const file of [single, layered]) {
    expect(pictureDifference(decodeSync(file), rgba)).toBeUndefined();
    const { planes } = decodeSync(file, { output: 'planes' });
    expect(planes).toHaveLength(1);
    expect(pictureDifference({ ...planes[0], bitDepth: 1 }, page)).toBeUndefined();
  }
});

describe('scale and region', () => {
  const deep = pbmtojbg(page, '-d', 5);
  const reduced = (shift) => jbgtopbm(deep, '-x', Math.ceil(333 / 2 ** shift));

  test.each([1, 2, 3, 4, 5])(
    'a scale of 2^-%i is that layer, whether the file has it or not',
    async (shift) => {
      const options = { scale: 2 ** -shift };
      for (const file of [single, layered, pbmtojbg(page, '-d', 2, '-o', 12)]) {
        expect(decodingDifference(file, reduced(shift), options)).toBeUndefined();
        expect(await chunkingDifference(file, options, [13])).toBeUndefined();
      }
    },
  );

  test('a scale neither reads nor decodes the higher layers', () => {
    const limits = { maxSamples: 84 * 55 + 42 * 28 };
    const start = layered.subarray(0, layered.length / 3);
    expect(decodingDifference(start, reduced(2), { scale: 1 / 4, limits })).toBeUndefined();
  });

  test.each([
    { x: 0, y: 0, width: 1, height: 1 },
    { x: 8, y: 31, width: 21, height: 2 },
    { x: 61, y: 17, width: 100, height: 80 },
  ])('cuts out %j', (region) => {
    const { x, y, width, height } = region;
    for (const file of [single, layered, pbmtojbg85(page, '-Y', 9999, 216)]) {
      expect(
        decodingDifference(file, cropBits(page, width, height, x, y), { region }),
      ).toBeUndefined();
      const half = cropBits(reduced(1), width, height, x, y);
      expect(decodingDifference(file, half, { region, scale: 1 / 2 })).toBeUndefined();
    }
  });

  test('a region is clipped, costs only the rows down to it, and must meet the picture', () => {
    const region = { x: 300, y: 2, width: 99, height: 8 };
    const limits = { maxSamples: 3330, maxPixels: 33 * 8 };
    expect(
      decodingDifference(single, cropBits(page, 33, 8, 300, 2), { region, limits }),
    ).toBeUndefined();
    expect(() => decodeSync(single, { region: { ...region, y: 217 } })).toThrow(
      /region lies outside/,
    );
  });
});

describe('an image in several BIEs', () => {
  const part = (picture, low, high) => pbmtojbg(picture, '-d', 3, '-s', 4, '-l', low, '-h', high);

  test.each([0, 1, 2])('continues after layer %i', async (layer) => {
    for (const picture of [page, makePicture(50, 41, { channels: 1, bitDepth: 3 })]) {
      const file = Buffer.concat([part(picture, 0, layer), part(picture, layer + 1, 3)]);
      expect(decodingDifference(file, picture)).toBeUndefined();
      expect(await chunkingDifference(file)).toBeUndefined();
      expect(await probe(file)).toMatchObject({ width: picture.width, layers: 4 });
    }
  });

  test('takes a region from the last one', () => {
    const file = Buffer.concat([0, 1, 2, 3].map((layer) => part(page, layer, layer)));
    for (const [x, y] of [
      [3, 2],
      [200, 150],
    ]) {
      const region = { x, y, width: 40, height: 5 };
      expect(decodingDifference(file, cropBits(page, 40, 5, x, y), { region })).toBeUndefined();
    }
  });

  test('cannot start with a later one', () => {
    expect(() => decodeSync(part(page, 2, 3))).toThrow(/starts at layer 2/);
  });
});

describe('streaming', () => {
  test('shows each layer at full size, stripe by stripe', async () => {
    const stages = [];
    for await (const { image, stage, dirty, done } of decodeProgressive(layered, {
      output: 'native',
    })) {
      if (done) break;
      stages.push(`${stage.kind} ${stage.index} from ${dirty.y}`);
      if (dirty.y + dirty.height < 217) continue;
      const shift = 3 - stage.index;
      const layer = jbgtopbm(layered, '-x', Math.ceil(333 / 2 ** shift));
      const enlarged = drawBits(333, 217, (x, y) => bitAt(layer, x >> shift, y >> shift));
      expect(pictureDifference(image, enlarged)).toBeUndefined();
    }
    const expected = Array.from(
      { length: 28 },
      (_, i) => `layer ${Math.floor(i / 7)} from ${(i % 7) * 32}`,
    );
    expect(stages).toEqual(expected);
  });

  test('shows rows before their stripe ends', async () => {
    const file = pbmtojbg(page, '-q', '-s', 217);
    const decoder = await createDecoder({ output: 'native' });
    decoder.push(file.subarray(0, file.length / 2));
    const { image, dirty } = decoder.render();
    expect(dirty.height).toBeGreaterThan(70);
    expect(
      pictureDifference(cropBits(image, 333, dirty.height), cropBits(page, 333, dirty.height)),
    ).toBeUndefined();
    decoder.close();
  });

  test('needs only a few rows of memory for one layer', async () => {
    const tall = makePage(1000, 6000);
    const decoder = await createDecoder({ output: 'native', limits: { maxMemory: 24000 } });
    for (const chunk of chunksOf(pbmtojbg(tall, '-q', '-s', 6000), 1000)) decoder.push(chunk);
    expect(pictureDifference(decoder.end(), tall)).toBeUndefined();
  });
});

test('probe reads the header, the comments and NEWLEN', async () => {
  const expected = { format: 'jbig', width: 333, height: 217, channels: 1, bitDepth: 1 };
  expect(await probe(layered.subarray(0, 20))).toMatchObject({
    ...expected,
    layers: 4,
    colorSpace: 'bilevel',
  });
  const fax = pbmtojbg85(page, '-C', 'page 1', '-Y', 9999, 216);
  expect(await probe(fax)).toMatchObject({ ...expected, layers: 1, comments: ['page 1'] });
  expect(await probe(fax.subarray(0, 100))).toMatchObject({ height: 0 });
});
