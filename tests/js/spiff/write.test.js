import { readFileSync } from 'node:fs';
import path from 'node:path';
import {
  decodeSync,
  encode,
  encodeComposite,
  encodeStream,
  listSegments,
  probe,
  thumbnailFile,
  toJfif,
  toSpiff,
  validate,
} from 'stillcodec';
import { decodeNative, decodingDifference } from '../../support/bilevel-decoding.js';
import { makePage, pbmtojbg } from '../../support/bilevel.js';
import { firstDifference } from '../../support/bytes.js';
import { cjpeg, djpeg, readByDjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { ROOT, run } from '../../support/programs.js';
import { segmentsOf } from '../../support/segments.js';
import { shownByChromium } from '../../support/shown.js';
import { bytesOf, entry, EOD, hexOf, spiffHeader } from '../validate/hex-streams.js';

const photo = makePicture(70, 45);
const page = makePage(75, 40);
const entriesOf = async (file) => (await probe(file)).spiff.entries;
const exiftool = (file) => JSON.parse(run('exiftool', ['-json', '-n', '-'], file))[0];

async function written(image, options) {
  const file = await encode(image, { container: 'spiff', ...options });
  expect((await validate(file)).findings).toEqual([]);
  return file;
}

describe('other programs', () => {
  const options = {
    resolution: { x: 300, y: 150 },
    spiff: { profile: 1, entries: [{ type: 'title', text: 'Hill' }] },
  };

  test('djpeg opens a plain JPEG in SPIFF, and exiftool reads the header', async () => {
    const file = await written(photo, options);
    expect(
      firstDifference(readByDjpeg(file).data, djpeg(await encode(photo)).data),
    ).toBeUndefined();
    expect(exiftool(file)).toMatchObject({ FileType: 'JPEG', ImageWidth: 70, ImageHeight: 45 });
    expect(exiftool(file).Warning).toBeUndefined();
    // ExifTool 12.57 passes over a header unless it has two bytes after NC that Table F.1 does not.
    const padded = Buffer.concat([file.subarray(0, 16), Buffer.alloc(2), file.subarray(16)]);
    padded[5] += 2;
    expect(exiftool(padded)).toMatchObject({
      ...{ SPIFFVersion: '1 0', ProfileID: 1, ColorComponents: 3, ImageWidth: 70, ImageHeight: 45 },
      ...{ ColorSpace: 3, BitsPerSample: 8, Compression: 5, ResolutionUnit: 1 },
      ...{ XResolution: 300 * 65536, YResolution: 150 * 65536 },
    });
  });

  test('Chromium shows it', async () => {
    const file = await written(photo, options);
    const [shown] = await shownByChromium([file]);
    expect(firstDifference(shown, decodeSync(file).data, 1)).toBeUndefined();
  });
});

describe('image data', () => {
  test('an uncompressed file has the bytes of Annex F', async () => {
    const image = {
      width: 3,
      height: 1,
      channels: 1,
      bitDepth: 12,
      data: Uint16Array.of(0x123, 0xabc, 0xfff),
    };
    const file = await written(image, {
      format: 'raw',
      spiff: { entries: [{ type: 'title', text: 'é' }] },
    });
    const header = spiffHeader({ width: 3, height: 1, depth: 12, compression: 0 });
    expect(hexOf(file)).toBe(
      hexOf(bytesOf(header, entry(6, '00000000 01 e90000'), EOD, '123abcfff0')),
    );
  });

  test.each([
    [0, page, { format: 'raw' }],
    [0, makePicture(9, 5, { bitDepth: 4 }), { format: 'raw' }],
    [
      0,
      makePicture(9, 5, { bitDepth: 16, channels: 4 }),
      { format: 'raw', spiff: { colorSpace: 'cmyk' } },
    ],
    [1, page, { format: 'fax', fax: { scheme: 'mh' }, spiff: { profile: 3 } }],
    [2, page, { format: 'fax', fax: { scheme: 'mr', inverted: true } }],
    [3, page, { format: 'fax', fax: { scheme: 'mmr' } }],
    [4, page, { format: 'jbig', layers: 2 }],
    [4, page, { format: 'jbig', spiff: { profile: 3 } }],
    [5, photo, { lossless: true }],
  ])('compression %i comes back exactly (%#)', async (compression, image, options) => {
    const file = await written(image, options);
    expect((await probe(file)).spiff.compression).toBe(compression);
    expect(decodingDifference(file, image)).toBeUndefined();
  });

  test('CMYK and YCCK are not inverted', async () => {
    const paper = { width: 8, height: 8, data: new Uint8Array(256) };
    for (const colorSpace of ['cmyk', 'ycck']) {
      expect(decodeSync(await written(paper, { colorSpace })).data[0]).toBe(255);
    }
  });

  test('spiff.colorSpace names the samples, and converts nothing', async () => {
    const file = await written(photo, {
      quality: 100,
      spiff: { colorSpace: 'cielab', profile: 4 },
    });
    const { planes, info } = decodeSync(file, { output: 'planes' });
    expect(info.colorSpace).toBe('cielab');
    expect(
      firstDifference(
        planes[2].data,
        photo.data.filter((_, at) => at % 3 === 2),
        2,
      ),
    ).toBeUndefined();
  });

  test('maxBytes counts the directory', async () => {
    const spiff = { entries: [{ type: 'description', text: 'x'.repeat(900) }] };
    expect((await written(photo, { maxBytes: 2500, spiff })).length).toBeLessThanOrEqual(2500);
  });
});

describe('the directory', () => {
  const everything = (indirect) => [
    { type: 'transfer-characteristics', value: 4 },
    {
      type: 'component-registration',
      offsets: [0, 1, 1].map((half) => ({ x: half, y: 2 * half })),
    },
    { type: 'orientation', rotation: 90, flip: true },
    { type: 'time-stamp', time: '2001-02-03T04:05:06.007Z' },
    { type: 'protection', authenticity: 1, copyrightId: 0 },
    { type: 'set-reference', numbers: [1, 2, 3] },
    { type: 'other', tag: 0xe01234, data: Uint8Array.of(1, 2, 3, 4) },
    { type: 'title', text: 'Dvořák', charset: 254, indirect },
    { type: 'description', text: 'Привет', charset: 5, indirect },
    { type: 'version', text: '', charset: 1, indirect },
    { type: 'creator', text: '東京', charset: 255, indirect },
    { type: 'copyright', text: '© 2001', charset: 1, indirect },
    { type: 'contact', country: 250, authority: 1, id: 7, text: 'Paris', charset: 1, indirect },
    {
      type: 'thumbnail',
      width: 1,
      height: 1,
      colorSpace: 10,
      bitDepth: 8,
      compression: 0,
      data: Uint8Array.of(9, 8, 7),
      indirect,
    },
  ];
  const comparable = (entries) =>
    entries.map((each) => ({ ...each, data: each.data && hexOf(each.data) }));

  test.each([false, true])('every entry comes back (indirect: %s)', async (indirect) => {
    const entries = everything(indirect);
    const file = await written(photo, { spiff: { entries } });
    const { info } = decodeSync(file, { strict: true });
    expect(comparable(info.spiff.entries)).toEqual(comparable(entries));
    expect(info.orientation).toBe(5);
    expect(hexOf(await toSpiff(file))).toBe(hexOf(file));
  });

  test('what is too long for the directory follows the image', async () => {
    const large = makePicture(300, 300);
    const data = cjpeg(large, '-quality', 100, '-sample', '1x1');
    const thumbnail = {
      type: 'thumbnail',
      width: 300,
      height: 300,
      colorSpace: 3,
      bitDepth: 8,
      compression: 5,
      data,
    };
    const texts = [65522, 65523].map((length) => ({
      type: 'description',
      text: 'x'.repeat(length),
    }));
    const entries = await entriesOf(
      await written(photo, { spiff: { entries: [texts[0], thumbnail, texts[1]] } }),
    );
    expect(entries.map((each) => [each.indirect, each.text?.length])).toEqual([
      [false, 65522],
      [true, undefined],
      [true, 65523],
    ]);
    expect(decodingDifference(thumbnailFile(entries[1]), djpeg(data))).toBeUndefined();
  });

  test('a sample from the first release still opens', () => {
    const file = readFileSync(path.join(ROOT, 'tests/samples/spiff/every-entry.spf'));
    const { info, data } = decodeNative(file, { strict: true });
    expect(comparable(info.spiff.entries)).toEqual(comparable(everything(true)));
    expect(firstDifference(data, djpeg(file).data)).toBeUndefined();
  });

  test.each([
    [{ spiff: { entries: [{ type: 'title', text: '東', charset: 1 }] } }, /entries\[0\]\.text/],
    [{ spiff: { entries: [{ type: 'title', text: 'a\0b' }] } }, /zero/],
    [{ spiff: { entries: [{ type: 'time-stamp', time: '2001-02-30T00:00:00.000Z' }] } }, /time/],
    [{ spiff: { entries: [{ type: 'other', tag: 6, data: new Uint8Array() }] } }, /tag/],
    [
      { spiff: { entries: [{ type: 'other', tag: 99, data: new Uint8Array(65529) }] } },
      /65529 bytes/,
    ],
    [{ spiff: { entries: Array(2).fill({ type: 'orientation', rotation: 0 }) } }, /only once/],
    [{ spiff: { profile: 1 }, progressive: true }, /profile 1 needs baseline/],
    [{ spiff: { profile: 2, entries: [{ type: 'title', text: '', indirect: true }] } }, /indirect/],
    [{ spiff: { colorSpace: 'gray' } }, /number of components/],
    [{ spiff: { colorSpace: 'cmy' }, colorSpace: 'ycbcr' }, /colorSpace cannot/],
    [{ spiff: {}, container: 'jfif' }, /spiff cannot/],
    [{ container: 'spiff', abbreviated: true }, /abbreviated/],
    [{ format: 'raw', container: 'none' }, /needs container 'spiff'/],
    [{ format: 'raw', icc: new Uint8Array(4) }, /icc/],
    [{ format: 'fax', container: 'spiff', fax: { lsbFirst: true } }, /lsbFirst/],
    [{ format: 'raw', spiff: { entries: [{ type: 'scan-index' }] } }, /only with JPEG/],
  ])('refuses options %#', async (options, message) => {
    await expect(encode(photo, options)).rejects.toMatchObject({
      code: 'argument',
      message: expect.stringMatching(message),
    });
  });
});

describe('indexes', () => {
  const tiling = { type: 'pyramidal', tileSize: 16 };
  // The markers of the image data, found without the code under test.
  function offsetsOf(file, name) {
    const start = Buffer.from(file).indexOf(EOD, 0, 'hex') + 8;
    const end = Buffer.from(file).indexOf('ffd9', start, 'hex') + 2;
    return segmentsOf(file.subarray(start, end)).flatMap((each) =>
      name.test(each.name) ? [start + each.offset] : [],
    );
  }

  test('a tiled file has its index first, whether it was streamed or not', async () => {
    const options = {
      tiling,
      spiff: { entries: [{ type: 'title', text: 'Map', indirect: true }] },
    };
    const file = await written(photo, options);
    expect((await entriesOf(file.subarray(0, 1000)))[0]).toMatchObject({
      type: 'tile-index',
      offsets: offsetsOf(file, /DTT/),
    });
    const { data, ...shape } = photo;
    const chunks = [];
    for await (const chunk of encodeStream(shape, [data], options)) chunks.push(chunk);
    expect(hexOf(Buffer.concat(chunks))).toBe(hexOf(file));
    expect(await entriesOf(await written(photo, { tiling, spiff: { tileIndex: false } }))).toEqual(
      [],
    );
  });

  test('a composite has one too', async () => {
    const tiles = [0, 70].map((x) => ({ image: photo, x, y: 0 }));
    const file = await encodeComposite({ width: 140, height: 45, tiles }, { container: 'spiff' });
    expect((await validate(file)).findings).toEqual([]);
    expect(await entriesOf(file)).toMatchObject([{ offsets: offsetsOf(file, /DTT/) }]);
  });

  test('an index of more than 16380 tiles follows the image', async () => {
    const wide = { width: 1024, height: 1024, channels: 1, data: new Uint8Array(2 ** 20) };
    const file = await written(wide, { tiling: { type: 'simple', tileSize: 8 } });
    const [{ indirect, offsets }] = await entriesOf(file);
    expect([indirect, firstDifference(offsets, offsetsOf(file, /DTT/))]).toEqual([true, undefined]);
  });

  test.each([false, true])(
    'a scan index lists scans and restarts (indirect: %s)',
    async (indirect) => {
      const original = cjpeg(photo, '-progressive', '-restart', 1);
      const file = await toSpiff(original, { entries: [{ type: 'scan-index', indirect }] });
      expect((await validate(file)).findings).toEqual([]);
      const [{ scans }] = await entriesOf(file);
      expect(scans.map((scan) => scan.start)).toEqual(offsetsOf(file, /SOS/));
      expect(scans.flatMap((scan) => scan.restarts)).toEqual(offsetsOf(file, /RST/));
      expect(scans.at(-1).end).toBe(offsetsOf(file, /EOI/)[0]);
      expect(firstDifference(readByDjpeg(file).data, djpeg(original).data)).toBeUndefined();
    },
  );
});

describe('conversion', () => {
  const turn = (file, number) => run('exiftool', [`-Orientation#=${number}`, '-'], file);

  test.each([[[]], [['-grayscale', '-progressive']], [['-rgb', '-arithmetic']]])(
    'cjpeg %j comes back byte for byte',
    async (args) => {
      const original = turn(cjpeg(photo, ...args), 7);
      const file = await toSpiff(original);
      expect(await validate(file)).toMatchObject({ valid: true, spiff: true });
      expect(await entriesOf(file)).toEqual([{ type: 'orientation', rotation: 270, flip: true }]);
      expect(decodingDifference(file, djpeg(original))).toBeUndefined();
      expect(hexOf(await toJfif(file))).toBe(hexOf(original));
    },
  );

  test('JFIF gets the resolution and orientation of the SPIFF file', async () => {
    const spiff = { entries: [{ type: 'orientation', rotation: 90 }] };
    const file = await written(photo, {
      spiff,
      resolution: { x: 118.11, y: 60, unit: 'centimeter' },
    });
    const jfif = await toJfif(file);
    expect(exiftool(jfif)).toMatchObject({
      JFIFVersion: '1 2',
      ResolutionUnit: 2,
      XResolution: 118,
      YResolution: 60,
      Orientation: 6,
    });
    expect(decodingDifference(file, readByDjpeg(jfif))).toBeUndefined();
  });

  test('a JPEG keeps its look when SPIFF says otherwise, or cannot say', async () => {
    const relabelled = await toSpiff(cjpeg(photo), { colorSpace: 'rgb' });
    expect(decodingDifference(relabelled, djpeg(await toJfif(relabelled)))).toBeUndefined();
    const adobe = await encode(makePicture(9, 9, { channels: 4 }), { colorSpace: 'cmyk' });
    const file = await toSpiff(adobe);
    expect(firstDifference(decodeSync(file).data, decodeSync(adobe).data)).toBeUndefined();
    expect(hexOf(await toJfif(file))).toBe(hexOf(adobe));
  });

  test('JBIG goes in, and JFIF refuses what it cannot hold', async () => {
    const file = await toSpiff(pbmtojbg(page, '-Y', 500), { resolution: { x: 204, y: 98 } });
    expect(await validate(file)).toMatchObject({ valid: true, format: 'jbig' });
    expect(decodingDifference(file, page)).toBeUndefined();
    await expect(toJfif(file)).rejects.toMatchObject({ code: 'unsupported' });
    await expect(toJfif(await written(photo, { spiff: { colorSpace: 'cielab' } }))).rejects.toThrow(
      /cielab/,
    );
    await expect(toJfif(cjpeg(photo))).rejects.toThrow(/not a SPIFF file/);
  });
});

test('listSegments covers a file from end to end', async () => {
  const spiff = { entries: [{ type: 'title', text: 'a', indirect: true }] };
  const listed = async (file) => {
    const segments = await listSegments(file);
    const ends = segments.map(({ offset, length }) => offset + length);
    expect([0, ...ends]).toEqual([...segments.map(({ offset }) => offset), file.length]);
    return segments.map(({ name }) => name).join();
  };
  expect(await listed(await written(photo, { spiff, restartRows: 1 }))).toMatch(
    /^SPIFF header,SPIFF entry,EOD,SOI,DQT.*,SOS,coded data,EOI,indirect data$/,
  );
  expect(await listed(pbmtojbg(page, '-q', '-s', 20, '-C', 'hi'))).toBe('BIH,COMMENT,SDE,SDE');
});
