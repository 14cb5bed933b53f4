// Streams as hexadecimal text, assembled without our encoder. A ^ marks where a finding is due.
import { validate } from 'stillcodec';

export const hex = (value, bytes = 1) => value.toString(16).padStart(2 * bytes, '0');
export const hexOf = (bytes) => Buffer.from(bytes).toString('hex');
export const words = (...values) => values.map((value) => hex(value, 4)).join('');
export const ascii = (text) => Buffer.from(text, 'latin1').toString('hex');
const digits = (parts) => parts.flat(Infinity).join('').replaceAll(' ', '');
export const sizeOf = (...parts) => digits(parts).replace('^', '').length / 2;
export const bytesOf = (...parts) => Buffer.from(digits(parts).replace('^', ''), 'hex');

/** Marks byte `offset` of a part. */
export const at = (offset, ...parts) =>
  digits(parts).replace(new RegExp(`.{${2 * offset}}`), '$&^');
/** Overwrites the bytes from `offset` on, and marks them. */
export const put = (offset, value, ...parts) =>
  digits(parts).slice(0, 2 * offset) + `^${value}` + digits(parts).slice(2 * offset + value.length);

export const segment = (marker, ...parts) =>
  `ff${marker}${hex(sizeOf(parts) + 2, 2)}${digits(parts)}`;

/** Entropy-coded data from its bits, padded and stuffed. */
export function coded(bits) {
  const padded = bits.replaceAll(' ', '') + '1111111';
  const bytes = padded.match(/.{8}/g).map((byte) => hex(parseInt(byte, 2)));
  return bytes.map((byte) => (byte === 'ff' ? 'ff00' : byte)).join('');
}

// One code of each length: 0, 10, 110 and so on.
export const dht = (table, symbols) =>
  segment('c4', table, '01'.repeat(sizeOf(symbols)).padEnd(32, '0'), symbols);
export const DQT = segment('db', '00', '01'.repeat(64));
export const DC = dht('00', '00 0c 15 01 11');
export const AC = dht('10', '00 f0 0b 10 02');
export const TABLES = [DQT, DC, AC];

/** `components` are an id, the sampling factors and a table each. */
export const frame = (marker, width, height, components = '011100', precision = 8) =>
  segment(
    marker,
    hex(precision),
    hex(height, 2),
    hex(width, 2),
    hex(sizeOf(components) / 3),
    components,
  );
/** `components` are an id and the tables each. `selection` is Ss, Se, Ah and Al. */
export const scan = (selection = '003f00', components = '0100') =>
  segment('da', hex(sizeOf(components) / 2), components, selection);
/** The data of so many empty blocks in a sequential scan. */
export const flat = (blocks) => coded('00'.repeat(blocks));
export const jpeg = (...parts) => ['ffd8', parts, 'ffd9'];

export const spiffHeader = ({
  profile = 0,
  channels = 1,
  width = 8,
  height = 8,
  space = 8,
  depth = 8,
  compression = 5,
} = {}) =>
  [
    'ffd8ffe80020',
    ascii('SPIFF\0'),
    '0100',
    hex(profile),
    hex(channels),
    hex(height, 4),
    hex(width, 4),
    hex(space),
    hex(depth),
    hex(compression),
    '00',
    hex(1, 4),
    hex(1, 4),
  ].join('');
export const entry = (tag, ...parts) => segment('e8', hex(tag, 4), parts);
export const EOD = 'ffe8000800000001';

/** Each case is a name, a clause, a marked stream, and the number of findings if that is not 1. */
export function testFaults(cases) {
  const padded = cases.map(([name, clause, parts, count = 1]) => [name, clause, parts, count]);
  test.each(padded)('%s (%s)', async (_, clause, parts, count) => {
    const offset = digits([parts]).indexOf('^') / 2;
    const { valid, findings } = await validate(bytesOf(parts));
    expect(findings).toContainEqual({
      offset,
      clause,
      message: expect.not.stringContaining('{}'),
      harmless: expect.any(Boolean),
    });
    expect({ valid, findings }).toEqual({
      valid: false,
      findings: Array(count).fill(expect.anything()),
    });
  });
}

export function testValid(cases) {
  test.each(cases)('%s', async (_, process, parts) => {
    const result = await validate(bytesOf(parts));
    expect([result.findings, result.valid, result.process]).toEqual([[], true, process]);
  });
}
