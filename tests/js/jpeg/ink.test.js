// Which way the ink goes in a CMYK file that has no Adobe segment.
import { decodeSync, encodeSync, toSpiff, transcode } from 'stillcodec';
import { djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { expectSame } from './checks.js';
import * as s from './streams.js';

const inks = makePicture(40, 24, { channels: 4 });
const unmarked = (options) =>
  s.only(encodeSync(inks, { colorSpace: 'cmyk', ...options }), (marker) => marker !== s.APP14);
const rgbOf = (file, options) => decodeSync(file, options).data.filter((_, index) => index % 4 < 3);

test.each([{}, { progressive: true }, { arithmetic: true }])(
  '%j looks as in djpeg',
  async (coding) => {
    const file = unmarked(coding);
    expectSame(rgbOf(file), djpeg(file).data);
    expect(decodeSync(file).info.invertedInk).toBe(true);
    const copies = [await toSpiff(file), await transcode(file)];
    for (const copy of copies) expectSame(rgbOf(copy), djpeg(file).data);
  },
);

test.each([
  ['the caller says that it is CMYK', unmarked(), { colorSpace: 'cmyk' }],
  ['it is in SPIFF', encodeSync(inks, { colorSpace: 'cmyk', container: 'spiff' }), {}],
  ['it is lossless', unmarked({ lossless: true }), {}],
  ['it is hierarchical', unmarked({ hierarchical: 2 }), {}],
  ['it is tiled', unmarked({ tiling: { type: 'simple', tileSize: 16 } }), {}],
])('0 is no ink if %s', (_, file, options) => {
  const { data, info } = decodeSync(file, { ...options, output: 'native' });
  const light = (at) => ((255 - data[at]) * (255 - data[at | 3])) / 255;
  expect(info.invertedInk).toBe(false);
  expectSame(
    rgbOf(file, options),
    s
      .range(data.length)
      .filter((at) => at % 4 < 3)
      .map(light),
    1,
  );
});
