// An ordinary JPEG behind a SPIFF header that is not as T.84 has it.
import { decodeSync, openTiled, probe, toJfif, toSpiff, transcode } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { expectDecoded, expectSame } from '../jpeg/checks.js';
import * as s from '../jpeg/streams.js';

const APP8 = 0xe8;
const END = [0xff, APP8, 0, 8, s.u32(1)];
const TURNED = s.segment(APP8, s.u32(4), 1, 0, 0, 0);

describe.each([
  ['colour', 3, 3],
  ['grey', 1, 8],
])('%s', (_, channels, space) => {
  const stream = cjpeg(makePicture(37, 21, { channels }));
  const fields = (...padding) =>
    s.join(
      'SPIFF',
      0,
      1,
      0,
      0,
      channels,
      padding,
      s.u32(21),
      s.u32(37),
      space,
      8,
      5,
      0,
      s.u32(1),
      s.u32(1),
    );
  const header = s.segment(APP8, fields());
  const padded = s.segment(APP8, fields(0, 0));
  const understated = s.join(header.subarray(0, 4), fields(0, 0));
  const rest = stream.subarray(2);

  test.each([
    ['no directory', [header, rest], 'jfif'],
    ['no end of directory', [header, TURNED, rest], 'jfif'],
    ['no end of directory, but an SOI', [header, stream], 'spiff'],
    ['two bytes too long', [padded, END, stream], 'jfif'],
    ['two bytes too long, and no directory', [padded, rest], 'jfif'],
    ['two bytes longer than it says', [understated, END, stream], 'jfif'],
    ['too short', [s.segment(APP8, fields().subarray(0, 20)), END, stream], 'jfif'],
  ])('%s', async (name, parts, container) => {
    const file = s.join(s.SOI, parts);
    const { data } = djpeg(stream);
    const { info, warnings } = await expectDecoded(file, data, { warning: /SPIFF/, orient: true });
    expect(warnings.filter(({ pixelsLost }) => pixelsLost)).toEqual([]);
    expect(info).toMatchObject({ container, format: 'jpeg', width: 37, height: 21 });
    expect(await probe(file)).toEqual(info);
    expect((await openTiled(file)).width).toBe(37);
    for (const rewrite of [transcode, toJfif, toSpiff]) {
      expectSame(decodeSync(await rewrite(file), { output: 'native' }).data, data);
    }
  });
});
