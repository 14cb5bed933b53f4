import { checkIdct, fdct0, idct0 } from 'stillcodec/h263';
import { firstDifference, sha256 } from '../../support/bytes.js';
import { CORPUS, readCorpusFile } from '../../support/corpus.js';
import { seededRandom } from '../../support/pictures.js';

function randomBlocks(count, limit) {
  const random = seededRandom(limit);
  return Int16Array.from({ length: 64 * count }, () => Math.floor((2 * random() - 1) * limit));
}

describe.each([
  // The hashes are of what the listing of W.5.3 gives for these blocks.
  ['idct0', idct0, 'idct0.bin', 'e922420ccea03f51'],
  ['fdct0', fdct0, 'fdct.bin', '7d82070da5c4feaf'],
])('%s', (_, transform, records, hash) => {
  // Enough blocks to meet the one value whose rounding saturates.
  const blocks = Int16Array.from([300, 2048].flatMap((limit) => [...randomBlocks(500, limit)]));
  const fullRange = randomBlocks(30_000, 32768);

  test.each([true, false])('gives the values of the listing (simd: %s)', (simd) => {
    const outputs = [blocks, fullRange].map((input) => sha256(transform(input, { simd })));
    expect(sha256(Buffer.from(outputs.join())).slice(0, 16)).toBe(hash);
  });

  test('gives the same in SIMD and scalar at the ends of the range', () => {
    const ends = [-32768, -32767, -23171, -2048, -1, 0, 1, 2047, 23171, 32767];
    const input = randomBlocks(2000, 5).map((index) => ends[index + 5]);
    expect(firstDifference(transform(input), transform(input, { simd: false }))).toBeUndefined();
  });

  if (CORPUS) {
    test.each([true, false])('matches every record of the corpus (simd: %s)', (simd) => {
      const values = new Int16Array(Uint8Array.from(readCorpusFile(`h263/${records}`)).buffer);
      const half = (wanted) => values.filter((_, index) => ((index >> 6) & 1) === wanted);
      expect(firstDifference(transform(half(0), { simd }), half(1))).toBeUndefined();
    });
  }

  test('works in place and on a plain array', () => {
    const copy = blocks.slice();
    expect(transform(copy, { into: copy })).toBe(copy);
    expect(firstDifference(copy, transform([...blocks]))).toBeUndefined();
  });

  test('refuses what is not whole blocks', () => {
    expect(() => transform(new Int16Array(65))).toThrow(/64 values each/);
    expect(() => transform(new Array(64).fill(0.5))).toThrow(/blocks\[0\]/);
    expect(() => transform(blocks, { into: new Int16Array(64) })).toThrow(/into/);
  });
});

describe('the accuracy test of Annex A', () => {
  test('passes IDCT 0, with its known errors', async () => {
    const { passed, errors } = await checkIdct(idct0);
    expect(passed).toBe(true);
    expect(errors.peak).toBe(1);
    expect(errors.positionMeanSquare).toBeCloseTo(0.012, 3);
    expect(errors.meanSquare).toBeCloseTo(0.0094, 3);
    expect(errors.positionMean).toBeCloseTo(0.0026, 3);
    expect(errors.mean).toBeCloseTo(0.00015, 4);
  });

  test('fails an IDCT that drops the low bit of each coefficient', async () => {
    const { passed, errors, bounds } = await checkIdct((input) => idct0(input.map((v) => v & ~1)));
    expect(passed).toBe(false);
    expect(errors.meanSquare).toBeGreaterThan(bounds.meanSquare);
  });
});
