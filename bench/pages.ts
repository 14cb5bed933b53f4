// The eight CCITT pages from the corpus, or generated ones in their place.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { jbgtopbm, makePage } from '../tests/support/bilevel.js';
import { once } from './peers/load.js';
import { corpusFolder } from './photos.js';

const folder = corpusFolder('jbig');

export const PAGE_SOURCE = folder ? 'CCITT' : 'generated';

export const pages = once(() =>
  [1, 2, 3, 4, 5, 6, 7, 8].map((number) =>
    folder
      ? jbgtopbm(readFileSync(path.join(folder, `ccitt${number}.jbg`)))
      : makePage(1728, 2376, number),
  ),
);
