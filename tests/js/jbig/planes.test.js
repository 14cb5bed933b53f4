// More planes than a sample has bits, and a further BIE after a large first one.
import { decodeSync, encodeSync, validate } from 'stillcodec';
import { jbgtopbm, makePage, pbmtojbg, pictureDifference } from '../../support/bilevel.js';
import { makeNoise, makePicture } from '../../support/pictures.js';

const planeOf = (file, firstPlane) =>
  decodeSync(file, { output: 'native', strict: true, jbig: { firstPlane, planes: 1 } });
const planesOf = (count) => Array.from({ length: count }, (_, seed) => makePage(70, 40, seed + 1));
const join = (planes, options) =>
  encodeSync({ width: 70, height: 40, bitDepth: 1, planes }, { format: 'jbig', ...options });

test('each of 255 planes that libjbig coded can be read', () => {
  const planes = planesOf(255);
  // With one stripe each, the planes of a BIE are those of single pictures, end to end.
  const singles = planes.map((plane, index) =>
    index % 50 === 4 ? pbmtojbg(plane, '-q', '-s', 40) : undefined,
  );
  const header = Buffer.from(singles[4].subarray(0, 20)).fill(255, 2, 3);
  const file = Buffer.concat([
    header,
    ...singles.map((single) => (single ?? singles[4]).subarray(20)),
  ]);
  for (const index of [4, 54, 204, 254]) {
    expect(pictureDifference(planeOf(file, index), planes[index])).toBeUndefined();
  }
  expect(decodeSync(file).info).toMatchObject({ bitDepth: 16, bitPlanes: 255 });
  expect(decodeSync(file, { jbig: { firstPlane: 250 } })).toMatchObject({
    info: { bitDepth: 5 },
    warnings: [],
  });
  expect(() => planeOf(pbmtojbg(planes[0]), 1)).toThrow('the last plane is 0');
});

test.each([{}, { layers: 2, jbig: { stripeHeight: 3, order: 'stripe-layer-plane' } }])(
  '40 planes are written with %j',
  async (options) => {
    const planes = planesOf(40);
    const file = join(planes, options);
    expect((await validate(file)).findings).toEqual([]);
    planes.forEach((plane, index) =>
      expect(pictureDifference(planeOf(file, index), plane)).toBeUndefined(),
    );
  },
);

test('libjbig reads a plane of those', () => {
  const planes = planesOf(40);
  expect(pictureDifference(jbgtopbm(join(planes), '-p', 33), planes[33])).toBeUndefined();
});

test('a run of planes gives the bits of a grey level', () => {
  const grey = makePicture(40, 30, { channels: 1 });
  const jbig = { firstPlane: 2, planes: 4, grayCode: false };
  const { data } = decodeSync(pbmtojbg(grey, '-b'), { output: 'native', jbig });
  expect([...data]).toEqual([...grey.data].map((level) => (level >> 2) & 15));
});

test('expectMore keeps a large first layer for the next BIE', () => {
  const page = makeNoise(6400, 6400, { bitDepth: 1 });
  const part = (jbig) => encodeSync(page, { format: 'jbig', layers: 1, jbig });
  const file = Buffer.concat([part({ lastLayer: 0 }), part({ firstLayer: 1 })]);
  expect(decodeSync(file, { output: 'native' }).warnings[0].message).toMatch('set jbig.expectMore');
  const whole = decodeSync(file, { output: 'native', strict: true, jbig: { expectMore: true } });
  expect(Buffer.from(whole.data).equals(Buffer.from(page.data))).toBe(true);
});
