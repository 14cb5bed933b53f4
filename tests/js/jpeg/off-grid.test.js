// Component refinement whose regions do not start on an MCU, in a progressive frame. The scans are
// cjpeg's, of grey pictures.
import { decodeSync, transcode, validate } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { expectDecoded, expectSame, flat, paste } from './checks.js';
import * as s from './streams.js';

const grey = (width, height, seed) =>
  cjpeg(makePicture(width, height, { channels: 1, seed }), '-progressive');

/** The Huffman tables and scans of `file`, for component `id`. */
const scansOf = (file, id, region) =>
  s.split(file).flatMap(({ marker, bytes }) => {
    if (marker === s.DHT) return [bytes];
    if (marker !== s.SOS) return [];
    const srs = region
      ? [s.segment(s.SRS, [region.y, region.x, region.height, region.width].map(s.u16))]
      : [];
    return [...srs, Buffer.from(bytes).fill(id, 5, 6)];
  });

const first = grey(61, 45, 1);
const regions = [
  { x: 10, y: 6, width: 21, height: 19 },
  { x: 31, y: 9, width: 30, height: 36 },
];
const parts = regions.map(({ width, height }, index) => grey(width, height, 2 + index));
const file = s.image(
  s.segment(s.VER, 1, 0, 0x19, 0x10),
  s.only(first, (marker) => marker === s.DQT),
  s.frame(s.SOF2, 8, 61, 45, [{ id: 1 }, { id: 2 }]),
  scansOf(first, 1),
  parts.map((part, index) => scansOf(part, 2, regions[index])),
);
const second = parts.reduce(
  (canvas, part, index) => paste(canvas, djpeg(part), regions[index].x, regions[index].y),
  flat(61, 45, 1, 128),
);

test('each region has the samples of djpeg, and the rest is neutral', () =>
  expectDecoded(file, [...djpeg(first).data, ...second.data], { output: 'planes' }));

test('so has a part of the picture', () => {
  const region = { x: 28, y: 12, width: 9, height: 1 };
  const { planes } = decodeSync(file, { output: 'planes', region });
  expectSame(planes[1].data, second.data.slice(12 * 61 + 28, 12 * 61 + 37));
});

test('it is valid, but cannot be transcoded', async () => {
  expect((await validate(file)).findings).toEqual([]);
  await expect(transcode(file)).rejects.toThrow('regions of whole MCUs');
});
