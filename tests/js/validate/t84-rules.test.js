import {
  at,
  coded,
  DQT,
  flat,
  frame,
  hex,
  jpeg,
  put,
  scan,
  segment,
  TABLES,
  testFaults,
  testValid,
} from './hex-streams.js';

const ver = (process, extensions) => segment('f0', '0100', process, extensions);
const blocks = (width, height) => Math.ceil(width / 8) * Math.ceil(height / 8);
const image = (width = 8, height = 8, marker = 'c0') => [
  frame(marker, width, height),
  scan(),
  flat(blocks(width, height)),
];
const DQS = segment('f6', '01');
const SCALED = [frame('c1', 8, 8), scan(), coded('110 00011 0 0')];
const large = (sampling, count, mark = '', marker = 'c0') => [
  frame(marker, 8, 8, `01${sampling}00 023300`),
  mark,
  scan('003f00', '0100 0200'),
  flat(count),
];

describe('VER and variable quantization', () => {
  const variable = (version, ...parts) =>
    jpeg(version, TABLES, DQS, parts.length > 0 ? parts : SCALED);
  const two = [frame('c1', 8, 8, '011100 021100'), scan(), flat(1)];
  testValid([
    ['a scale change', 2, variable([segment('fe'), ver('01', '02')])],
    ['18 blocks in an MCU', 1, jpeg(ver('00', '01'), TABLES, large('33', 18))],
  ]);
  testFaults([
    ['no VER', 'T.84 B.3', jpeg(TABLES, '^', DQS, SCALED)],
    ['VER after a table', 'T.84 B.3', variable([DQT, '^', ver('01', '02')])],
    ['version 2', 'T.84 B.3', variable(put(4, '02', ver('01', '02')))],
    ['version 0 first', 'T.84 B.3', jpeg(segment('f0', '^000000'), TABLES, image())],
    ['revision 1', 'T.84 B.3', variable(put(5, '01', ver('01', '02')))],
    ['a long VER', 'T.84 B.3', variable(at(2, ver('01', '0200')))],
    ['CAP0 of no process', 'T.84 B.3', variable(ver('^02', '02'))],
    ['CAP0 of another process', 'T.84 B.3', variable(ver('^11', '02'))],
    ['the reserved bit', 'T.84 B.3', variable(ver('01', '^82'))],
    ['an unused capability', 'T.84 B.3', variable(ver('01', '^06'))],
    [
      'an undeclared capability',
      'T.84 B.3',
      jpeg(ver('01', '02'), TABLES, DQS, large('33', 18, '^', 'c1')),
    ],
    [
      '21 blocks in an MCU',
      'T.84 B.2.1',
      jpeg(ver('01', '02'), TABLES, DQS, large('43', 21, '^', 'c1')),
    ],
    ['scale table 2', 'T.84 B.7', jpeg(ver('01', '02'), TABLES, segment('f6', '^02'), SCALED)],
    [
      'DQS between scans',
      'T.84 B.7',
      variable(ver('01', '02'), two, '^', DQS, scan('003f00', '0200'), flat(1)),
    ],
    ['QS_CHANGE without DQS', 'T.84 C.4', jpeg(TABLES, SCALED.slice(0, 2), '^', SCALED[2])],
    [
      'a scale code of 0',
      'T.84 C.4',
      variable(ver('01', '02'), SCALED.slice(0, 2), '^', coded('110 00000 0 0')),
    ],
  ]);
});

describe('selective refinement', () => {
  const srs = (x, width, y = 0, height = 8) =>
    segment(
      'f4',
      [y, x, height, width].map((value) => hex(value, 2)),
    );
  const band = (selection, count) => [scan(selection), coded('0'.repeat(count))];
  const refined = (...parts) =>
    jpeg(ver('11', '08'), TABLES, frame('c2', 30, 8), band('000000', 4), parts);
  const coloured = (extensions, ...parts) =>
    jpeg(
      ver('00', extensions),
      TABLES,
      frame('c0', 16, 8, '011100 021100'),
      scan(),
      flat(2),
      parts,
      scan('003f00', '0200'),
      flat(1),
    );
  const srf = (x, y) => segment('f3', hex(y, 2), hex(x, 2));
  const staged = (...parts) => jpeg(ver('41', '04'), TABLES, frame('de', 16, 16), parts);
  const FIRST = [image(8, 8, 'c1'), segment('df', '11')];
  testValid([
    [
      'regions within regions',
      6,
      refined(srs(8, 22), band('010500', 3), srs(24, 8), band('063f00', 1)),
    ],
    [
      'a region that ends with the last MCU',
      6,
      jpeg(
        ver('11', '08'),
        TABLES,
        frame('c2', 20, 8, '012100 021100'),
        scan('000000', '0100 0200'),
        coded('000000'),
        srs(16, 16),
        band('013f00', 2),
      ),
    ],
    ['a component in a region', 1, coloured('10', srs(8, 8))],
    [
      'two regions of a stage',
      16,
      staged(FIRST, srf(0, 0), image(8, 8, 'c5'), srf(8, 8), image(8, 8, 'c5')),
    ],
  ]);
  testFaults([
    ['a region off the MCUs', 'T.84 B.4.3', refined('^', srs(4, 8), band('013f00', 1)), 2],
    ['a region past the edge', 'T.84 B.4.3', refined('^', srs(24, 16), band('013f00', 2)), 2],
    ['a region of everything', 'T.84 B.4.3', coloured('10', '^', srs(0, 16)), 2],
    [
      'regions that partly overlap',
      'T.84 B.4.3',
      refined(srs(0, 16), band('010500', 2), srs(8, 16), '^', band('063f00', 2)),
    ],
    ['SRS without a scan', 'T.84 B.4.3', refined(srs(0, 8), band('013f00', 1), '^', srs(8, 8))],
    ['a second SRS', 'T.84 B.4.3', refined(srs(0, 8), '^', srs(0, 8), band('013f00', 1))],
    ['the wrong kind of refinement', 'T.84 B.3', coloured('08', '^', srs(8, 8)), 2],
    ['SRF before the first frame', 'T.84 B.4.2', staged('^', srf(0, 0), image(16, 16, 'c1'))],
    ['a frame past the edge', 'T.84 B.4.2', staged(FIRST, srf(9, 0), '^', image(8, 8, 'c5'))],
    ['SRF for the whole image', 'T.84 B.4.2', staged(FIRST, srf(0, 0), '^', image(16, 16, 'c5'))],
  ]);
});

