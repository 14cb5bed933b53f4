// The files that users bring: one small stream of each kind, its pixels and its warning.
import { decodeSync, probe, transcode } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { crop, makePicture } from '../../support/pictures.js';
import { decodeBothWays, expectDecoded, expectSame, failureOf, flat, paste } from './checks.js';
import * as s from './streams.js';

const picture = makePicture(64, 96);
const plain = cjpeg(picture, '-sample', '1x1');
const pixels = djpeg(plain).data;
const before = (file, marker, ...extra) =>
  s.edit(file, (part) => (part.marker === marker ? [extra, part.bytes] : undefined));
const HEAD = [s.quantization(8), s.PLAIN_HUFFMAN];
const level = (value, count = 64) => Array(count).fill(value);

describe.each([
  ['a newline', '\n'],
  ['a part header', '--frame\r\nContent-Type: image/jpeg\r\n\r\n'],
  ['a warning in HTML', '<br /><b>Notice</b>: Undefined index<br />'],
  ['1 KiB of zeros', '\0'.repeat(1024)],
])('%s before SOI', (_, text) => {
  const file = s.join(text, plain);

  test("is skipped with format: 'jpeg'", () =>
    expectDecoded(file, pixels, { format: 'jpeg', warning: /stray bytes come before the SOI/ }));

  test('is otherwise an error that says where SOI is', async () => {
    const error = { code: 'unrecognized', offset: text.length };
    expect(failureOf(file)).toMatchObject({
      ...error,
      message: expect.stringContaining(`offset ${text.length}`),
    });
    await expect(transcode(file)).rejects.toMatchObject(error);
  });
});

test.each([
  ['more than 1 KiB', '\0'.repeat(1025), /not JPEG/],
  ['the start of a TIFF file', 'II*\0', /TIFF/],
])('%s before SOI is not skipped', (_, text, message) => {
  expect(failureOf(s.join(text, plain), { format: 'jpeg' }).message).toMatch(message);
});

describe('the end of the file', () => {
  test.each([[[]], [['-progressive']], [['-restart', 1]]])('no EOI %j', async (args) => {
    const file = cjpeg(picture, ...args);
    await expectDecoded(file.subarray(0, -2), djpeg(file).data);
    await expectDecoded(file.subarray(0, -1), djpeg(file).data);
  });

  test('no EOI after arithmetic data, whose end nothing else shows', async () => {
    const file = cjpeg(picture, '-arithmetic');
    await expectDecoded(file.subarray(0, -2), djpeg(file).data, { warning: /ends inside a scan/ });
  });

  test('data after EOI, even another image', () =>
    expectDecoded(s.join(plain, 'junk', cjpeg(makePicture(8, 8))), pixels));

  test.each([
    ['nothing', [], /ends inside a scan/],
    ['garbage like a frame', [s.frame(s.SOF0, 8, 9000, 9000), 0xff, s.SOF2, 0, 3, 9], /cut short/],
  ])('a cut in a scan, followed by %s', async (_, tail, warning) => {
    const file = s.join(
      s.SOI,
      HEAD,
      s.frame(s.SOF0, 8, 8, 24),
      s.scan([1]),
      s.codedBlocks([[40], [-90]]),
      tail,
    );
    await expectDecoded(file, [...level(168), ...level(78), ...level(128)], { warning });
  });

  test('every prefix is a truncated error before the first scan, and a picture after', () => {
    const file = cjpeg(makePicture(17, 17), '-progressive');
    const first = s.split(file).find(({ marker }) => marker === s.SOS);
    const dataStart = first.offset + 2 + first.bytes.readUInt16BE(2);
    for (let length = 3; length < file.length - 2; length++) {
      const prefix = file.subarray(0, length);
      const { code } = length < dataStart ? failureOf(prefix) : decodeSync(prefix).warnings[0];
      expect([length, code]).toEqual([length, 'truncated']);
    }
  });
});

describe('bytes between segments', () => {
  const restarted = cjpeg(picture, '-sample', '1x1', '-restart', 1);
  const JUNK = [[[1, 2, 3]], [[0, 0, 0, 0, 0]], [[0xff, 0]]];

  test.each(JUNK)('%j before a segment, RST or EOI', async (junk) => {
    for (const marker of [s.DQT, s.SOS, s.RST0 + 2, s.EOI[1]]) {
      const file = before(restarted, marker, junk);
      const { warnings } = await expectDecoded(file, pixels, { warning: /stray bytes/ });
      expect(warnings[0].offset).toBe(
        s.split(restarted).find((part) => part.marker === marker).offset,
      );
    }
  });

  test.each([0, 1, 6])('a segment length of %i that is too short', (length) =>
    expectDecoded(before(plain, s.SOF0, 0xff, s.APP1, s.u16(length), 'some long text'), pixels, {
      warning: /stray|length/,
    }),
  );

  test('fill bytes before every marker', () =>
    expectDecoded(
      s.edit(restarted, ({ bytes }, index) => (index ? [0xff, 0xff, bytes] : bytes)),
      pixels,
    ));

  test('empty APPn and DHT', () =>
    expectDecoded(before(plain, s.SOS, s.segment(s.APP2), s.segment(s.DHT)), pixels));
});

