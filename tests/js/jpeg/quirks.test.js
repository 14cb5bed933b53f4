// Lossless streams with the faults of old encoders, which DCMTK also has options for.
import { decodeSync, transcode } from 'stillcodec';
import { dcmdjpeg } from '../../support/dicom.js';
import { seededRandom } from '../../support/pictures.js';
import { decodeBothWays, expectDecoded, expectSame } from './checks.js';
import * as s from './streams.js';

const [WIDTH, HEIGHT] = [12, 3];
const TABLE = s.segment(s.DHT, 0, [0, 0, 0, 0, 17], Array(11).fill(0), s.range(17));
const signed = (value) => (value << 16) >> 16;

// Signed samples around 0, beside a stretch of the padding value -32768, as in CT.
const random = seededRandom(6);
const samples = s
  .range(WIDTH * HEIGHT)
  .map((at) =>
    at % WIDTH > 8 ? 0x8000 : at % WIDTH === 8 ? 0 : Math.round(400 * random() - 200) & 0xffff,
  );

function fileOf(predictor, predict, widest = '') {
  const bits = new s.Bits();
  samples.forEach((sample, at) => {
    const [left, above, corner] = [1, WIDTH, WIDTH + 1].map((back) => samples[at - back]);
    const edge = at === 0 ? 0x8000 : at < WIDTH ? left : at % WIDTH === 0 ? above : undefined;
    const difference = signed(sample - (edge ?? predict(left, above, corner)));
    bits.value(difference, 5).text += difference === -32768 ? widest : '';
  });
  return s.image(
    s.frame(s.SOF3, 16, WIDTH, HEIGHT),
    TABLE,
    s.scan([1], predictor, 0),
    bits.bytes(),
  );
}

test('cornell: category 16 has extra bits', async () => {
  const file = fileOf(1, (left) => left, '0111111111111111');
  expectSame(dcmdjpeg(file, WIDTH, HEIGHT, '+wc'), samples);
  await expectDecoded(file, samples, { quirks: ['cornell'] });
  expect((await decodeBothWays(file)).warnings[0]).toMatchObject({
    message: expect.stringContaining("quirks: ['cornell']"),
    pixelsLost: true,
  });
});

test('category 16 as T.81 has it is no fault, even before a spare byte', async () => {
  const file = fileOf(1, (left) => left);
  await expectDecoded(file, samples);
  const padded = s.join(file.subarray(0, -2), 0, s.EOI);
  expect(decodeSync(padded).warnings).toMatchObject([{ pixelsLost: false }]);
});

test('predictor-6: the prediction is made from signed samples', async () => {
  const file = fileOf(6, (left, above, corner) => above + ((signed(left) - signed(corner)) >> 1));
  expectSame(dcmdjpeg(file, WIDTH, HEIGHT, '+w6'), samples);
  await expectDecoded(file, samples, { quirks: ['predictor-6'] });
  await expectDecoded(file, dcmdjpeg(file, WIDTH, HEIGHT));
  expect([...dcmdjpeg(file, WIDTH, HEIGHT)]).not.toEqual(samples);
});

test('a lossless scan that names an AC table has a warning', async () => {
  const fileWith = (ids) =>
    s.image(
      s.frame(
        s.SOF3,
        8,
        1,
        1,
        ids.map((id) => ({ id })),
      ),
      TABLE,
      s.segment(
        s.SOS,
        ids.length,
        ids.map((id) => [id, 0x01]),
        1,
        0,
        0,
      ),
      s.codedDifferences(ids),
    );
  const grey = await expectDecoded(fileWith([1]), [129], { warning: /names AC table 1/ });
  expect(grey.warnings[0].pixelsLost).toBe(true);
  await expectDecoded(await transcode(fileWith([1, 2, 3])), [129, 130, 131]);
});

test('an unknown quirk is refused', () => {
  expect(() =>
    decodeSync(
      fileOf(1, () => 0),
      { quirks: ['ge'] },
    ),
  ).toThrow(/quirks\[0\] must be one of/);
});
