// What libtiff and netpbm write, through every output and option of the decoder.
import { PNG } from 'pngjs';
import { createDecoder, decodeSync, probe } from 'stillcodec';
import { chunkingDifference, decodingDifference } from '../../support/bilevel-decoding.js';
import {
  bitAt,
  cropBits,
  drawBits,
  jbgtopbm,
  libtiffEncode,
  makePage,
  pbmtojbg,
  pictureDifference,
} from '../../support/bilevel.js';
import { chunksOf } from '../../support/bytes.js';
import { CORPUS, readCorpusFile } from '../../support/corpus.js';
import { seededRandom } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';

const asFax = (fax, others) => ({ format: 'fax', fax, ...others });
const page = makePage(333, 120);
const longRuns = drawBits(9001, 40, (x, y) => x >= y * 230 !== (y % 3 === 0));

describe.each([
  ['g3:1d', 'mh'],
  ['g3:1d:fill', 'mh'],
  ['g3:2d', 'mr'],
  ['g3:2d:fill', 'mr'],
  ['g4', 'mmr'],
])('a strip of libtiff with %s', (compression, scheme) => {
  test.each([1, 7, 64, 333, 1728])('of width %i', async (width) => {
    const picture = makePage(width, 90, width);
    const lsbFirst = width % 2 === 0;
    const strip = libtiffEncode(picture, '-c', compression, '-f', lsbFirst ? 'lsb2msb' : 'msb2lsb');
    const fax = { scheme, width, lsbFirst };
    expect(decodingDifference(strip, picture, asFax(fax))).toBeUndefined();
    const byteAligned = compression.endsWith('fill');
    expect(
      decodingDifference(strip, picture, asFax({ ...fax, height: 90, byteAligned })),
    ).toBeUndefined();
    if (width < 1000) expect(await chunkingDifference(strip, asFax(fax))).toBeUndefined();
  });

  test('with runs beyond the longest make-up code', () => {
    const strip = libtiffEncode(longRuns, '-c', compression);
    expect(decodingDifference(strip, longRuns, asFax({ scheme, width: 9001 }))).toBeUndefined();
  });

  test('with random damage gives one result however it is cut', async () => {
    const strip = libtiffEncode(makePage(100, 30), '-c', compression);
    const random = seededRandom(5);
    for (let round = 0; round < 20; round++) {
      const damaged = Buffer.from(strip.subarray(0, strip.length * (0.5 + random())));
      for (let i = 0; i < 3; i++) damaged[Math.floor(random() * damaged.length)] = random() * 256;
      const options = asFax({ scheme, width: 100, byteAligned: round % 4 === 0 });
      expect(await chunkingDifference(damaged, options, [1])).toBeUndefined();
    }
  });
});

test.each([[[]], [['-align8']], [['-align16']], [['-reversebits']]])('reads pbmtog3 %j', (args) => {
  const file = run('pbmtog3', ['-nofixedwidth', ...args], writePnm(page));
  const fax = { scheme: 'mh', width: 333, lsbFirst: args[0] === '-reversebits' };
  expect(decodingDifference(file, page, asFax(fax))).toBeUndefined();
});

if (CORPUS) {
  test('reads a scan whose reference rows have empty runs as libtiff does', () => {
    const tiff = readCorpusFile('tiff/libtiff/testfax4.tiff');
    const expected = readPnm(run('tifftopnm', [], tiff));
    const options = asFax({ scheme: 'mmr', width: 2453 });
    expect(decodingDifference(tiff.subarray(352, 352 + 39285), expected, options)).toBeUndefined();
  });

  const png = PNG.sync.read(readCorpusFile('fax/bw-gopher.png'));
  const gopher = drawBits(153, 55, (x, y) => png.data[(y * 153 + x) * 4] < 128);
  const variants = ['', '-aligned', '-inverted', '-inverted-aligned', '-truncated0', '-truncated1'];
  test.each(variants)('reads bw-gopher%s of the corpus', (variant) => {
    for (const [group, scheme] of [
      [3, 'mh'],
      [4, 'mmr'],
    ]) {
      const file = readCorpusFile(`fax/bw-gopher${variant}.ccitt_group${group}`);
      const fax = {
        scheme,
        width: 153,
        byteAligned: /aligned/.test(variant),
        inverted: /inverted/.test(variant),
      };
      expect(decodingDifference(file, gopher, asFax({ ...fax, height: 55 }))).toBeUndefined();
      // Without a height, padding of ones cannot be told from rows of T.6.
      if (variant === '-truncated1' && scheme === 'mmr') continue;
      expect(decodingDifference(file, gopher, asFax(fax))).toBeUndefined();
    }
  });
}