describe('tables', () => {
  test('DQT after SOF', () =>
    expectDecoded(
      before(
        s.only(plain, (m) => m !== s.DQT),
        s.SOS,
        s.only(plain, (m) => m === s.DQT),
      ),
      pixels,
    ));

  test('a component keeps the table of its first scan', () => {
    const two = s.frame(s.SOF1, 8, 8, 8, [{ id: 1 }, { id: 2 }]);
    const file = s.image(
      HEAD,
      two,
      s.scan([1]),
      s.codedBlocks([[10]]),
      s.quantization(16),
      s.scan([2]),
      s.codedBlocks([[10]]),
    );
    return expectDecoded(file, [...level(138), ...level(148)], { output: 'planes' });
  });

  test('no DHT', () =>
    expectDecoded(
      s.only(plain, (marker) => marker !== s.DHT),
      pixels,
    ));

  test('no DQT is an error, unless the tables option has it', async () => {
    const abbreviated = s.only(plain, (marker) => marker !== s.DQT);
    const tables = s.image(s.only(plain, (marker) => marker === s.DQT));
    expect(failureOf(abbreviated).message).toMatch(/no DQT/);
    expect(failureOf(tables).message).toMatch(/tables option/);
    await expectDecoded(abbreviated, pixels, { tables });
  });

  test('symbols out of range and an all-ones code matter only if they are used', async () => {
    const dc = s.segment(s.DHT, 0, 0, 4, level(0, 14), 0, 99, 200, 3);
    const file = (bits) =>
      s.image(HEAD, dc, s.frame(s.SOF0, 8, 8, 8), s.scan([1]), bits.put(0, 8).bytes());
    await expectDecoded(file(new s.Bits().put(3, 2).put(5, 3)), level(133));
    await expectDecoded(file(new s.Bits().put(1, 2).put(0, 24)), level(128), {
      warning: /code is invalid/,
    });
  });
});

test('Ss, Se, Ah and Al of a sequential scan are ignored', () => {
  const file = s.edit(plain, ({ marker, bytes }) =>
    marker === s.SOS ? bytes.fill(0x11, 11, 14) : undefined,
  );
  return expectDecoded(file, pixels, { warning: /Ss, Se, Ah, Al/ });
});

describe.each([[[]], [['-arithmetic']]])('restart markers %j', (args) => {
  const file = cjpeg(picture, '-sample', '1x1', '-restart', 1, ...args);
  const parts = s.split(file);
  const starts = parts.filter(({ marker }) => marker >= s.RST0 && marker < s.RST0 + 8);
  const change = (row, replace) =>
    s.edit(file, ({ offset, bytes }) =>
      offset === starts[row - 1].offset ? replace(bytes) : undefined,
    );
  const without = (row) => paste(djpeg(file), flat(64, 8, 3, 128), 0, 8 * row).data;

  test.each([1, 4, 11])('one missing before row %i loses that row', async (row) => {
    await expectDecoded(
      change(row, () => []),
      without(row),
      { warning: /restart marker|cut short/ },
    );
    const image = await decodeBothWays(change(row, (bytes) => bytes.subarray(2)));
    expect(image.warnings).not.toEqual([]);
    // Arithmetic data that runs on into other bytes may end otherwise.
    const rows = (data) => [
      ...data.subarray(0, 64 * 24 * (row - 1)),
      ...data.subarray(64 * 24 * (row - (args.length ? 0 : 1))),
    ];
    expectSame(rows(image.data), rows(without(row)));
  });

  test('one repeated, with or without its data, loses nothing', async () => {
    await expectDecoded(
      change(3, (bytes) => [bytes.subarray(0, 2), bytes]),
      pixels,
      { warning: /repeated/ },
    );
    await expectDecoded(
      change(3, (bytes) => [bytes, bytes]),
      pixels,
      { warning: /RST2 stands where RST3/ },
    );
  });

  test.each([1, 2, 3, 4, 5, 6, 7])(
    'one whose number is %i too high loses nothing',
    async (error) => {
      for (const row of [2, 11]) {
        const renumber = (bytes) => [0xff, s.RST0 + ((bytes[1] + error) & 7), bytes.subarray(2)];
        await expectDecoded(change(row, renumber), pixels, { warning: /stands where/ });
      }
    },
  );

  test('one after the last MCU', () =>
    expectDecoded(before(file, s.EOI[1], 0xff, s.RST0 + 3), pixels, { warning: /RST3/ }));

  test('a short last interval', () =>
    expectDecoded(cjpeg(picture, '-sample', '1x1', '-restart', '7B', ...args), pixels));
});

