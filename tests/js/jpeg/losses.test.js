// Each warning says whether pixels were lost, and transcode goes by that alone.
import { decodeSync, encodeSync, transcode } from 'stillcodec';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { decodeBothWays, expectSame } from './checks.js';
import * as s from './streams.js';

const picture = makePicture(64, 96);
const plain = cjpeg(picture, '-sample', '1x1');
const restarted = cjpeg(picture, '-sample', '1x1', '-restart', 1);
const progressive = cjpeg(picture, '-sample', '1x1', '-progressive');
const pixels = djpeg(plain).data;

const isRestart = (marker) => (marker & 0xf8) === s.RST0;
const changeLast = (file, test, change) => {
  const last = s.split(file).findLastIndex(({ marker }) => test(marker));
  return s.edit(file, ({ bytes }, index) => (index === last ? change(bytes) : undefined));
};
const beforeEnd = (file, ...extra) => s.join(file.subarray(0, -2), extra, s.EOI);
const wiped = (file) => Buffer.from(file).fill(0, file.length >> 1, file.length - 2);
const oneBlock = (...parts) =>
  s.image(s.quantization(8), s.PLAIN_HUFFMAN, s.frame(parts[0], 8, 8, 8), parts.slice(1));
const dc = () => new s.Bits().value(5, 5);

const LOSSES = {
  'the last restart marker is missing': changeLast(restarted, isRestart, (b) => b.subarray(2)),
  'the last interval is missing': changeLast(restarted, isRestart, () => []),
  'DRI comes with no restart markers': s.edit(plain, ({ marker, bytes }) =>
    marker === s.SOS ? [s.segment(s.DRI, s.u16(8)), bytes] : undefined,
  ),
  'the second half is zeros, with restarts': wiped(restarted),
  'the second half is zeros, and more than the blocks need': wiped(cjpeg(picture, '-quality', 100)),
  'the later arithmetic scans are zeros': wiped(cjpeg(picture, '-progressive', '-arithmetic')),
  'a reserved marker ends an interval that has no successor': changeLast(
    restarted,
    isRestart,
    (bytes) => [0xff, 0x20, bytes.subarray(2)],
  ),
  'the marker of the last scan is damaged': changeLast(
    progressive,
    (marker) => marker === s.SOS,
    (bytes) => [0, bytes.subarray(1)],
  ),
  'the damage comes after 100 harmless faults': s.join(
    s.SOI,
    Array(120).fill([s.segment(s.COM), 0]),
    plain.subarray(2, -300),
    s.EOI,
  ),
  'a block is followed by the codes of another': oneBlock(
    s.SOF0,
    s.scan([1]),
    s.codedBlocks([[1], [600, 9]]),
  ),
  'zeros run past the end of a block': oneBlock(
    s.SOF0,
    s.scan([1]),
    dc().put(0xf0f0f0f0, 32).bytes(),
  ),
  'empty blocks run past the end of a scan': oneBlock(
    s.SOF2,
    [s.scan([1], 0, 0), dc().bytes()],
    [s.scan([1], 1, 63), new s.Bits().put(0x10, 8).put(0, 1).bytes()],
  ),
  'a progression has no DC scan': oneBlock(s.SOF2, s.scan([1], 1, 63), 0),
};

test.each(Object.keys(LOSSES))('pixels are lost if %s', async (name) => {
  const file = LOSSES[name];
  const { warnings, data } = await decodeBothWays(file);
  const { code, message, offset } = warnings.find(({ pixelsLost }) => pixelsLost);
  await expect(transcode(file)).rejects.toMatchObject({ code, message, offset });
  const kept = decodeSync(await transcode(file, { strict: false }), { output: 'native' });
  expect(kept.warnings).toEqual([]);
  expectSame(kept.data, data);
});

