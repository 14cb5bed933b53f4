import { validate } from 'stillcodec';
import {
  AC,
  at,
  bytesOf,
  coded,
  DC,
  DQT,
  flat,
  frame,
  jpeg,
  put,
  scan,
  segment,
  TABLES,
  testFaults,
  testValid,
} from './hex-streams.js';

const SOF0 = frame('c0', 8, 8);
const SCAN = [scan(), flat(1)];
const THREE = '011100 021100 031100';
const dri = (interval) => segment('dd', interval);
const dnl = (lines) => segment('dc', lines);
const baseline = (...parts) => jpeg(TABLES, SOF0, parts);
const restarted = (...data) => jpeg(TABLES, dri('0001'), frame('c0', 24, 8), scan(), data);
const progressive = (...parts) => jpeg(TABLES, frame('c2', 8, 8), parts);
const pass = (selection) => [scan(selection), coded('0')];
const lossless = (...parts) => jpeg(DC, frame('c3', 2, 1), parts);
const arithmetic = (...parts) => jpeg(DQT, frame('c9', 8, 8), parts);
const EXP = segment('df', '11');
const STAGE = [frame('c1', 8, 8), SCAN];
const LARGE = [frame('c5', 16, 16), scan(), flat(4)];
const EXACT = [frame('c7', 8, 8), scan('000000'), coded('0'.repeat(64))];
const hierarchy = (size, ...parts) => jpeg(TABLES, frame('de', size, size), parts);
const five = [1, 2, 3, 4, 5].map((id) => `0${id}1100`).join('');

describe('valid streams', () => {
  testValid([
    ['baseline', 1, baseline(SCAN)],
    [
      'fill bytes, empty segments',
      1,
      jpeg('ffff', segment('c4'), TABLES, segment('e5'), SOF0, SCAN, 'ff'),
    ],
    ['restarts', 1, restarted(flat(1), 'ffd0', flat(1), 'ffffd1', flat(1))],
    ['DNL', 1, jpeg(TABLES, frame('c0', 8, 0), scan(), flat(2), dnl('0010'))],
    ['DNL that corrects the height', 1, jpeg(TABLES, frame('c0', 8, 999), SCAN, dnl('0008'))],
    [
      '12 bits',
      4,
      jpeg(TABLES, frame('c1', 8, 8, '011100', 12), scan(), coded(`10 ${'1'.repeat(12)} 0`)),
    ],
    ['arithmetic coding with no data', 3, arithmetic(scan())],
    ['spectral selection', 6, progressive(pass('000000'), pass('063f00'), pass('010500'))],
    ['full progression', 10, progressive(pass('000001'), pass('000010'))],
    ['lossless', 14, lossless(scan('010000'), coded('00'))],
    ['hierarchical', 16, hierarchy(16, STAGE, EXP, LARGE)],
    ['hierarchical with a lossless end', 16, hierarchy(8, STAGE, EXACT)],
    ['tables alone', undefined, jpeg(TABLES)],
  ]);
});

describe('markers', () => {
  testFaults([
    ['no EOI', 'T.81 B.2.1', ['ffd8', TABLES, SOF0, SCAN, '^']],
    ['bytes after EOI', 'T.81 B.2.1', [baseline(SCAN), '^00']],
    ['a cut segment', 'T.81 B.1.1.4', ['ffd8', DQT, '^ffc40020 00'], 2],
    ['a length of 1', 'T.81 B.1.1.4', jpeg('fffe^0001', TABLES)],
    ['stray bytes', 'T.81 B.1.1.2', jpeg(DQT, '^0000', DC)],
    ['a reserved marker', 'T.83 5.1.1', jpeg(DQT, '^ff02')],
    ['TEM', 'T.83 5.1.1', jpeg(DQT, '^ff01')],
    ['JPG9', 'T.83 5.1.1', jpeg(DQT, '^', segment('f9'))],
    ['a second SOI', 'T.81 B.2.1', jpeg(DQT, '^ffd8')],
    ['RST outside a scan', 'T.81 B.2.1', jpeg(DQT, '^ffd0')],
    ['a scan without a frame', 'T.81 B.2.1', jpeg(TABLES, '^', SCAN)],
    ['a frame without a scan', 'T.81 B.2.1', baseline('^')],
    ['a second frame', 'T.81 B.2.1', baseline(SCAN, '^', SOF0, SCAN)],
    [
      'a component without a scan',
      'T.81 B.2.1',
      jpeg(TABLES, frame('c0', 8, 8, '011100 021100'), SCAN, '^'),
    ],
    ['a component scanned twice', 'T.81 B.2.3', baseline(SCAN, '^', SCAN)],
    ['no height', 'T.81 B.2.5', jpeg(TABLES, frame('c0', 8, 0), SCAN, '^')],
    ['a late DNL', 'T.81 B.2.5', baseline(SCAN, segment('fe'), '^', dnl('0008'))],
    ['DNL of 0', 'T.81 B.2.5', baseline(SCAN, at(4, dnl('0000')))],
    ['DNL with more lines than were coded', 'T.81 B.2.1', baseline(SCAN, '^', dnl('0020'))],
    ['another format', 'T.83 5.1.1', `^89504e47${'20'.repeat(30)}`],
  ]);
});

