// Files that released encoders wrote, which every later release must read.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { decodingDifference } from '../../support/bilevel-decoding.js';
import { readPnm } from '../../support/pnm.js';
import { ROOT } from '../../support/programs.js';

const sample = (name) => readFileSync(path.join(ROOT, 'tests', 'samples', name));
const fax = (scheme) => ({ format: 'fax', fax: { scheme, width: 150 } });

test.each(
  [
    ['jbig/one-layer.jbg'],
    ['jbig/t85-newlen.jbg'],
    ['jbig/layers-reversed-reset.jbg'],
    ['jbig/two-bies-private-table.jbg'],
    ['jbig/planes.jbg', undefined, 'jbig/planes.pgm'],
    ['fax/page.mh', fax('mh')],
    ['fax/page.mr', fax('mr')],
    ['fax/page.mmr', fax('mmr')],
  ].map(([name, options, source = 'jbig/page.pbm']) => ({ name, options, source })),
)('reads $name', ({ name, options, source }) => {
  expect(decodingDifference(sample(name), readPnm(sample(source)), options)).toBeUndefined();
});