describe('tiling', () => {
  const dti = (type, width, height = 8) =>
    segment('f1', hex(type), '00010001', hex(height, 4), hex(width, 4));
  const dtt = (x, y = 0, scale = 1) =>
    segment(
      'f2',
      [scale, scale, y, x].map((value) => hex(value, 4)),
    );
  const tile = (x, y, scale) => [dtt(x, y, scale), image()];
  const tiled = (type, ...parts) => jpeg(ver('00', hex(0x20 * (type + 1))), TABLES, parts);
  const pair = (...second) => tiled(0, dti(0, 16), tile(0), second);
  const composite = (...second) => tiled(2, dti(2, 16, 16), tile(0, 0, 2), second);
  const FULL = [dtt(0), image(16, 8), dtt(16), image(16, 8)];
  const half = (x) => [dtt(0, 0, 2), image(8, 4), dtt(x, 0, 2), image(8, 4)];
  const renamed = [frame('c0', 8, 8, '021100'), scan('003f00', '0200'), flat(1)];
  testValid([
    [
      'simple',
      1,
      tiled(
        0,
        dti(0, 13, 9),
        tile(0),
        dtt(8),
        image(5, 8),
        dtt(0, 8),
        image(8, 1),
        dtt(8, 8),
        image(5, 1),
      ),
    ],
    ['a pyramid as in B.5.3', 1, tiled(1, dti(1, 32), half(8), FULL)],
    ['a pyramid as in Table E.4', 1, tiled(1, dti(1, 32), half(16), FULL)],
    ['composite', 1, composite(dtt(3, 5), segment('f5', '0111'), image())],
    ['composite of two processes', 2, composite(dtt(0), ver('01', '60'), image(8, 8, 'c1'))],
  ]);
  testFaults([
    ['DTT without DTI', 'T.84 B.5.1', jpeg(TABLES, '^', tile(0))],
    ['a frame without DTT', 'T.84 B.5.1', pair(tile(8), '^', image())],
    ['a second DTI', 'T.84 B.5.2', pair('^', dti(0, 16), tile(8))],
    ['one tile', 'T.84 B.5.2', tiled(0, '^', dti(0, 8), tile(0))],
    ['tiling type 3', 'T.84 B.5.2', tiled(2, put(4, '03', dti(2, 16)), tile(0), tile(8))],
    [
      'an image scale in simple tiling',
      'T.84 B.5.2',
      tiled(0, put(5, '0002', dti(0, 16)), tile(0), tile(8)),
    ],
    ['an empty grid', 'T.84 B.5.2', tiled(0, at(9, dti(0, 0)), tile(0), tile(8))],
    ['a tile scale in simple tiling', 'T.84 B.5.3', pair(at(4, tile(8, 0, 2)))],
    ['a table before DTT', 'T.84 B.5.3', pair('^', DQT, tile(8))],
    ['a tile without a frame', 'T.84 B.5.3', pair('^', dtt(8))],
    ['a tile out of place', 'T.84 E.2', pair(at(12, tile(7)))],
    ['a tile too many', 'T.84 E.2', pair(tile(8), '^', tile(0, 8))],
    ['a missing tile', 'T.84 E.2', tiled(0, dti(0, 24), tile(0), tile(8), '^')],
    [
      'another process',
      'T.84 E.2',
      jpeg(ver('01', '20'), TABLES, dti(0, 16), tile(0), '^', dtt(8), image(8, 8, 'c1')),
    ],
    ['another component', 'T.84 E.2', pair('^', dtt(8), renamed)],
    ['a tile of the wrong size', 'T.84 A.1.1', pair('^', dtt(8), image(7, 8))],
    [
      'tiles of part of an MCU',
      'T.84 A.1.1',
      tiled(0, dti(0, 12), '^', dtt(0), image(6, 8), dtt(6), image(6, 8)),
    ],
    ['levels in falling order', 'T.84 E.3', tiled(1, dti(1, 32), FULL, at(4, half(8))), 2],
    ['no full resolution', 'T.84 E.3', tiled(1, dti(1, 32), half(8), '^')],
    ['a tile off the reference grid', 'T.84 E.4', composite('^', tile(9))],
    ['another component in a composite', 'T.84 4.1.3.3', composite('^', dtt(0), renamed)],
    [
      'a process that the VER in force lacks',
      'T.84 B.3',
      composite(dtt(0), '^', image(8, 8, 'c1')),
    ],
    ['DCR in simple tiling', 'T.84 B.6', pair(dtt(8), '^', segment('f5', '0100'), image())],
    ['DCR of another component', 'T.84 B.6', composite(dtt(0), segment('f5', '^0200'), image())],
    ['a registration of 9', 'T.84 B.6', composite(dtt(0), segment('f5', '01^09'), image())],
  ]);
});