describe('tables', () => {
  testFaults([
    ['no DQT', 'T.81 B.2.1', jpeg(DC, AC, SOF0, '^', SCAN)],
    ['no AC table', 'T.81 B.2.1', jpeg(DQT, DC, SOF0, '^', SCAN)],
    ['Tq of 4', 'T.81 B.2.4.1', jpeg(put(4, '04', DQT))],
    ['a step of 0', 'T.81 B.2.4.1', jpeg(put(20, '00', DQT))],
    ['a short table', 'T.81 B.2.4.1', jpeg(segment('db', '^00 01'))],
    [
      '16-bit steps at 8 bits',
      'T.81 B.2.4.1',
      jpeg(segment('db', '^10', '0001'.repeat(64)), DC, AC, STAGE),
    ],
    [
      'a table that changes',
      'T.81 B.2.4.1',
      progressive(pass('000000'), segment('db', '^00', '02'.repeat(64)), pass('013f00')),
    ],
    ['Tc of 2', 'T.81 B.2.4.2', jpeg(put(4, '20', DC))],
    ['table 2 in baseline', 'T.81 B.2.4.2', baseline(put(4, '02', DC), SCAN)],
    ['an AC table in lossless', 'T.81 B.2.4.2', lossless(at(4, AC), scan('010000'), coded('00'))],
    ['too many codes', 'T.81 C.2', jpeg(segment('c4', '^00 03', '00'.repeat(15), '000102'))],
    ['the all-ones code', 'T.81 C.2', jpeg(segment('c4', '^00 02', '00'.repeat(15), '0001'))],
    ['L above U', 'T.81 B.2.4.3', jpeg(segment('cc', '00^12'))],
    ['Kx of 64', 'T.81 B.2.4.3', jpeg(segment('cc', '10^40'))],
    ['a long DRI', 'T.81 B.2.4.4', jpeg(at(2, dri('000000')))],
  ]);

  test('an abbreviated stream is valid if the caller expects one', async () => {
    const stream = bytesOf(jpeg(SOF0, SCAN));
    const tables = bytesOf(jpeg(TABLES));
    expect(await validate(tables)).toMatchObject({ valid: true, form: 'tables' });
    expect(await validate(stream)).toMatchObject({ valid: false, form: 'abbreviated' });
    for (const options of [{ tables }, { abbreviated: true }]) {
      expect(await validate(stream, options)).toMatchObject({
        valid: true,
        form: 'abbreviated',
        process: 1,
      });
    }
    expect((await validate(bytesOf(jpeg(SOF0, scan(), flat(9))), { tables })).valid).toBe(false);
    await expect(validate(stream, { tables: stream })).rejects.toMatchObject({ code: 'argument' });
  });
});

