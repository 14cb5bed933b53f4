// Files assembled byte by byte from T.84 Annex F, around image data from outside programs.
import { decode, decodeSync, probe, thumbnailFile, validate } from 'stillcodec';
import {
  chunkingDifference,
  decodeNative,
  decodingDifference,
} from '../../support/bilevel-decoding.js';
import { libtiffEncode, makePage, pbmtojbg } from '../../support/bilevel.js';
import { firstDifference } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { crop, drawPicture, makePicture } from '../../support/pictures.js';
import { run } from '../../support/programs.js';
import {
  ascii,
  bytesOf,
  entry,
  EOD,
  hex,
  hexOf,
  put,
  sizeOf,
  spiffHeader,
  words,
} from '../validate/hex-streams.js';

const raw = (fields, data, ...entries) =>
  bytesOf(spiffHeader({ compression: 0, width: 1, height: 1, ...fields }), entries, EOD, data);
const pixels = (file, options) => [...decodeNative(file, { strict: true, ...options }).data];

const photo = makePicture(37, 21);
const PHOTO = { width: 37, height: 21, channels: 3, space: 3 };
const stream = cjpeg(photo, '-restart', 1);

describe('image data', () => {
  const page = makePage(75, 40);

  test.each([
    [0, () => page.data],
    [1, () => libtiffEncode(page, '-c', 'g3:1d')],
    [2, () => libtiffEncode(page, '-c', 'g3:2d')],
    [3, () => libtiffEncode(page, '-c', 'g4')],
    [4, () => pbmtojbg(page)],
  ])('bi-level with compression %i, before an indirect title', async (compression, code) => {
    const data = hexOf(code());
    const title = entry(6, hex(36 + 16 + 8 + sizeOf(data), 4), '01000000');
    const fileOf = (space) =>
      bytesOf(
        spiffHeader({ width: 75, height: 40, depth: 1, space, compression }),
        title,
        EOD,
        data,
        ascii('Page\0'),
      );
    expect(decodingDifference(fileOf(0), page)).toBeUndefined();
    expect(decodeNative(fileOf(0)).info.spiff).toMatchObject({
      compression,
      entries: [{ text: 'Page' }],
    });
    expect(await chunkingDifference(fileOf(0))).toBeUndefined();
    expect((await validate(fileOf(0))).findings).toEqual([]);

    const [black, white] = [0, 15].map((space) => decodeSync(fileOf(space)).data);
    expect(
      firstDifference(
        white,
        black.map((value, index) => (index % 4 === 3 ? value : 255 - value)),
      ),
    ).toBeUndefined();
  });

  test('JPEG has the pixels of djpeg, however it arrives', async () => {
    const file = bytesOf(spiffHeader(PHOTO), entry(0xe00001, '0102'), EOD, hexOf(stream));
    expect(decodingDifference(file, djpeg(stream))).toBeUndefined();
    expect(await chunkingDifference(file)).toBeUndefined();
  });

  test('the header outranks JFIF', () => {
    const file = bytesOf(
      put(27, '020048800000c80000', spiffHeader({ ...PHOTO, space: 10 })),
      EOD,
      hexOf(stream),
    );
    const { info, data } = decodeNative(file);
    expect(info).toMatchObject({
      container: 'spiff',
      colorSpace: 'rgb',
      resolution: { x: 200, y: 72.5, unit: 'centimeter' },
    });
    expect(firstDifference(data, decodeNative(stream, { colorSpace: 'rgb' }).data)).toBeUndefined();
  });

  test.each([
    [{ depth: 2, width: 5, height: 2 }, '1b40 e480', [0, 1, 2, 3, 1, 3, 2, 1, 0, 2]],
    [{ depth: 4, channels: 3, space: 10 }, '1f70', [1, 15, 7]],
    [{ depth: 12, width: 3 }, '123abcfff0', [0x123, 0xabc, 0xfff]],
    [{ depth: 16, channels: 2, space: 2 }, '0102fffe', [0x102, 0xfffe]],
    [{ depth: 1, channels: 3, space: 10 }, 'a0', [255, 0, 255]],
  ])('uncompressed %j', (fields, data, expected) => {
    expect(pixels(raw(fields, data))).toEqual(expected);
  });

  test('uncompressed data as a region, scaled, in planes and cut short', async () => {
    const file = raw({ ...PHOTO, space: 10 }, hexOf(photo.data));
    const region = { x: 5, y: 3, width: 20, height: 9 };
    expect(decodingDifference(file, crop(photo, region), { region })).toBeUndefined();
    const green = photo.data.filter((_, index) => index % 3 === 1);
    expect(
      firstDifference(decodeSync(file, { output: 'planes' }).planes[1].data, green),
    ).toBeUndefined();
    expect(await chunkingDifference(file, { scale: 1 / 4 })).toBeUndefined();
    expect(pixels(raw({ width: 3, height: 3 }, '020409 060813 101421'), { scale: 1 / 2 })).toEqual([
      5, 14, 18, 33,
    ]);

    const cut = decodeNative(raw({ height: 3 }, '07'));
    expect([[...cut.data], cut.warnings]).toMatchObject([[7, 128, 128], [{ code: 'truncated' }]]);
  });
});

