// Takes JPEG streams apart, without the code under test.

const NAMES: Partial<Record<number, string>> = {
  0xc4: 'DHT',
  0xcc: 'DAC',
  ...Object.fromEntries(
    ['SOI', 'EOI', 'SOS', 'DQT', 'DNL', 'DRI', 'DHP', 'EXP'].map((name, index) => [
      0xd8 + index,
      name,
    ]),
  ),
  ...Object.fromEntries(
    ['VER', 'DTI', 'DTT', 'SRF', 'SRS', 'DCR', 'DQS'].map((name, index) => [0xf0 + index, name]),
  ),
  0xfe: 'COM',
};

function nameOf(code: number): string {
  return NAMES[code] ?? `${code >= 0xe0 ? 'APP' : code >= 0xd0 ? 'RST' : 'SOF'}${code & 15}`;
}

export interface Segment {
  name: string;
  /** The byte after 0xFF. */
  marker: number;
  offset: number;
  /** After the length. */
  data: Buffer;
}

/** The markers of a well-formed JPEG stream. */
export function segmentsOf(file: Uint8Array): Segment[] {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const segments: Segment[] = [];
  for (let offset = 0; offset >= 0;) {
    const code = bytes[offset + 1];
    const alone = code === 0 || (code >= 0xd0 && code <= 0xd9);
    const end = offset + 2 + (alone ? 0 : bytes.readUInt16BE(offset + 2));
    if (code !== 0) {
      segments.push({
        name: nameOf(code),
        marker: code,
        offset,
        data: bytes.subarray(offset + 4, end),
      });
    }
    offset = bytes.indexOf(0xff, end);
  }
  return segments;
}

/** The same, each with the bytes of its segment and of the coded data that follows it. */
export function split(file: Uint8Array) {
  return segmentsOf(file).map(({ marker, offset }, index, all) => ({
    marker,
    offset,
    bytes: Buffer.from(file.subarray(offset, all.at(index + 1)?.offset)),
  }));
}

/** The parameters of each segment called `name`. */
export function parametersOf(file: Uint8Array, name: string): Buffer[] {
  return segmentsOf(file).flatMap((segment) => (segment.name === name ? [segment.data] : []));
}

/** The names of the markers, with spaces between and a run of one name given once. */
export function outlineOf(file: Uint8Array): string {
  const names = segmentsOf(file).map(({ name }) => name.replace(/^RST\d/, 'RST'));
  return names.filter((name, index) => name !== names[index - 1]).join(' ');
}