describe('frame and scan headers', () => {
  const framed = (header) => jpeg(TABLES, header, SCAN);
  const interleaved = (components, header, blocks) =>
    jpeg(TABLES, frame('c0', 8, 8, components), header, flat(blocks));
  testFaults([
    ['a long SOF', 'T.81 B.2.2', framed(at(2, segment('c0', '080008000801011100 00')))],
    ['12 bits in baseline', 'T.81 B.2.2', framed(put(4, '0c', SOF0))],
    ['10 bits in extended', 'T.81 B.2.2', framed(put(4, '0a', STAGE[0]))],
    ['17 bits in lossless', 'T.81 B.2.2', framed(put(4, '11', frame('c3', 8, 8)))],
    ['a width of 0', 'T.81 B.2.2', framed(put(7, '0000', SOF0))],
    ['no components', 'T.81 B.2.2', framed(at(9, frame('c0', 8, 8, '')))],
    ['five progressive components', 'T.81 B.2.2', jpeg(TABLES, at(9, frame('c2', 8, 8, five))), 2],
    ['H of 5', 'T.81 B.2.2', framed(put(11, '51', SOF0))],
    ['V of 0', 'T.81 B.2.2', framed(put(11, '10', SOF0))],
    ['Tq of 4', 'T.81 B.2.2', framed(put(12, '04', SOF0))],
    [
      'Tq in lossless',
      'T.81 B.2.2',
      jpeg(DC, put(12, '01', frame('c3', 2, 1)), scan('010000'), coded('00')),
    ],
    ['one id twice', 'T.81 B.2.2', interleaved('011100 ^011100', scan('003f00', '0100 0100'), 2)],
    ['Ns of 0', 'T.81 B.2.3', baseline(at(4, scan('003f00', '')))],
    ['a long SOS', 'T.81 B.2.3', baseline(at(2, scan('003f0000')), flat(1))],
    ['an unknown component', 'T.81 B.2.3', baseline(put(5, '07', scan()), flat(1))],
    [
      'components out of order',
      'T.81 B.2.3',
      interleaved(THREE, scan('003f00', '0100 0300 ^0200'), 3),
    ],
    ['Td of 2 in baseline', 'T.81 B.2.3', baseline(put(6, '20', scan()), flat(1)), 2],
    ['Ta of 4', 'T.81 B.2.3', arithmetic(put(6, '04', scan()))],
    [
      '11 blocks in an MCU',
      'T.81 B.2.3',
      interleaved('013300 021100 031100', at(0, scan('003f00', '0100 0200 0300')), 11),
    ],
    ['Ss in sequential', 'T.81 B.2.3', baseline(scan('^013f00'), flat(1))],
    ['Se in sequential', 'T.81 B.2.3', baseline(scan('00^0000'), flat(1))],
    ['Al in sequential', 'T.81 B.2.3', baseline(scan('003f^01'), flat(1))],
    ['predictor 0', 'T.81 B.2.3', lossless(scan('^000000'), coded('00'))],
    ['a point transform of 8', 'T.81 B.2.3', lossless(scan('0100^08'), coded('00'))],
    [
      'a restart within a lossless row',
      'T.81 H.1.1',
      lossless(dri('0001'), '^', scan('010000'), coded('0')),
    ],
  ]);
});

describe('progression', () => {
  testFaults([
    ['DC with AC', 'T.81 B.2.3', progressive(pass('00^0500'))],
    ['Se below Ss', 'T.81 B.2.3', progressive(pass('000000'), pass('05^0400'))],
    ['Al of 14', 'T.81 B.2.3', progressive(pass('0000^0e'))],
    [
      'bands that overlap',
      'T.81 B.2.3',
      progressive(pass('000000'), pass('010500'), '^', pass('053f00')),
    ],
    ['AC before DC', 'T.81 G.1.1.1.1', progressive('^', pass('013f00'), pass('000000'))],
    [
      'an interleaved AC scan',
      'T.81 G.1.1.1.1',
      jpeg(TABLES, frame('c2', 8, 8, THREE), at(4, scan('013f00', '0100 0200'))),
    ],
    ['two bits at once', 'T.81 G.1.1.1.2', progressive(pass('000002'), pass('0000^20'))],
    ['a skipped bit', 'T.81 G.1.1.1.2', progressive(pass('000002'), '^', pass('000010'))],
    [
      'a bit coded twice',
      'T.81 G.1.1.1.2',
      progressive(pass('000001'), pass('000010'), '^', pass('000010')),
    ],
  ]);
});

