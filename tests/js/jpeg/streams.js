// Builds JPEG streams byte by byte, and takes apart those of other programs. It shares nothing with
// the codec: the codes are the plainest that T.81 allows, and the transform is its formula.
import { split } from '../../support/segments.js';

export { split };

export const [SOF0, SOF1, SOF2, SOF3, DHT, SOF5, SOF6, SOF7] = [0, 1, 2, 3, 4, 5, 6, 7].map(
  (n) => 0xc0 + n,
);
export const [RST0, SOS, DQT, DNL, DRI, DHP, EXP] = [0xd0, 0xda, 0xdb, 0xdc, 0xdd, 0xde, 0xdf];
export const [APP0, APP1, APP2, APP14, COM] = [0xe0, 0xe1, 0xe2, 0xee, 0xfe];
export const [VER, DTI, DTT, SRF, SRS, DCR, DQS] = [0, 1, 2, 3, 4, 5, 6].map((n) => 0xf0 + n);
export const SOI = [0xff, 0xd8];
export const EOI = [0xff, 0xd9];

/** Joins bytes, strings, buffers and nested arrays of them. */
export function join(...parts) {
  return Buffer.concat(
    parts
      .flat(Infinity)
      .map((part) => (typeof part === 'number' ? Buffer.of(part) : Buffer.from(part))),
  );
}

export const u16 = (value) => [value >> 8, value & 255];
export const u32 = (value) => [...u16(value >>> 16), ...u16(value & 0xffff)];
export const range = (count) => Array.from({ length: count }, (_, index) => index);

export function segment(marker, ...parameters) {
  const body = join(parameters);
  return join(0xff, marker, u16(body.length + 2), body);
}

export const image = (...parts) => join(SOI, parts, EOI);

/** Components are {id, h, v}. */
export function frame(marker, precision, width, height, components = [{ id: 1 }]) {
  const specs = components.map(({ id, h = 1, v = 1 }) => [id, 16 * h + v, 0]);
  return segment(marker, precision, u16(height), u16(width), components.length, specs);
}

export const scan = (ids, ss = 0, se = 63, ah = 0, al = 0) =>
  segment(
    SOS,
    ids.length,
    ids.map((id) => [id, 0]),
    ss,
    se,
    16 * ah + al,
  );

export const ZIGZAG = range(64).sort((a, b) => {
  const diagonal = (i) => (i >> 3) + (i & 7);
  return diagonal(a) - diagonal(b) || (diagonal(a) % 2 ? a - b : b - a);
});

export const quantization = (steps) =>
  segment(
    DQT,
    0,
    ZIGZAG.map((i) => steps[i] ?? steps),
  );

const counts = (length, count) => range(16).map((i) => (i + 1 === length ? count : 0));

/** In these tables each symbol is its own code, of 5 bits for DC and 8 for AC. */
export const plainHuffman = (dcSymbols) =>
  segment(DHT, 0x00, counts(5, dcSymbols), range(dcSymbols), 0x10, counts(8, 255), range(255));
/** With the DC symbols of lossless scans and of T.84, which libjpeg refuses. */
export const PLAIN_HUFFMAN = plainHuffman(24);

export class Bits {
  text = '';

  put(value, length) {
    if (length > 0) this.text += value.toString(2).padStart(length, '0');
    return this;
  }

  /** A symbol for the size of `value`, then its bits (T.81 F.1.2.1). */
  value(value, symbolLength, run = 0) {
    const size = 32 - Math.clz32(Math.abs(value));
    this.put(16 * run + size, symbolLength);
    return size === 16 ? this : this.put(value < 0 ? value + 2 ** size - 1 : value, size);
  }

  /** `block` is in raster order, and its first item is the DC difference. */
  block(block) {
    this.value(block[0] ?? 0, 5);
    let run = 0;
    for (const position of ZIGZAG.slice(1)) {
      if (!block[position]) {
        run++;
        continue;
      }
      for (; run > 15; run -= 16) this.put(0xf0, 8);
      this.value(block[position], 8, run);
      run = 0;
    }
    return run > 0 ? this.put(0, 8) : this;
  }

  /** Padded with ones, and stuffed. */
  bytes() {
    const padded = this.text.padEnd(Math.ceil(this.text.length / 8) * 8, '1');
    const bytes = (padded.match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2));
    return Buffer.from(bytes.flatMap((byte) => (byte === 0xff ? [0xff, 0] : [byte])));
  }
}

export const codedDifferences = (values) =>
  values.reduce((bits, each) => bits.value(each, 5), new Bits()).bytes();
export const codedBlocks = (blocks) =>
  blocks.reduce((bits, each) => bits.block(each), new Bits()).bytes();

/** Predictor 1, for rows of one component. */
export function codedRows(rows, precision = 8) {
  return codedDifferences(
    rows.flatMap((row, y) =>
      row.map(
        (sample, x) =>
          sample - (x > 0 ? row[x - 1] : y > 0 ? rows[y - 1][0] : 2 ** (precision - 1)),
      ),
    ),
  );
}

/** T.81 A.3.3, without rounding or level shift. */
export function exactIdct(block) {
  const basis = (x, u) => Math.cos(((2 * x + 1) * u * Math.PI) / 16) * (u ? 0.5 : Math.SQRT1_2 / 2);
  return range(64).map((i) =>
    range(64).reduce(
      (sum, k) => sum + (block[k] ?? 0) * basis(i & 7, k & 7) * basis(i >> 3, k >> 3),
      0,
    ),
  );
}

/** The file with each part replaced by what `change` returns for it, if anything. */
export const edit = (file, change) =>
  join(split(file).map((part, index) => change(part, index) ?? part.bytes));

export const only = (file, keep) =>
  join(
    split(file)
      .filter(({ marker }) => keep(marker))
      .map(({ bytes }) => bytes),
  );