describe.each([[[]], [['-restart', 1]], [['-progressive']], [['-arithmetic']]])(
  'DNL %j',
  (args) => {
    const file = cjpeg(makePicture(40, 42), ...args);
    const withHeight = (height, dnl = s.segment(s.DNL, s.u16(42))) => {
      const parts = s.split(file);
      const firstScan = parts.findIndex(({ marker }) => marker === s.SOS);
      const after = parts.findIndex(({ marker }, i) => i > firstScan && (marker & 0xf8) !== s.RST0);
      return s.edit(file, ({ marker, bytes }, index) => {
        if ([s.SOF0, s.SOF2, 0xc9].includes(marker)) bytes.writeUInt16BE(height, 5);
        return index === after ? [dnl, bytes] : bytes;
      });
    };

    test.each([0, 65535, 42, 45, 300])('after a height of %i', async (height) => {
      const image = await expectDecoded(withHeight(height), djpeg(file).data);
      expect([image.height, image.info.height]).toEqual([42, 42]);
    });

    test('with a region, and in probe', async () => {
      const region = { x: 3, y: 30, width: 9, height: 12 };
      await expectDecoded(withHeight(0), crop(djpeg(file), region).data, { region });
      expect((await probe(withHeight(0))).height).toBe(42);
    });

    if (args[0] !== '-arithmetic') {
      test('missing, which leaves the rows that were coded', async () => {
        const image = await decodeBothWays(withHeight(0, []));
        expect(image.height).toBe(48);
        expect(image.warnings.at(-1).message).toMatch(/no DNL/);
      });
    }
  },
);

describe('components', () => {
  test('a lone component that declares 2 x 2 sampling', () => {
    const grey = cjpeg(makePicture(24, 16), '-grayscale');
    const file = s.edit(grey, ({ marker, bytes }) =>
      marker === s.SOF0 ? bytes.fill(0x22, 11, 12) : undefined,
    );
    return expectDecoded(file, djpeg(grey).data);
  });

  test('a fractional ratio takes the sample under the middle of each pixel', () => {
    const header = s.frame(s.SOF3, 8, 6, 1, [
      { id: 1, h: 3 },
      { id: 2, h: 2 },
    ]);
    const file = s.image(
      s.PLAIN_HUFFMAN,
      header,
      s.scan([1], 1, 0),
      s.codedRows([[1, 2, 3, 4, 5, 6]]),
      s.scan([2], 1, 0),
      s.codedRows([[10, 20, 30, 40]]),
    );
    return expectDecoded(file, [1, 10, 2, 20, 3, 20, 4, 30, 5, 40, 6, 40]);
  });

  test('duplicate ids match in order, interleaved or not', async () => {
    const header = s.frame(s.SOF0, 8, 1, 1, [{ id: 7 }, { id: 7 }, { id: 7 }]);
    const options = { colorSpace: 'rgb' };
    await expectDecoded(
      s.image(HEAD, header, s.scan([7, 7, 7]), s.codedBlocks([[1], [2], [3]])),
      [129, 130, 131],
      options,
    );
    await expectDecoded(
      s.image(
        HEAD,
        header,
        [1, 2, 3].map((dc) => [s.scan([7]), s.codedBlocks([[dc]])]),
      ),
      [129, 130, 131],
      options,
    );
  });

  const adobe = (transform) => s.segment(s.APP14, 'Adobe', 0, 100, 0, 0, 0, 0, transform);
  const jfif = s.segment(s.APP0, 'JFIF', 0, 1, 1, 0, 0, 1, 0, 1, 0, 0);
  const pixel = (marks, ids, samples) =>
    s.image(
      marks,
      HEAD,
      s.frame(
        s.SOF0,
        8,
        1,
        1,
        ids.map((id) => ({ id })),
      ),
      s.scan(ids),
      s.codedBlocks(samples.map((each) => [each - 128])),
    );
  const RGB = [82, 71, 66];

  // The YCbCr samples are those of red in T.871.
  test.each([
    ['ids R, G, B', [], RGB, [76, 85, 255], 'rgb', [76, 85, 255]],
    ['Adobe transform 0', adobe(0), [1, 2, 3], [76, 85, 255], 'rgb', [76, 85, 255]],
    ['Adobe transform 1', adobe(1), RGB, [76, 85, 255], 'ycbcr', [254, 0, 0]],
    ['JFIF before Adobe', [jfif, adobe(0)], RGB, [76, 85, 255], 'ycbcr', [254, 0, 0]],
    ['arbitrary ids', [], [0, 200, 9], [76, 85, 255], 'ycbcr', [254, 0, 0]],
    ['CMYK', [], [1, 2, 3, 4], [255, 0, 0, 204], 'cmyk', [204, 0, 0]],
    ['Adobe CMYK', adobe(0), [1, 2, 3, 4], [255, 0, 0, 204], 'cmyk', [204, 0, 0]],
    ['Adobe YCCK', adobe(2), [1, 2, 3, 4], [76, 85, 255, 204], 'ycck', [1, 204, 204]],
  ])('colour from %s', (_, marks, ids, samples, colorSpace, rgb) => {
    const { data, info } = decodeSync(pixel(marks, ids, samples), { strict: true });
    expect([info.colorSpace, ...data]).toEqual([colorSpace, ...rgb, 255]);
  });

  test('colorSpace overrides the guess, if it has that many components', () => {
    const file = pixel([], [1, 2, 3, 4], [76, 85, 255, 51]);
    expect([...decodeSync(file, { colorSpace: 'ycck' }).data]).toEqual([203, 0, 0, 255]);
    expect([...decodeSync(file, { colorSpace: 'ycck', output: 'native' }).data]).toEqual([
      1, 255, 255, 51,
    ]);
    expect(failureOf(file, { colorSpace: 'rgb' }).code).toBe('argument');
  });
});