describe('entropy-coded data', () => {
  const wide = (...data) => jpeg(TABLES, frame('c0', 40, 8), scan(), '00 ^', data);
  testFaults([
    ['too little', 'T.81 B.2.1', wide()],
    ['too much', 'T.81 B.2.1', baseline(SCAN, '^00')],
    ['padding of zeros', 'T.81 F.1.2.3', wide('00')],
    ['an unknown code', 'T.81 F.2.2.3', wide(coded('11111 00000000000'))],
    ['a DC difference of 12 bits', 'T.81 F.1.2.1', wide(coded('10 111111111111 0'))],
    ['an AC coefficient of 11 bits', 'T.81 F.1.2.2', wide(coded('0 110 11111111111 0'))],
    ['four runs of 16', 'T.81 F.1.2.2', wide(coded('0 10 10 10 10'))],
    ['EOB1 in sequential', 'T.81 F.1.2.2', wide(coded('0 1110 0'))],
    ['an unstuffed 0xFF', 'T.81 B.1.1.5', wide('ff12')],
    [
      'an EOB run past the end',
      'T.81 G.1.2.2',
      progressive(pass('000000'), scan('013f00'), '^', coded('1110 0')),
    ],
    [
      'a magnitude of 2 in a refinement',
      'T.81 G.1.2.3',
      progressive(pass('000000'), pass('013f01'), scan('013f10'), '^', coded('11110 11 0')),
    ],
    [
      'a lossless difference of 17 bits',
      'T.81 H.1.2.2',
      lossless(scan('010000'), '^', coded('11110 0')),
    ],
    ['RST out of turn', 'T.81 B.2.1', restarted(flat(1), '^ffd5', flat(1), 'ffd1', flat(1))],
    ['an interval lost', 'T.81 B.2.1', restarted(flat(1), '^ffd1', flat(1))],
    ['the last interval lost', 'T.81 B.2.1', restarted(flat(1), 'ffd0', flat(1), '^')],
    [
      'RST after the last interval',
      'T.81 B.2.1',
      restarted(flat(1), 'ffd0', flat(1), 'ffd1', flat(1), '^ffd2'),
    ],
    ['RST without DRI', 'T.81 B.2.1', baseline(SCAN, '^ffd0')],
    ['faults in two intervals', 'T.81 F.1.2.3', restarted('00 ffd0', flat(1), 'ffd1 ^00'), 2],
  ]);

  test.each([
    ['T.81 B.2.1', '10'.repeat(40)],
    ['T.81 F.2.4.2', '60a5f8fd'],
    ['T.81 F.2.4.3', 'd2f5222e'],
  ])('arithmetic data that breaks %s', async (clause, data) => {
    const stream = bytesOf(arithmetic(scan(), data));
    const { findings } = await validate(stream);
    expect(findings).toMatchObject([{ clause }]);
    expect(findings[0].offset).toBeGreaterThan(stream.length - 2 - data.length / 2);
    expect(findings[0].offset).toBeLessThanOrEqual(stream.length - 2);
  });
});

describe('hierarchical streams', () => {
  const deep = [at(4, frame('c5', 16, 16, '011100', 12)), LARGE.slice(1)];
  testFaults([
    ['no DHP', 'T.81 B.3.1', jpeg(TABLES, STAGE, '^', LARGE)],
    ['a second DHP', 'T.81 B.3.2', hierarchy(8, STAGE, '^', frame('de', 8, 8), STAGE)],
    ['Tq in DHP', 'T.81 B.3.2', jpeg(TABLES, put(12, '01', frame('de', 8, 8)), STAGE)],
    ['frames that stop short', 'T.81 B.3.2', jpeg(TABLES, '^', frame('de', 16, 16), STAGE)],
    [
      'a component that DHP lacks',
      'T.81 B.3.2',
      hierarchy(8, STAGE, frame('c1', 8, 8, '^021100'), scan('003f00', '0200'), flat(1)),
    ],
    ['another precision', 'T.81 B.3.1', hierarchy(16, STAGE, EXP, deep)],
    ['a frame larger than DHP', 'T.81 B.3.1', hierarchy(8, STAGE, EXP, at(5, LARGE)), 2],
    ['a differential first frame', 'T.81 J.1.1', hierarchy(16, '^', LARGE)],
    ['two frames that are not differential', 'T.81 J.1.1', hierarchy(8, STAGE, '^', STAGE)],
    ['DCT after lossless', 'T.81 J.1.1', hierarchy(16, STAGE, EXACT, EXP, '^', LARGE)],
    ['a second EXP', 'T.81 J.1.1', hierarchy(16, STAGE, EXP, '^', EXP, LARGE)],
    ['no EXP', 'T.81 B.3.3', hierarchy(16, STAGE, '^', LARGE)],
    ['EXP before the first frame', 'T.81 B.3.3', hierarchy(8, '^', EXP, STAGE)],
    ['EXP before a scan', 'T.81 B.3.3', hierarchy(8, STAGE[0], '^', EXP, SCAN)],
    ['EXP of 0', 'T.81 B.3.3', hierarchy(8, STAGE, '^', segment('df', '00'), EXACT)],
    ['EXP of 2', 'T.81 B.3.3', hierarchy(8, STAGE, '^', segment('df', '20'), EXACT)],
  ]);
});

test('limits end a validation with an error', async () => {
  const huge = bytesOf(jpeg(DQT, frame('c9', 65535, 65535), scan()));
  await expect(validate(huge)).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/maxPixels/),
  });
  const scans = bytesOf(progressive(pass('000001'), pass('000010')));
  await expect(validate(scans, { limits: { maxScans: 1 } })).rejects.toThrow(/maxScans/);
  await expect(validate(scans, { limits: { maxSamples: 1 } })).rejects.toThrow(/maxSamples/);
  expect((await validate(bytesOf(jpeg('ff01'.repeat(5000))))).findings).toHaveLength(1000);
});