describe('the options of every format', () => {
  const strip = libtiffEncode(page, '-c', 'g4');
  const fax = { scheme: 'mmr', width: 333 };

  test.each([undefined, 120])('scale and region, with a height of %s', (height) => {
    const quarter = jbgtopbm(pbmtojbg(page, '-d', 2), '-x', 84);
    expect(
      decodingDifference(strip, quarter, asFax({ ...fax, height }, { scale: 1 / 4 })),
    ).toBeUndefined();
    const region = { x: 5, y: 40, width: 70, height: 9 };
    const part = cropBits(page, 70, 9, 5, 40);
    expect(decodingDifference(strip, part, asFax({ ...fax, height }, { region }))).toBeUndefined();
  });

  test('inversion applies to pixels, and not to the plane as coded', () => {
    const options = asFax({ ...fax, inverted: true });
    const negative = drawBits(333, 120, (x, y) => !bitAt(page, x, y));
    expect(decodingDifference(strip, negative, options)).toBeUndefined();
    expect(decodingDifference(strip, page, { ...options, output: 'planes' })).toBeUndefined();
    const { data } = decodeSync(strip, options);
    const seen = drawBits(333, 120, (x, y) => data[(y * 333 + x) * 4] === 0);
    expect(pictureDifference(seen, negative)).toBeUndefined();
  });

  test('rows are shown as they arrive, in little memory', async () => {
    const tall = makePage(333, 5000);
    const decoder = await createDecoder(
      asFax(fax, { output: 'native', limits: { maxMemory: 40000 } }),
    );
    let bottom = 0;
    for (const chunk of chunksOf(libtiffEncode(tall, '-c', 'g4'), 1000)) {
      decoder.push(chunk);
      const { dirty } = decoder.render() ?? { dirty: { y: bottom, height: 0 } };
      expect(dirty.y).toBe(bottom);
      bottom += dirty.height;
    }
    expect(bottom).toBeGreaterThan(4900);
    expect(pictureDifference(decoder.end(), tall)).toBeUndefined();
  });

  test('probe repeats what it is told', async () => {
    expect(await probe(strip, asFax(fax))).toMatchObject({
      format: 'fax',
      width: 333,
      height: 0,
      bitDepth: 1,
    });
  });

  test.each([
    [strip, { format: 'fax' }, 'argument', /needs fax/],
    [strip, { fax }, 'argument', /needs format/],
    [strip, asFax({ scheme: 'mmr' }), 'argument', /fax.width is required/],
    [strip, asFax(fax, { limits: { maxPixels: 9999 } }), 'limit', /maxPixels/],
    [strip, asFax({ ...fax, height: 2 ** 31 }), 'limit', /maxPixels/],
    [strip, asFax({ ...fax, width: 2 ** 30 }), 'limit', /maxMemory/],
    [strip, asFax({ ...fax, width: 2 ** 32 - 1 }), 'unsupported', /too wide/],
    [new Uint8Array(0), asFax(fax), 'truncated', /no complete row/],
    [new Uint8Array(999), asFax(fax), 'truncated', /no complete row/],
    [Uint8Array.of(2, 0, 255, 255), asFax(fax), 'malformed', /invalid code/],
  ])('fails clearly, case %#', (file, options, code, message) => {
    expect(() => decodeSync(file, options)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});