describe('metadata', () => {
  const profile = s.join(s.u32(12), 'abcdefgh');
  const chunk = (number, count, bytes) => s.segment(s.APP2, 'ICC_PROFILE', 0, number, count, bytes);
  const [head, tail] = [profile.subarray(0, 5), profile.subarray(5)];

  test.each([
    ['out of order', [chunk(2, 2, tail), chunk(1, 2, head)], profile],
    ['all numbered 0', [chunk(0, 0, head), chunk(0, 0, tail)], profile],
    ['with an empty one', [chunk(1, 3, head), chunk(2, 3, []), chunk(3, 3, tail)], profile],
    ['with one missing', [chunk(1, 2, head)], undefined],
  ])('ICC chunks %s', async (_, chunks, icc) => {
    const { info } = await expectDecoded(before(plain, s.SOF0, chunks), pixels);
    expect(info.icc && Buffer.from(info.icc)).toEqual(icc);
  });

  test.each([
    ['a directory beyond its end', ['MM', 0, 42, s.u32(0xfffffff0)], 1],
    ['a count beyond its end', ['MM', 0, 42, s.u32(8), 0xff, 0xff, 1], 1],
    [
      'a thumbnail',
      [
        'II',
        42,
        0,
        8,
        0,
        0,
        0,
        1,
        0,
        0x12,
        1,
        3,
        0,
        1,
        0,
        0,
        0,
        6,
        0,
        0,
        0,
        cjpeg(makePicture(8, 8)),
      ],
      6,
    ],
  ])('EXIF with %s', async (_, tiff, orientation) => {
    const { info } = await expectDecoded(
      before(plain, s.SOF0, s.segment(s.APP1, 'Exif', 0, 0, tiff)),
      pixels,
    );
    expect(info.orientation).toBe(orientation);
  });
});

describe('lossless', () => {
  const lossless = (precision, width, height, ...rest) =>
    s.image(s.PLAIN_HUFFMAN, s.frame(s.SOF3, precision, width, height), rest);

  test('a sum outside the range wraps and keeps P bits', () =>
    expectDecoded(
      lossless(12, 3, 1, s.scan([1], 1, 0), s.codedDifferences([2050, -4100, 3])),
      [2, 4094, 1],
    ));

  test('category 16 is 32768 with no extra bits', () =>
    expectDecoded(
      lossless(16, 3, 1, s.scan([1], 1, 0), s.codedDifferences([32768, 5, 32768])),
      [0, 5, 32773],
    ));

  test('a restart resets the prediction, and a point transform shifts back', () => {
    const rows = [s.codedDifferences([1, 2]), 0xff, s.RST0, s.codedDifferences([-1, -2])];
    return expectDecoded(
      lossless(8, 2, 2, s.segment(s.DRI, 0, 2), s.scan([1], 2, 0, 0, 2), rows),
      [132, 140, 124, 116],
    );
  });

  test('the last code ends on a byte boundary', () => {
    const data = s.codedDifferences([5, -7]);
    expect(data.length).toBe(2);
    return expectDecoded(lossless(8, 2, 1, s.scan([1], 1, 0), data), [133, 126]);
  });
});
