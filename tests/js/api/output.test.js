import { createDecoder, decode, decodeSync, probe } from 'stillcodec';
import { firstDifference, streamOf } from '../../support/bytes.js';
import { cjpeg, djpeg, referenceJpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { readPnm, writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';
import { baseline, expectPicture, HEIGHT, picture, rgb, rgba } from './samples.js';
import { thrownBy, WIDTH, withSegment } from './samples.js';

const withOrientation = (file, number) =>
  run('exiftool', ['-n', `-Orientation=${number}`, '-'], file);
const withLateHeight = referenceJpeg(picture, '-q', 85, '-n');

test('an image owns a buffer of exactly its size', () => {
  const image = decodeSync(baseline);
  expect(image).toMatchObject({ channels: 4, bitDepth: 8, warnings: [] });
  expect(image.data).toBeInstanceOf(Uint8ClampedArray);
  const moved = structuredClone(image, { transfer: [image.data.buffer] });
  expect(moved.data.buffer.byteLength).toBe(rgba.length);
  expectPicture(moved);
});

test('planes are views of data, one after another', () => {
  const { data, planes } = decodeSync(baseline, { output: 'planes' });
  expect(planes.map(({ width, height }) => `${width}x${height}`)).toEqual([
    '203x117',
    '102x59',
    '102x59',
  ]);
  expect(firstDifference(planes[0].data, djpeg(baseline, '-grayscale').data)).toBeUndefined();
  expect(firstDifference(Buffer.concat(planes.map((plane) => plane.data)), data)).toBeUndefined();
});

test('info has the headers and the metadata', async () => {
  const icc = Buffer.alloc(300, 7);
  let file = withSegment(baseline, 0xfe, Buffer.from('Grüße\0', 'latin1'));
  file = withSegment(file, 0xfe, Buffer.from('写真'));
  file = withSegment(file, 0xe2, Buffer.concat([Buffer.from('ICC_PROFILE\0\x01\x01'), icc]));
  const info = await probe(file);
  expect(info).toMatchObject({
    format: 'jpeg',
    container: 'jfif',
    channels: 3,
    bitDepth: 8,
    process: 1,
    progressive: false,
    colorSpace: 'ycbcr',
    orientation: 1,
    layers: 1,
    sampling: [2, 1, 1].map((factor) => ({ horizontal: factor, vertical: factor })),
    resolution: { x: 1, y: 1, unit: 'aspect' },
    comments: ['写真', 'Grüße'],
  });
  expect(icc.equals(info.icc)).toBe(true);
  expect(decodeSync(file).info).toEqual(info);
});

describe('into', () => {
  test('is filled from its start, and no further', () => {
    const buffer = new Uint8Array(rgb.length + 10).fill(9);
    const { data } = decodeSync(baseline, { output: 'native', into: buffer.subarray(3) });
    expect(data.buffer).toBe(buffer.buffer);
    expect(firstDifference(data, rgb)).toBeUndefined();
    expect([...buffer.subarray(0, 3), ...buffer.subarray(-7)]).toEqual(Array(10).fill(9));
  });

  test('must be large enough', () => {
    expect(thrownBy(() => decodeSync(baseline, { into: new ArrayBuffer(100) }))).toMatchObject({
      code: 'argument',
      message: `into has 100 bytes, but a picture of 203 x 117 needs ${rgba.length}`,
    });
  });

  test('must be aligned for deep samples', () => {
    const deep = makePicture(9, 7, { channels: 1, bitDepth: 12 });
    const file = referenceJpeg(deep, '-p', '-c');
    const into = new Uint16Array(64);
    decodeSync(file, { output: 'native', into });
    expect(firstDifference(into.subarray(0, 63), deep.data)).toBeUndefined();
    const odd = new Uint8Array(into.buffer, 1);
    expect(() => decodeSync(file, { output: 'native', into: odd })).toThrow(/even byte/);
  });

  test('may not be transferred during the decode', async () => {
    const into = new ArrayBuffer(rgba.length);
    const decoder = await createDecoder({ into });
    decoder.push(baseline.subarray(0, 2000));
    structuredClone(into, { transfer: [into] });
    expect(() => (decoder.push(baseline.subarray(2000)), decoder.end())).toThrow(/transferred/);
  });
});

test.each(['rgba', 'planes'])('%s output grows to a height that comes late', async (output) => {
  const expected = decodeSync(referenceJpeg(picture, '-q', 85), { output }).data;
  const grown = await decode(streamOf(withLateHeight, 200), { output });
  expect(grown.data.buffer.byteLength).toBe(expected.length);
  expect(firstDifference(grown.data, expected)).toBeUndefined();

  const into = new Uint8Array(expected.length);
  await decode(streamOf(withLateHeight, 200), { output, into });
  expect(firstDifference(into, expected)).toBeUndefined();
});

describe.each([
  [2, 'leftright'],
  [3, 'rotate180'],
  [4, 'topbottom'],
  [5, 'transpose'],
  [6, 'cw'],
  [7, 'xform=transpose,leftright,topbottom'],
  [8, 'ccw'],
])('orientation %i', (number, flip) => {
  const file = withOrientation(baseline, number);
  const turn = (stored) => readPnm(run('pamflip', [`-${flip}`], writePnm(stored)));
  const upright = turn(djpeg(baseline));
  const native = { output: 'native', orient: true };

  test('is reported, and not applied unless asked', () => {
    const image = decodeSync(file);
    expect(image.info).toMatchObject({ orientation: number, width: WIDTH, height: HEIGHT });
    expectPicture(image);
  });

  test('is applied to every output', () => {
    const image = decodeSync(file, native);
    expect([image.width, image.height]).toEqual([upright.width, upright.height]);
    expect(firstDifference(image.data, upright.data)).toBeUndefined();
    const colours = decodeSync(file, { orient: true }).data.filter((_, index) => index % 4 < 3);
    expect(firstDifference(colours, upright.data)).toBeUndefined();
    const [luma] = decodeSync(file, { output: 'planes', orient: true }).planes;
    expect(firstDifference(luma.data, turn(djpeg(baseline, '-grayscale')).data)).toBeUndefined();
  });

  test('comes before the region', () => {
    const image = decodeSync(file, { ...native, region: { x: 5, y: 20, width: 60, height: 33 } });
    const part = readPnm(run('pamcut', [5, 20, 60, 33], writePnm(upright)));
    expect(firstDifference(image.data, part.data)).toBeUndefined();
  });

  test('waits for a height that comes late', async () => {
    const late = withSegment(withLateHeight, 0xe1, [
      ...Buffer.from('Exif\0\0'),
      ...decodeSync(file).info.exif,
    ]);
    const expected = turn(decodeSync(withLateHeight, { output: 'native' }));
    const image = await decode(streamOf(late, 300), native);
    expect(firstDifference(image.data, expected.data)).toBeUndefined();
  });
});

test('a file of many slices decodes like a small one', () => {
  const file = cjpeg(makePicture(1500, 900), '-quality', 100, '-sample', '1x1');
  expect(file.length).toBeGreaterThan(2 ** 20);
  const { data } = decodeSync(file, { output: 'native' });
  expect(firstDifference(data, djpeg(file).data)).toBeUndefined();
});
