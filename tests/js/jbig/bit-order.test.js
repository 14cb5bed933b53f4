// JBIG with the bits of each byte reversed.
import {
  chunkingDifference,
  decodeNative,
  decodingDifference,
} from '../../support/bilevel-decoding.js';
import { makePage, pbmtojbg } from '../../support/bilevel.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';

const page = makePage(200, 90);
const jbig = { lsbFirst: true };
const reverse = (byte) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);

test.each([
  ['one layer', () => pbmtojbg(page, '-q').map(reverse)],
  ['layers', () => pbmtojbg(page, '-d', 2).map(reverse)],
])('%s is read with jbig.lsbFirst, which the error names', async (_, make) => {
  const file = make();
  expect(decodingDifference(file, page, { jbig })).toBeUndefined();
  expect(decodingDifference(file, page, { jbig, format: 'jbig' })).toBeUndefined();
  expect(await chunkingDifference(file, { jbig })).toBeUndefined();
  expect(() => decodeNative(file)).toThrow(/jbig\.lsbFirst/);
});

test('the option leaves a JPEG alone', () => {
  const file = cjpeg(makePicture(9, 9));
  expect(decodingDifference(file, djpeg(file), { jbig })).toBeUndefined();
});
