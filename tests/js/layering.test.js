import { circles, layeringFaults } from '../../scripts/layering.js';

test.each([
  ['src/base/a.h', '#include "jpeg/b.h"'],
  ['src/jpeg/a.h', '#include "jbig/b.h"'],
  ['src/image/a.h', '#include <emscripten/val.h>'],
  ['src/unlisted/a.h', ''],
  ['npm/decode/a.ts', "import { b } from '../../web/b.js';"],
  ['npm/a.ts', "import { b } from '../tests/support/b.js';"],
])('%s may not have %j', (file, text) => {
  expect(layeringFaults(file, text)).toHaveLength(1);
});

test.each([
  ['src/jpeg/decode/a.h', '#include "jpeg/syntax/b.h"\n#include "dsp/c.h"\n#include <span>'],
  ['src/conformance/a.h', '#include "image/b.h"'],
  ['web/a.ts', "import { b } from '../npm/index.js';"],
])('%s may have %j', (file, text) => {
  expect(layeringFaults(file, text)).toEqual([]);
});

test('a circle is found, also one of types or of includes, but two ways to one file are none', () => {
  const texts = {
    'npm/a.ts': "import { b } from './b.js';\nimport { c } from './x/c.js';",
    'npm/b.ts': "export * from './x/c.js';",
    'npm/x/c.ts': '',
    'src/base/a.h': '#include "base/b.h"',
  };
  const circlesWith = (more) => circles(new Map(Object.entries({ ...texts, ...more })));
  expect(circlesWith({})).toEqual([]);
  expect(circlesWith({ 'npm/x/c.ts': "import type { A } from '../a.js';" })).toEqual([
    'a circle: npm/a.ts -> npm/b.ts -> npm/x/c.ts -> npm/a.ts',
  ]);
  expect(circlesWith({ 'src/base/b.h': '#include "base/a.h"' })).toHaveLength(1);
});
