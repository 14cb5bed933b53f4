// A decode leaves its Huffman lookups to the next one, which must not see a stale code.
import { createDecoder, decodeSync } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { expectSame } from './checks.js';

const picture = makePicture(96, 80);
const files = [
  [],
  ['-optimize'],
  ['-optimize', '-quality', 30],
  ['-optimize', '-grayscale'],
  ['-progressive'],
].map((args) => cjpeg(picture, ...args));
const expected = files.map((file) => djpeg(file).data);
const pairs = files.flatMap((_, first) => files.map((__, second) => [first, second]));
const options = { output: 'native' };

test.each(pairs)('file %i, then file %i', (first, second) => {
  decodeSync(files[first], options);
  expectSame(decodeSync(files[second], options).data, expected[second]);
});

test.each(pairs)('file %i, with file %i decoded in its middle', async (outer, inner) => {
  const middle = files[outer].length - 200;
  const decoder = await createDecoder(options);
  decoder.push(files[outer].subarray(0, middle));
  expectSame(decodeSync(files[inner], options).data, expected[inner]);
  decoder.push(files[outer].subarray(middle));
  expectSame(decoder.end().data, expected[outer]);
});
