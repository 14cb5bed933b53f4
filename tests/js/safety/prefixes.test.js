// Every prefix of a file in each format gives a partial picture or a clean error.
import { decodeSync, StillcodecError } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import * as varied from '../../support/varied-files.js';

// What a cut may give: the whole picture, a warning, or an error with an offset.
function faultOf(prefix, whole, options) {
  let image;
  try {
    image = decodeSync(prefix, options);
  } catch (error) {
    const clean = error instanceof StillcodecError && error.offset <= prefix.length;
    return clean && ['truncated', 'unrecognized'].includes(error.code) ? undefined : error;
  }
  if (image.warnings.length > 0) return undefined;
  // A fax stream has no height, and may end after any row.
  const expected = options?.fax ? whole.data.subarray(0, image.data.length) : whole.data;
  return firstDifference(image.data, expected);
}

function expectCleanCuts(file, options) {
  const whole = decodeSync(file, { ...options, strict: true });
  for (let length = 0; length < file.length; length++) {
    const fault = faultOf(file.subarray(0, length), whole, options);
    if (fault) throw new Error(`${length} of ${file.length} bytes: ${fault}`);
  }
  expect(whole.data.length).toBeGreaterThan(0);
}

test.each([
  ['JPEG', async () => (await varied.jpegFiles()).filter((_, index) => index % 7 === 4)],
  ['JBIG', varied.jbigFiles],
  ['SPIFF', varied.spiffFiles],
])('%s', async (_, make) => {
  for (const file of await make()) expectCleanCuts(file);
});

test.each(varied.FAX_SCHEMES)('fax %s', (scheme) => {
  const file = varied.faxFiles()[varied.FAX_SCHEMES.indexOf(scheme)];
  expectCleanCuts(file, { format: 'fax', fax: { scheme, width: varied.FAX_WIDTH } });
});