const withoutPart = (file, marker, index, count) => {
  const first = s.split(file).flatMap((part, at) => (part.marker === marker ? [at] : []))[index];
  return s.edit(file, (_, at) => (at >= first && at < first + count ? [] : undefined));
};
const tiled = encodeSync(picture, { tiling: { type: 'simple', tileSize: 32 } });
const staged = encodeSync(picture, { hierarchical: 2 });

test.each([
  ['a tile is missing', withoutPart(tiled, s.DTT, 2, 3), /missing/],
  ['a tile has no scan', withoutPart(tiled, s.SOS, 2, 1), /no scan/],
  [
    'a stage is missing',
    s.join(
      staged.subarray(0, s.split(staged).find(({ marker }) => marker === s.EXP).offset),
      s.EOI,
    ),
    /stop short/,
  ],
])('transcode sees that %s', async (_, file, message) => {
  await expect(transcode(file)).rejects.toThrow(message);
  expectSame(decodeSync(await transcode(file, { strict: false })).data, decodeSync(file).data);
});

test('strict: false saves the picture from a SPIFF directory that cannot be written', async () => {
  const entries = [{ type: 'time-stamp', time: '2000-01-02T03:04:05.000Z' }];
  const file = Buffer.from(encodeSync(picture, { spiff: { entries } }));
  file.write('x', file.indexOf('2000-'));
  expectSame(decodeSync(await transcode(file, { strict: false })).data, decodeSync(file).data);
});

const HARMLESS = {
  'zeros in Ss, Se, Ah and Al': s.edit(plain, ({ marker, bytes }) =>
    marker === s.SOS ? bytes.fill(0, 11, 14) : undefined,
  ),
  'stray bytes before EOI': beforeEnd(plain, 1, 2, 3),
  'zeros before EOI': beforeEnd(progressive, Array(5000).fill(0)),
  'a repeated restart marker': changeLast(restarted, isRestart, (b) => [b.subarray(0, 2), b]),
  'a misnumbered restart marker': changeLast(restarted, isRestart, (b) => b.fill(s.RST0 + 6, 1, 2)),
  'a restart marker after the last MCU': beforeEnd(restarted, 0xff, s.RST0 + 3),
  'a second SOI': s.join(s.SOI, plain),
  'a comment with a length of 0': s.join(s.SOI, 0xff, s.COM, 0, 0, plain.subarray(2)),
  'a DNL of no lines': beforeEnd(plain, s.segment(s.DNL, s.u16(0))),
  'more faults than are listed': s.join(
    s.SOI,
    Array(120).fill([s.segment(s.COM), 0]),
    plain.subarray(2),
  ),
};

test.each(Object.keys(HARMLESS))('no pixels are lost with %s', async (name) => {
  const file = HARMLESS[name];
  const { warnings, data } = await decodeBothWays(file);
  expect([...new Set(warnings.map(({ pixelsLost }) => pixelsLost))]).toEqual([false]);
  expectSame(data, pixels);
  expectSame(djpeg(await transcode(file)).data, pixels);
  await expect(transcode(file, { strict: true })).rejects.toThrow(warnings[0].message);
});

describe.each([
  ['DC drifts', s.range(8).map(() => [2000])],
  ['DC wraps around', s.range(8).map(() => [30000])],
  ['AC is too large', s.range(8).map((index) => [0, 3000 * index])],
])('where %s beyond what samples can give', (_, blocks) => {
  const file = s.image(
    s.quantization(1),
    s.plainHuffman(16),
    s.frame(s.SOF0, 8, 64, 8),
    s.scan([1]),
    s.codedBlocks(blocks),
  );

  test.each([
    {},
    { strict: false },
    { optimize: false },
    { restartInterval: 1 },
    { progressive: true },
    { arithmetic: true },
  ])('transcode with %j keeps the coefficients', async (options) => {
    const result = await transcode(file, options);
    expectSame(djpeg(result).data, djpeg(file).data);
    expectSame(decodeSync(result).data, decodeSync(file).data);
  });
});
