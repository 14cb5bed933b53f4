// Irregular fax streams, built bit by bit.
import { chunkingDifference, decodeNative } from '../../support/bilevel-decoding.js';

const EOL = '000000000001';
const PASS = '0001';
const WHITE = ['00110101', '000111', '0111', '1000', '1011', '1100', '1110', '1111', '10011'];
const BLACK = ['0000110111', '010', '11', '10', '011', '0011', '0010', '00011', '000101'];
const runs = (...lengths) => lengths.map((length, i) => (i % 2 ? BLACK : WHITE)[length]).join('');
const pad = (bits) => bits.padEnd(Math.ceil(bits.length / 8) * 8, '0');
const ROW = runs(2, 3, 3);
const SHOWN = '..###...';

test.each(
  [
    ['no EOLs', 'mh', ROW + runs(8), [SHOWN, '........']],
    [
      'padded rows, as TIFF compression 2',
      'mh',
      pad(runs(1, 7)) + pad(runs(0, 8)),
      ['.#######', '########'],
      { byteAligned: true },
    ],
    ['EOLs after the rows', 'mh', ROW + EOL + ROW + EOL, [SHOWN, SHOWN]],
    [
      'long fill and repeated EOLs',
      'mh',
      EOL + EOL + ROW + '0'.repeat(99) + EOL + EOL + ROW,
      [SHOWN, SHOWN],
    ],
    ['data after RTC', 'mh', EOL + ROW + EOL.repeat(6) + ROW, [SHOWN]],
    ['RTC before the height', 'mr', `${EOL}1${ROW}` + `${EOL}1`.repeat(6), [SHOWN], { height: 9 }],
    ['EOFB before the height', 'mmr', `1${EOL}${EOL}`, ['........'], { height: 9 }],
    ['more rows than the height', 'mmr', '11111111', ['........'], { height: 1 }],
    ['tag bits without EOLs', 'mr', `1${ROW}0111`, [SHOWN, SHOWN]],
    ['EOLs in T.6', 'mmr', `${EOL}001${runs(2, 3)}1${EOL}111`, [SHOWN, SHOWN]],
    [
      'padded T.6 rows and an unpadded EOFB',
      'mmr',
      `${pad('1')}1${EOL}${EOL}`,
      ['........', '........'],
      { byteAligned: true },
    ],
    [
      'runs of length 0 in a reference row',
      'mr',
      `${EOL}1${runs(1, 0, 1, 1, 0, 2, 3)}${EOL}0111`,
      [SHOWN, SHOWN],
    ],
    [
      'an empty run at the left edge that the next row passes',
      'mmr',
      `001${runs(0, 0)} 001${runs(2, 3)} 1 ${PASS} 111`,
      [SHOWN, SHOWN],
    ],
    [
      'an empty run at the left edge that the next row ignores',
      'mmr',
      `001${runs(0, 0)} 001${runs(2, 3)} 1 010 11 111`,
      [SHOWN, '.####...', '.####...'],
    ],
    [
      'an empty run at the last pixel that the next row passes',
      'mmr',
      `001${runs(7, 0)} 1 ${PASS} 1 1`,
      ['........', '........', '........'],
    ],
    [
      'an empty run inside a row that the next row ignores',
      'mmr',
      `001${runs(1, 0)} 001${runs(1, 3)} 1 111 111`,
      [SHOWN, SHOWN, SHOWN],
    ],
    [
      'an empty run inside a row that the next row passes',
      'mmr',
      `001${runs(1, 0)} 001${runs(1, 3)} 1 ${PASS} ${PASS} 1`,
      [SHOWN, '........'],
    ],
    ['inverted colours', 'mh', ROW, ['##...###'], { inverted: true }],
    [
      'uncompressed mode in one dimension',
      'mh',
      `${runs(1, 1)}000000001111 01 1 000000011 ${BLACK[2]}`,
      ['.#.##.##'],
    ],
    [
      'uncompressed mode across rows',
      'mmr',
      '0000001111 1 000001 0001 1 00000010 1',
      ['#.......', '.##.....'],
    ],
    [
      'uncompressed mode up to the edge',
      'mmr',
      '0000001111 0001 0001 00000010 1111',
      ['...#...#', '...#...#'],
    ],
    [
      'a short row',
      'mh',
      EOL + runs(1, 2) + EOL + ROW,
      ['.##.....', SHOWN],
      {},
      /row 0 .* shorter/,
    ],
    ['a long run', 'mh', EOL + runs(6, 8) + EOL + ROW, ['......##', SHOWN], {}, /row 0 .* longer/],
    [
      'runs after the width',
      'mh',
      EOL + runs(8, 2, 2) + EOL + ROW,
      ['........', SHOWN],
      {},
      /row 0 .* longer/,
    ],
    [
      'a long run without EOLs',
      'mmr',
      `001${runs(6, 8)}11`,
      ['......##', '......##'],
      {},
      /row 0 .* longer/,
    ],
    [
      'a code that eats into the EOL',
      'mh',
      `${EOL}${runs(1, 2)}1${EOL}${ROW}`,
      ['.##.....', SHOWN],
      {},
      /row 0/,
    ],
    [
      'an invalid code',
      'mh',
      `${EOL}${runs(1, 2)}0000000011${EOL}${ROW}`,
      ['.##.....', SHOWN],
      {},
      /row 0 .* invalid code/,
    ],
    [
      'an invalid code in T.6',
      'mmr',
      '1 0000001000 11111111',
      ['........'],
      {},
      /row 1 .* invalid code/,
    ],
    ['a cut row', 'mh', EOL + ROW + EOL + runs(1, 1, 1), [SHOWN], {}, /ends in row 1/],
    ['too few rows', 'mh', EOL + ROW, [SHOWN], { height: 2 }, /ends in row 1/],
  ].map(([name, scheme, bits, rows, fax, warning]) => ({
    name,
    scheme,
    bits,
    rows,
    fax,
    warning,
  })),
)('$name', async ({ scheme, bits, rows, fax, warning }) => {
  const file = Uint8Array.from(pad(bits.replaceAll(' ', '')).match(/.{8}/g), (byte) =>
    parseInt(byte, 2),
  );
  const options = { format: 'fax', fax: { scheme, width: 8, ...fax } };
  const { data, warnings } = decodeNative(file, options);
  const shown = [...data].map((row) =>
    row
      .toString(2)
      .padStart(8, '0')
      .replace(/./g, (bit) => '.#'[bit]),
  );
  expect(shown).toEqual(rows);
  expect(warnings.map(({ message }) => message)).toEqual(
    warning ? [expect.stringMatching(warning)] : [],
  );
  if (warning) expect(() => decodeNative(file, { ...options, strict: true })).toThrow(warning);
  expect(await chunkingDifference(file, options)).toBeUndefined();
});
