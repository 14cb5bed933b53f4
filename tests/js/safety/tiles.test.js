// The tile reader's fuzz target, on the inputs that once broke it and on seeded damage.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { checkTiles, OPTION_BYTES, withFiller } from '../../fuzz/tile-target.js';
import { ROOT } from '../../support/programs.js';
import { commentedPyramid, tiledFiles } from '../../support/varied-files.js';
import { assemble, makeTiles } from '../tiled/built-files.js';

const FOLDER = path.join(ROOT, 'tests/fuzz/regressions');

test.each(readdirSync(FOLDER))('%s breaks no promise', async (name) => {
  expect(await checkTiles(readFileSync(path.join(FOLDER, name)))).toBe('');
});

test('damaged files break no promise', async () => {
  const tiles = makeTiles(
    40,
    40,
    [2, 1].map((scale) => ({ scale, tile: [32, 16] })),
  );
  const files = [
    ...tiledFiles(),
    withFiller(commentedPyramid),
    assemble(40, 40, tiles, { index: 'indirect', tables: 'lazy' }),
  ];
  const inputs = fc.record({
    options: fc.uint8Array({ minLength: OPTION_BYTES, maxLength: OPTION_BYTES }),
    file: fc.constantFrom(...files),
    changes: fc.array(fc.tuple(fc.oneof(fc.nat(400), fc.nat()), fc.nat(255)), { maxLength: 4 }),
    length: fc.nat(8000),
  });
  const property = async ({ options, file, changes, length }) => {
    const damaged = Buffer.from(file);
    for (const [at, value] of changes) damaged[at % file.length] = value;
    expect(await checkTiles(Buffer.concat([options, damaged.subarray(0, length)]))).toBe('');
  };
  await fc.assert(fc.asyncProperty(inputs, property), { seed: 3, numRuns: 600 });
});
