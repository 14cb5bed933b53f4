// Which findings do no harm, by what djpeg makes of the file, and the profiles of SPIFF at their edges.
import { decodeSync, encodeSync, probe, toSpiff, validate } from 'stillcodec';
import { makePage, pbmtojbg, pbmtojbg85 } from '../../support/bilevel.js';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { attempt } from '../../support/programs.js';
import * as s from '../jpeg/streams.js';

const picture = makePicture(64, 48);
const plain = cjpeg(picture);
const before = (wanted, ...added) =>
  s.edit(plain, ({ marker, bytes }) => (marker === wanted ? [added, bytes] : bytes));
const progressive = cjpeg(picture, '-progressive');

test.each([
  ['bytes after EOI', s.join(plain, [1, 2, 3]), true],
  ['stray bytes', before(s.SOS, 1, 2), true],
  ['no EOI', plain.subarray(0, -2), true],
  ['bytes after the last MCU', before(s.EOI[1], 1, 2, 3), true],
  [
    'an Se of 0',
    s.edit(plain, ({ marker, bytes }) => (marker === s.SOS ? bytes.fill(0, 12, 13) : bytes)),
    true,
  ],
  ['a cut scan', plain.subarray(0, -99), false],
  ['an unknown marker', before(s.SOS, s.segment(0xf9, 1)), false],
  [
    'a progression that stops',
    progressive.subarray(0, progressive.lastIndexOf(Buffer.from([0xff, s.DHT]))),
    false,
  ],
])('%s', async (_, file, isHarmless) => {
  const { valid, findings } = await validate(file);
  expect([valid, findings.every(({ harmless }) => harmless)]).toEqual([false, isHarmless]);
  const pixelsOf = (input) => attempt('djpeg', [], input).stdout;
  expect(pixelsOf(file).equals(pixelsOf(plain))).toBe(isHarmless);
});

const indexed = before(s.DQT, s.segment(s.APP2, [...Buffer.from('MPF\0')]));
const video = Buffer.from('\0\0\0\x18ftypmp42');

test.each([
  [[indexed, plain], ': a Multi-Picture image, such as a preview or a gain map'],
  [[indexed, plain, video], ': a Multi-Picture image and a video'],
  [[plain, Buffer.from('MotionPhoto_Data'), video], ': a video, as in a motion photo'],
  [[plain, [0, 0], plain], ': another JPEG image'],
  [[plain, Buffer.from('SEFH1234SEFT')], ': the data of a Samsung camera'],
  [[plain, [0, 0, 255]], ': padding'],
  [[plain, Buffer.from('ftyp')], ''],
])('trailer %# is named', async (parts, words) => {
  const [{ message }] = (await validate(s.join(...parts))).findings;
  expect(message.replace(/.*follow EOI/, '')).toBe(words);
});

test('a baseline frame cannot have variable quantization', async () => {
  const file = encodeSync(picture, { regions: [{ x: 0, y: 0, width: 9, height: 9, quality: 99 }] });
  const baseline = s.edit(file, ({ marker, bytes }) =>
    marker === s.SOF1 ? bytes.fill(s.SOF0, 1, 2) : bytes,
  );
  expect((await validate(baseline)).findings.map(({ clause }) => clause)).toContain('T.84 4.1.1');
});

test('profile 3 takes only the JBIG of T.85, but a file with more still decodes', async () => {
  const page = makePage(200, 90);
  expect((await validate(await toSpiff(pbmtojbg85(page), { profile: 3 }))).findings).toEqual([]);
  await expect(toSpiff(pbmtojbg(page, '-d', 2), { profile: 3 })).rejects.toThrow('T.85');
  const layered = (await toSpiff(pbmtojbg(page, '-d', 2))).fill(3, 14, 15);
  expect((await validate(layered)).findings).toMatchObject([{ clause: 'T.84 F.1.2.3' }]);
  expect([...decodeSync(layered, { output: 'native', strict: true }).data]).toEqual([...page.data]);
});

test('profile 4 takes grey, which is L* alone', async () => {
  const file = encodeSync(makePicture(16, 16, { channels: 1 }), {
    spiff: { profile: 4, colorSpace: 'cielab' },
  });
  expect([file[14], file[15], file[24], (await validate(file)).findings]).toEqual([4, 1, 14, []]);
  expect(decodeSync(file, { strict: true }).info.colorSpace).toBe('gray');
});

test.each([
  [1, 300, 300],
  [2, 118, 118],
  [1, 300 * 65536, 300],
  [1, 65536, 1],
  [2, 32768, 0.5],
])('a SPIFF resolution of unit %i and value %i is %d', async (unit, value, expected) => {
  const file = await toSpiff(plain);
  file.set([unit, ...s.u32(value), ...s.u32(value)], 27);
  expect((await probe(file)).resolution).toMatchObject({ x: expected, y: expected });
});