describe('colour spaces', () => {
  // Colour bars from the tables of ITU-R BT.601 and BT.709, and sRGB's primaries in CIELab.
  test.each([
    [1, 'eb8080 108080 3f66f0 ad2a1a 20f076', 'ffffff 000000 ff0000 00ff00 0000ff', 1],
    [3, 'ff8080 4c55ff', 'ffffff fe0000', 0],
    [4, 'eb8080 108080 515af0 913622 29f06e', 'ffffff 000000 ff0000 00ff00 0000ff', 1],
    [9, 'b69c89 009c89 367be8 4f9c89', 'ffffff 000000 ff0000 6f6f6f', 3],
    [10, '010203', '010203', 0],
    [11, '000000 ff0040', 'ffffff 00ffbf', 0],
    [12, '00000000 ff000000 00000080', 'ffffff 00ffff 7f7f7f', 0],
    [13, 'ff808000 4c55ff00 ff8080ff', 'ffffff fe0000 000000', 0],
    [14, 'ff8060 008060 808060 8af9b9 0a8060', 'ffffff 000000 777777 ff0000 0e0e0e', 2],
  ])('%i gives RGBA', (space, samples, colours, tolerance) => {
    const width = samples.split(' ').length;
    const file = raw({ space, width, channels: sizeOf(samples) / width }, samples);
    const expected = bytesOf(`${colours} `.replaceAll(' ', 'ff'));
    expect(
      firstDifference(decodeSync(file, { strict: true }).data, expected, tolerance),
    ).toBeUndefined();
  });

  test('12 bits keep their depth', () => {
    expect(pixels(raw({ space: 4, channels: 3, depth: 12 }, 'eb08008000'))).toEqual([
      4095, 4095, 4095,
    ]);
    expect(pixels(raw({ space: 14, channels: 3, depth: 12 }, 'fff8006000'))).toEqual([
      4095, 4095, 4095,
    ]);
  });

  test('JPEG data is converted as uncompressed data is', () => {
    const flat = cjpeg(
      drawPicture(8, 8, {}, (x, y, channel) => [140, 170, 60][channel] / 255),
      '-rgb',
      '-quality',
      100,
    );
    for (const space of [1, 4, 9, 11, 14]) {
      const file = bytesOf(spiffHeader({ channels: 3, space }), EOD, hexOf(flat));
      expect(pixels(file).slice(0, 3)).toEqual(pixels(raw({ channels: 3, space }, '8caa3c')));
    }
  });
});

