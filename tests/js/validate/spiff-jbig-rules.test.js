import {
  ascii,
  at,
  DC,
  entry,
  EOD,
  flat,
  frame,
  hex,
  jpeg,
  put,
  scan,
  segment,
  sizeOf,
  spiffHeader,
  TABLES,
  testFaults,
  testValid,
  words,
} from './hex-streams.js';

const bih = ({ layers = '0000', height = 4, options = '00' } = {}) =>
  [layers, '0100', hex(8, 4), hex(height, 4), hex(2, 4), '080000', options].join('');
const SDE = '1234ff00ff02';

describe('JBIG', () => {
  const move = (line, offset) => `ff06${hex(line, 4)}${offset}`;
  const newlen = (height) => `ff05${hex(height, 4)}`;
  const open = (...parts) => [bih({ height: 9, options: '20' }), parts];
  const header = (offset, value) => [put(offset, value, bih()), SDE, SDE];
  testValid([
    ['two stripes', undefined, [bih(), SDE, 'ff07 00000002 ffff', move(1, '0300'), 'ff03']],
    ['NEWLEN before the last stripe', undefined, open(SDE, newlen(3), SDE)],
    ['NEWLEN after the last stripe', undefined, open(SDE, SDE, newlen(3), 'ff02')],
    [
      'a BIE for each layer',
      undefined,
      [bih(), SDE, SDE, put(4, hex(16, 4), bih({ layers: '0101', height: 8 })), SDE, SDE],
    ],
  ]);
  testFaults([
    ['DL above D', 'T.82 6.2.2', header(0, '01')],
    ['no planes', 'T.82 6.2.2', header(2, '00')],
    ['the fill byte', 'T.82 6.2.2', header(3, '01')],
    ['a width of 0', 'T.82 6.2.2', header(4, hex(0, 4))],
    ['a height of 0', 'T.82 6.2.2', header(8, hex(0, 4))],
    ['L0 of 0', 'T.82 6.2.2', header(12, hex(0, 4))],
    ['MX of 128', 'T.82 6.2.2', header(16, '80')],
    ['a fill bit of the order', 'T.82 6.2.2', header(18, '10')],
    ['a fill bit of the options', 'T.82 6.2.2', header(19, '80')],
    ['a forbidden order', 'T.82 6.2.4', header(18, '07')],
    ['a cut DPTABLE', 'T.82 6.2.2', [bih({ options: '06' }), '0000^']],
    ['3 in DPTABLE', 'T.82 6.6', [bih({ options: '06' }), '00^30', '00'.repeat(1726), SDE, SDE]],
    ['a missing stripe', 'T.82 6.2.4', [bih(), SDE, '12^']],
    ['a stripe too many', 'T.82 6.2.4', [bih(), SDE, SDE, '^', SDE]],
    ['ABORT', 'T.82 6.2.5', [bih(), SDE, '^ff04']],
    ['an undefined marker', 'T.82 6.2.5', [bih(), SDE, '^ff08', SDE]],
    ['RESERVE', 'T.82 6.2.7', [bih(), SDE, '^ff01', SDE]],
    ['a comment inside a stripe', 'T.82 6.2.6', [bih(), '12^ff0700000000', SDE, SDE]],
    ['a cut comment', 'T.82 6.2.6.3', [bih(), SDE, '^ff0700000009 00']],
    ['ATMOVE below its stripe', 'T.82 6.2.6.1', [bih(), at(2, move(2, '0300')), SDE, SDE]],
    [
      'ATMOVEs out of order',
      'T.82 6.2.6.1',
      [bih(), move(1, '0300'), at(2, move(0, '0400')), SDE, SDE],
    ],
    ['ATMOVE beyond MX', 'T.82 6.7.3', [bih(), move(0, '^0900'), SDE, SDE]],
    ['ATMOVE onto the template', 'T.82 6.7.3', [bih(), move(0, '^0200'), SDE, SDE]],
    ['NEWLEN without VLENGTH', 'T.82 6.2.6.2', [bih(), SDE, '^', newlen(3), SDE]],
    ['a second NEWLEN', 'T.82 6.2.6.2', open(newlen(4), SDE, '^', newlen(3), SDE)],
    ['NEWLEN that adds rows', 'T.82 6.2.6.2', open(at(2, newlen(10)), Array(5).fill(SDE))],
    ['NEWLEN that removes a stripe', 'T.82 6.2.6.2', open(SDE, SDE, at(2, newlen(1)), 'ff02')],
    ['a late NEWLEN without its end', 'T.82 6.2.6.2', open(SDE, SDE, newlen(3), '^')],
  ]);
});

