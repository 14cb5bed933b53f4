import { layeringFaults } from '../../scripts/layering.js';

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