describe('the directory', () => {
  const entriesOf = (...entries) =>
    decodeSync(raw({ channels: 3, space: 10 }, '000000', entries), { strict: true }).info.spiff
      .entries;
  const text = (string) => ({ text: string, charset: 1, indirect: false });

  test('gives every entry of Table F.5, and keeps others', () => {
    const string = (tag) => entry(tag, words(0), '01', ascii('ab\0'));
    const entries = entriesOf(
      [entry(2, '08000000'), entry(3, '00121000'), entry(4, '03010000')],
      [entry(5, words(0), '00010002 08080000 10200000'), [6, 7, 9, 10, 12].map(string)],
      [entry(8, ascii('1996-07-0312:34:56.789Z\0')), entry(11, '02090000')],
      [entry(13, '01140002', words(3, 0), '01', ascii('ab\0')), entry(14, words(0, 2, 70, 90))],
      [
        entry(15, words(0, 1, 80, 99, 0, 4)),
        entry(16, words(1, 2, 2 ** 32 - 1)),
        entry(0xa00001, '0a0b0c0d'),
      ],
    );
    expect(entries.map((each) => (each.data ? { ...each, data: hexOf(each.data) } : each))).toEqual(
      [
        { type: 'transfer-characteristics', value: 8 },
        {
          type: 'component-registration',
          offsets: [
            { x: 0, y: 0 },
            { x: 2, y: 1 },
            { x: 0, y: 1 },
          ],
        },
        { type: 'orientation', rotation: 270, flip: true },
        {
          type: 'thumbnail',
          width: 2,
          height: 1,
          colorSpace: 8,
          bitDepth: 8,
          compression: 0,
          data: '1020',
          indirect: false,
        },
        ...['title', 'description', 'version', 'creator', 'copyright'].map((type) => ({
          type,
          ...text('ab'),
        })),
        { type: 'time-stamp', time: '1996-07-03T12:34:56.789Z' },
        { type: 'protection', authenticity: 2, copyrightId: 9 },
        { type: 'contact', country: 276, authority: 2, id: 3, ...text('ab') },
        { type: 'tile-index', count: 2, offsets: [70, 90], indirect: false },
        {
          type: 'scan-index',
          count: 1,
          scans: [{ start: 80, end: 99, restartCount: 4 }],
          indirect: false,
        },
        { type: 'set-reference', numbers: [1, 2, 2 ** 32 - 1] },
        { type: 'other', tag: 0xa00001, data: '0a0b0c0d' },
      ],
    );
    expect(pixels(thumbnailFile(entries[3]))).toEqual([0x10, 0x20]);
  });

  test.each([
    [1, 'ISO-8859-1', 'Grüße\u0085©'],
    [2, 'ISO-8859-2', 'Łódź'],
    [5, 'ISO-8859-5', 'Привет'],
    [7, 'ISO-8859-7', 'Ελλάδα'],
    [9, 'ISO-8859-9', 'Iğdır\u0080'],
    [15, 'ISO-8859-15', 'œuvre €'],
    [16, 'ISO-8859-16', 'Timișoara €'],
    [254, 'ISO_6937', 'Dvořák à Łódź ¼'],
    [255, 'UTF-8', '東京 🎬'],
    [77, 'ISO-8859-1', 'é'],
  ])('reads character set %i', (charset, name, expected) => {
    const bytes = hexOf(run('iconv', ['-f', 'UTF-8', '-t', name], expected));
    expect(entriesOf(entry(6, words(0), hex(charset), bytes, '00'))[0].text).toBe(expected);
  });

  test.each([
    ['0000', [1, 2, 3, 4, 5, 6]],
    ['0100', [4, 1, 5, 2, 6, 3]],
    ['0200', [6, 5, 4, 3, 2, 1]],
    ['0300', [3, 6, 2, 5, 1, 4]],
    ['0001', [3, 2, 1, 6, 5, 4]],
    ['0101', [1, 4, 2, 5, 3, 6]],
    ['0201', [4, 5, 6, 1, 2, 3]],
    ['0301', [6, 3, 5, 2, 4, 1]],
  ])('turns and flips by %s', (fields, upright) => {
    const file = raw({ width: 3, height: 2 }, '010203040506', entry(4, fields, '0000'));
    expect(pixels(file, { orient: true })).toEqual(upright);
  });

  test('probe leaves out the indirect data that a prefix lacks', async () => {
    const at = 36 + 32 + 8 + stream.length;
    const file = bytesOf(
      spiffHeader(PHOTO),
      entry(6, words(at + 8), '01000000'),
      entry(14, words(at, 2)),
      EOD,
      hexOf(stream),
      words(7, 9),
      '6100',
    );
    expect((await probe(file)).spiff.entries).toMatchObject([{ text: 'a' }, { offsets: [7, 9] }]);
    expect((await probe(file.subarray(0, at - 50))).spiff.entries).toEqual([
      { type: 'title', text: '', charset: 1, indirect: true },
      { type: 'tile-index', count: 2, location: at, indirect: true },
    ]);
  });
});

describe('faults', () => {
  const around = (header, ...entries) => bytesOf(header, entries, hexOf(stream));

  test.each([
    ['unsupported', /version 3\.0/, put(12, '03', spiffHeader(PHOTO))],
    [
      'unsupported',
      /type 6 \(JPEG-LS\)/,
      put(26, '06', put(12, '02', spiffHeader(PHOTO)).replace('^', '')),
    ],
    ['malformed', /width or height of 0/, spiffHeader({ width: 0, compression: 3 })],
    ['malformed', /17 bits/, spiffHeader({ depth: 17, compression: 0 })],
    [
      'limit',
      /maxPixels/,
      spiffHeader({ width: 2 ** 32 - 1, height: 2 ** 32 - 1, compression: 0 }),
    ],
  ])('%s: %s', async (code, message, header) => {
    await expect(decode(around(header, EOD))).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    [/without EOD/, spiffHeader(PHOTO), []],
    [/says 36 x 21/, spiffHeader({ ...PHOTO, width: 36 }), [EOD]],
    [/colour space 12/, spiffHeader({ ...PHOTO, space: 12 }), [EOD]],
    [/too short/, spiffHeader(PHOTO), [entry(8, '00000000'), EOD]],
    [/missing/, spiffHeader(PHOTO), [entry(6, 'ffffff00 01000000'), EOD]],
    [/missing/, spiffHeader(PHOTO), [entry(14, '00000004 ffffffff'), EOD]],
  ])('warns: %s', async (message, header, entries) => {
    const file = around(header, entries);
    const { data, warnings } = decodeNative(file);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(firstDifference(data, djpeg(stream).data)).toBeUndefined();
    expect(await chunkingDifference(file)).toBeUndefined();
  });

  test('every prefix gives a picture or a clean error', () => {
    const file = raw({ height: 4 }, '01020304 6100', entry(6, hex(64, 4), '01000000'));
    const outcomes = Array.from({ length: file.length - 12 }, (_, length) => {
      try {
        return decodeSync(file.subarray(0, length + 12)).warnings[0].code;
      } catch (error) {
        return error.code;
      }
    });
    expect(new Set(outcomes)).toEqual(new Set(['truncated', 'malformed']));
  });
});