describe('SPIFF', () => {
  const IMAGE = jpeg(TABLES, frame('c0', 8, 8), scan(), flat(1));
  const file = (...entries) => [spiffHeader(), entries, EOD, IMAGE];
  const header = (offset, value) => [put(offset, value, spiffHeader()), EOD, IMAGE];
  const bilevel = (compression, ...data) => [
    spiffHeader({ space: 0, depth: 1, width: 8, height: 4, compression }),
    EOD,
    data,
  ];
  const TITLE_AT = 36 + 16 + 8 + sizeOf(IMAGE);
  const time = (text) => entry(8, ascii(text), '00');
  const NOON = time('1996-07-0312:00:00.000Z');

  // Two restart intervals, and an index of them.
  const OPENING = ['ffd8', TABLES, segment('dd', '0001'), frame('c0', 8, 16)];
  const SOS_AT = 36 + 32 + 8 + sizeOf(OPENING);
  const RECORD = words(0, 1, SOS_AT, SOS_AT + 14, SOS_AT + 16, 1);
  const indexed = (record, restart = words(SOS_AT + 11)) => [
    [spiffHeader({ height: 16 }), entry(15, record), EOD],
    [OPENING, scan(), flat(1), 'ffd0', flat(1), 'ffd9', restart],
  ];
  const TILING = [
    'ffd8',
    segment('f0', '01000020'),
    TABLES,
    segment('f1', '0000010001', words(8, 16)),
  ];
  const tile = (x) => [segment('f2', words(1, 1, 0, x)), frame('c0', 8, 8), scan(), flat(1)];
  const TILE_AT = 36 + 24 + 8 + sizeOf(TILING);
  const TILES = words(0, 2, TILE_AT, TILE_AT + sizeOf(tile(0)));
  const tiled = (index) => [
    spiffHeader({ width: 16 }),
    entry(14, index),
    EOD,
    TILING,
    tile(0),
    tile(8),
    'ffd9',
  ];
  const lateTables = [frame('c2', 8, 8), scan('000000'), '7f', DC, scan('013f00'), '7f'];

  testValid([
    [
      'the base profile',
      1,
      [spiffHeader({ profile: 1 }), NOON, entry(0xe00000, '01020304'), EOD, IMAGE],
    ],
    ['an indirect title', 1, [file(entry(6, words(TITLE_AT), '01000000')), ascii('hi\0')]],
    ['a scan index', 1, indexed(RECORD)],
    ['a tile index', 1, tiled(TILES)],
    ['uncompressed data', undefined, bilevel(0, '01020304')],
    ['MMR', undefined, bilevel(3, 'f0010010')],
    ['JBIG', undefined, bilevel(4, bih(), SDE, SDE)],
  ]);
  testFaults([
    ['a cut header', 'T.84 F.2.1', `${spiffHeader().slice(0, 40)}^`],
    ['a long header', 'T.84 F.2.1', [put(4, '0024', spiffHeader()), words(0), EOD, IMAGE]],
    ['version 3', 'T.84 F.2.1', header(12, '03')],
    ['profile 5', 'T.84 F.2.1', header(14, '05')],
    ['a height of 0', 'T.84 F.2.1', header(16, words(0)), 2],
    ['a reserved colour space', 'T.84 F.2.1', header(24, '06')],
    ['RGB of one component', 'T.84 F.2.1', header(24, '0a')],
    ['7 bits', 'T.84 F.2.1', header(25, '07'), 2],
    ['compression 6', 'T.84 F.2.1', header(26, '06')],
    [
      'grey MMR',
      'T.84 F.2.1',
      [at(26, spiffHeader({ height: 4, compression: 3 })), EOD, 'f0010010'],
    ],
    ['resolution unit 3', 'T.84 F.2.1', header(27, '03')],
    ['a resolution of 0', 'T.84 F.2.1', header(32, words(0))],
    [
      'a size unlike that of the JPEG',
      'T.84 F.2.1',
      [at(15, spiffHeader({ width: 9 })), EOD, IMAGE],
    ],
    ['cut uncompressed data', 'T.84 F.2.1', bilevel(0, '0102^')],
    [
      'padding of ones',
      'T.84 F.2.1',
      [spiffHeader({ width: 3, height: 1, depth: 2, compression: 0 }), EOD, '^01'],
    ],
    ['cut MMR data', 'T.6 2.2', bilevel(3, 'c0^')],
    ['a fault in the JBIG data', 'T.82 6.2.7', bilevel(4, bih(), SDE, '^ff01', SDE)],
    ['JPEG without SOI', 'T.81 B.2.1', [spiffHeader(), EOD, '^', IMAGE.slice(1)]],
    ['bytes that no entry names', 'T.84 F.2', [file(), '^00']],
    ['no EOD', 'T.84 F.2.2', [spiffHeader(), '^', IMAGE]],
    ['an entry of 10 bytes', 'T.84 F.2.2', file(at(2, entry(99, '0000')))],
    ['a tag of 32 bits', 'T.84 F.2.2', file(at(4, entry(2 ** 24)))],
    ['EOD of 6', 'T.84 F.2.2.3', [spiffHeader(), put(2, '0006', EOD), IMAGE]],
    ['TRANCHAR 3', 'T.84 F.2.3.2.2', file(entry(2, '^03000000'))],
    [
      'a transfer without JPEG',
      'T.84 F.2.3.2.2',
      [spiffHeader({ width: 1, height: 1, compression: 0 }), entry(2, '^01000000'), EOD, '00'],
    ],
    ['a registration of one component', 'T.84 F.2.3.2.3', file(entry(3, '^00000000'))],
    ['IMGOR 4', 'T.84 F.2.3.2.4', file(entry(4, '^04000000'))],
    ['a reserved byte', 'T.84 F.2.3.2.4', file(entry(4, '000000^01'))],
    ['a short entry', 'T.84 F.2.3.2.16', file(entry(16, '^00000000'))],
    [
      'an empty thumbnail',
      'T.84 F.2.3.2.5',
      file(entry(5, words(0), '^00000001 08080000 00000000')),
    ],
    [
      'a thumbnail deeper than the image',
      'T.84 F.2.3.2.5',
      file(entry(5, words(0), '00010001 08^100000 00000000')),
    ],
    [
      'a cut thumbnail',
      'T.84 F.2.3.2.5',
      file('^', entry(5, words(0), '00030003 08080000 00000000')),
    ],
    ['character set 0', 'T.84 F.2.3.2.6', file(entry(6, words(0), '^00000000'))],
    [
      'a string without its zero',
      'T.84 F.2.3.2.7',
      file('^', entry(7, words(0), '01', ascii('abc'))),
    ],
    ['a string inside the image', 'T.84 F.2.3.2.12', file(entry(12, '^', words(70), '01000000'))],
    ['month 13', 'T.84 F.2.3.2.8', file(at(13, time('1996-13-0312:00:00.000Z')))],
    ['local time', 'T.84 F.2.3.2.8', file(at(30, time('1996-07-0312:00:00.000+')))],
    ['two time stamps', 'T.84 F.2.3.2.8', file(NOON, at(8, NOON))],
    ['LEVAUT 4', 'T.84 F.2.3.2.11', file(entry(11, '^04000000'))],
    ['a wrong tile offset', 'T.84 F.2.3.2.14', tiled(put(12, words(TILE_AT), TILES))],
    ['a wrong tile count', 'T.84 F.2.3.2.14', tiled(put(4, words(1), TILES))],
    ['a wrong scan end', 'T.84 F.2.3.2.15', indexed(put(12, words(SOS_AT), RECORD))],
    ['a wrong restart count', 'T.84 F.2.3.2.15', indexed(put(20, words(2), RECORD)), 2],
    ['a wrong restart offset', 'T.84 F.2.3.2.15', indexed(RECORD, `^${words(SOS_AT)}`)],
    [
      'an index with tables between scans',
      'T.84 F.2.3.2.15',
      [spiffHeader(), '^', entry(15, words(0, 0)), EOD, jpeg(TABLES, lateTables)],
      2,
    ],
    [
      'an orientation in the base profile',
      'T.84 F.1.2.1',
      [at(14, spiffHeader({ profile: 1 })), entry(4, '01000000'), EOD, IMAGE],
    ],
    [
      'SOF1 in the progressive profile',
      'T.84 F.1.2.2',
      [at(14, spiffHeader({ profile: 2 })), EOD, jpeg(TABLES, frame('c1', 8, 8), scan(), flat(1))],
    ],
    ['JPEG in the bi-level profile', 'T.84 F.1.2.3', header(14, '03')],
    ['grey in the colour fax profile', 'T.84 F.1.2.4', header(14, '04')],
    [
      'indirect data in a profile',
      'T.84 F.1.2.1',
      [put(14, '01', file(entry(6, words(TITLE_AT), '01000000'))), '00'],
    ],
  ]);
});
