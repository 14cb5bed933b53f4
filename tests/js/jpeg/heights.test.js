// Scanners write the frame header before they know how long the page is.
import { decodeSync, encodeSync, transcode } from 'stillcodec';
import { exifOf } from '../../support/exif.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { decodeBothWays, expectDecoded, expectSame, failureOf } from './checks.js';
import * as s from './streams.js';

const picture = makePicture(64, 48);
const limits = { maxPixels: 64 * 100 };

describe.each([[[]], [['-restart', 1]], [['-progressive']], [['-grayscale']]])('%j', (args) => {
  const file = cjpeg(picture, ...args);
  const pixels = djpeg(file).data;
  const claiming = (height, ...afterFirstScan) => {
    const parts = s.split(file);
    const scan = parts.findIndex(({ marker }) => marker === s.SOS);
    const after = parts.findIndex(({ marker }, i) => i > scan && (marker & 0xf8) !== s.RST0);
    return s.edit(file, ({ marker, bytes }, index) => {
      if (marker === s.SOF0 || marker === s.SOF2) bytes.writeUInt16BE(height, 5);
      return index === after ? [afterFirstScan, bytes] : bytes;
    });
  };

  test.each([
    [0, false],
    [65535, false],
    [4000, true],
  ])('a height of %i that is over the limit gives the real rows', async (height, pixelsLost) => {
    const options = { limits, warning: /the 48 lines that were coded/ };
    const { info, warnings } = await expectDecoded(claiming(height), pixels, options);
    expect([info.height, warnings]).toMatchObject([48, [{ pixelsLost }]]);
    const copy = await transcode(claiming(height), {
      limits,
      strict: pixelsLost ? false : undefined,
    });
    expectSame(djpeg(copy).data, pixels);
  });

  test.each([65535, 4000])('and so does DNL after %i, with no warning', (height) =>
    expectDecoded(claiming(height, s.segment(s.DNL, s.u16(48))), pixels, { limits }),
  );

  test.each([1, 15, 16, 17, 32, 47])('DNL raises a height of %i', async (height) => {
    const raised = claiming(height, s.segment(s.DNL, s.u16(48)));
    expect((await expectDecoded(raised, pixels)).info.height).toBe(48);
    for (const options of [{ scale: 1 / 2 }, { output: 'planes' }, { output: 'rgba' }]) {
      await expectDecoded(raised, decodeSync(file, { output: 'native', ...options }).data, options);
    }
    expectSame(djpeg(await transcode(raised)).data, pixels);
    expect(failureOf(raised, { limits: { maxPixels: 64 * 47 } }).code).toBe('limit');
  });

  test('rows that have been fitted cannot be added to, and a warning says so', () => {
    const raised = claiming(32, s.segment(s.DNL, s.u16(48)));
    const { height, warnings } = decodeSync(raised, { fit: { width: 32 } });
    expect([height, warnings.at(-1).pixelsLost]).toEqual([16, true]);
  });

  test.each([2, 3, 4, 5, 6, 7, 8])('DNL lowers a picture of orientation %i', async (turn) => {
    const exif = s.segment(0xe1, [...Buffer.from('Exif\0\0'), ...exifOf(turn)]);
    const upright = (bytes) =>
      decodeBothWays(Buffer.concat([bytes.subarray(0, 2), Buffer.from(exif), bytes.subarray(2)]), {
        orient: true,
      });
    const lowered = await upright(claiming(100, s.segment(s.DNL, s.u16(48))));
    // Rows that were turned on their way out stay where a height of 100 put them.
    const follows = turn === 2 || args[0] === '-progressive';
    const expected = await upright(follows ? file : claiming(100));
    expect([lowered.width, lowered.height]).toEqual([expected.width, expected.height]);
    expectSame(lowered.data, expected.data);
    expect(lowered.warnings).toMatchObject(
      follows ? [] : [{ message: expect.stringMatching(/turned upright/), pixelsLost: true }],
    );
  });

  test('a scaled picture has its real rows too', async () => {
    const options = { scale: 1 / 2, output: 'native' };
    const { data } = await decodeBothWays(claiming(4000), { ...options, limits });
    expectSame(data, decodeSync(file, options).data);
  });

  test('within the limit the height stands, and the warning names the lines', async () => {
    const { height, warnings } = await decodeBothWays(claiming(400));
    expect(height).toBe(400);
    expect(warnings[0]).toMatchObject({
      message: expect.stringMatching(/after 48 lines/),
      pixelsLost: true,
    });
  });

  test('data that really is over the limit is refused', async () => {
    const tight = { limits: { maxPixels: 64 * 48 - 1 } };
    expect(failureOf(file, tight).message).toMatch(/64 x 48 .*maxPixels/);
    expect(failureOf(claiming(4000), tight).code).toBe('limit');
    await expect(transcode(file, tight)).rejects.toMatchObject({ code: 'limit' });
  });
});

test.each([
  { arithmetic: true },
  { lossless: true },
  {
    lossless: true,
    arithmetic: true,
    colorSpace: 'ycbcr',
    sampling: [2, 1, 1].map((n) => ({ horizontal: n, vertical: n })),
  },
])('DNL raises the height of a frame with %j', async (options) => {
  const file = encodeSync(picture, options);
  const raised = s.edit(file, ({ marker, bytes }) => {
    if ([0xc3, 0xc9, 0xcb].includes(marker)) bytes.writeUInt16BE(21, 5);
    return marker === s.EOI[1] ? [s.segment(s.DNL, s.u16(48)), bytes] : bytes;
  });
  expect(!raised.includes(Buffer.from([8, 0, 48, 0, 64]))).toBe(true);
  await expectDecoded(raised, decodeSync(encodeSync(picture, options), { output: 'native' }).data);
});

test('a header with no row of data is refused for its size', () => {
  const file = s.image(s.quantization(1), s.frame(s.SOF0, 8, 60000, 60000), s.scan([1]), 0);
  expect(failureOf(file).message).toMatch(/60000 x 60000 .*maxPixels/);
});

test('a false height does not count as work', () => {
  const file = s.edit(cjpeg(makePicture(40000, 16)), ({ marker, bytes }) =>
    marker === s.SOF0 ? bytes.fill(0xfe, 5, 7) : undefined,
  );
  expect(decodeSync(file, { limits: { maxSamples: 2 ** 30 } }).height).toBe(16);
});

test('a tile whose height DNL would lower is still drawn in full', () => {
  const tileOf = (scale, height, ...rest) => [
    s.segment(s.DTT, [scale, scale, 0, 0].map(s.u32)),
    s.frame(s.SOF3, 8, 2, height),
    s.scan([1], 1, 0),
    rest,
  ];
  const file = s.image(
    s.segment(s.VER, 1, 0, 0x21, 0x40),
    s.segment(s.DTI, 1, 0, 1, 0, 1, s.u32(80), s.u32(4)),
    s.PLAIN_HUFFMAN,
    tileOf(2, 40, s.codedRows([[128, 128]]), s.segment(s.DNL, s.u16(1))),
  );
  // What the heap held must not show in the rows that the tile lacks.
  decodeSync(cjpeg(picture, '-progressive'));
  const { data, warnings } = decodeSync(file, { output: 'native' });
  expect(warnings[0].message).toMatch(/DNL changes the height of a tile/);
  expectSame(data, Array(4 * 80).fill(128));
});
