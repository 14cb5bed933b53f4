// Group 3 rows from libtiff, framed in each way that writers use, and declared in each way.
import {
  chunkingDifference,
  decodeNative,
  decodingDifference,
} from '../../support/bilevel-decoding.js';
import {
  bitAt,
  drawBits,
  libtiffEncode,
  makePage,
  pictureDifference,
} from '../../support/bilevel.js';

const EOL = '000000000001';
const zerosTo = (length) => '0'.repeat(-length & 7);
const toBytes = (bits) =>
  Uint8Array.from((bits + zerosTo(bits.length)).match(/.{8}/g), (byte) => parseInt(byte, 2));

// Each adds a row to the bits so far.
const FRAMINGS = {
  EOLs: (bits, row) => bits + EOL + row,
  'fill and EOLs': (bits, row) => bits + zerosTo(bits.length + 12) + EOL + row,
  'EOLs but the first': (bits, row) => (bits && bits + EOL) + row,
  'fill and EOLs but the first': (bits, row) =>
    (bits && bits + zerosTo(bits.length + 12) + EOL) + row,
  'no EOLs': (bits, row) => bits + row,
  'padding and no EOLs': (bits, row) => bits + zerosTo(bits.length) + row,
};
const DECLARED = [false, true].flatMap((byteAligned) =>
  [undefined, false, true].map((endOfLine) => ({ byteAligned, endOfLine })),
);

// As on a letter, a blank margin comes first.
const text = makePage(1728, 150);
const PAGES = {
  'a small picture': makePage(200, 24),
  'a letter': drawBits(1728, 400, (x, y) => y >= 250 && bitAt(text, x, y - 250) === 1),
};

describe.each(
  Object.keys(PAGES).flatMap((name) => [
    [name, 'mh', 'g3:1d'],
    [name, 'mr', 'g3:2d'],
  ]),
)('%s in %s', (name, scheme, compression) => {
  const page = PAGES[name];
  const { width, height } = page;
  const strip = libtiffEncode(page, '-c', compression);
  const bits = Array.from(strip, (byte) => byte.toString(2).padStart(8, '0')).join('');
  const rows = bits.split(EOL).slice(1);
  const options = (fax) => ({ format: 'fax', fax: { scheme, width, ...fax } });

  test.each(Object.keys(FRAMINGS))('with %s, whatever is declared', async (framing) => {
    const file = toBytes(rows.reduce(FRAMINGS[framing], ''));
    for (const declared of DECLARED) {
      for (const fax of [declared, { ...declared, height }]) {
        expect([fax, decodingDifference(file, page, options(fax))]).toEqual([fax, undefined]);
      }
      expect(await chunkingDifference(file, options(declared), [[1, 300, 7]])).toBeUndefined();
    }
  });

  test.each(['1', '1011001110001111', '110'.repeat(40)])('after the stray bits %s', (stray) => {
    const file = toBytes(stray + bits);
    for (const declared of DECLARED) {
      const image = decodeNative(file, options({ ...declared, height }));
      expect(pictureDifference(image, page)).toBeUndefined();
      expect(image.warnings).toMatchObject([{ pixelsLost: false }]);
    }
  });

  test('with a damaged row, as well as wrongly declared', () => {
    const damaged = rows.with(height - 8, '10000000010000000010');
    const file = toBytes(damaged.reduce(FRAMINGS.EOLs, ''));
    const [right, wrong] = [false, true].map((byteAligned) =>
      decodeNative(file, options({ byteAligned })),
    );
    expect([right.height, right.warnings[0].pixelsLost]).toEqual([height, true]);
    expect(pictureDifference(wrong, right)).toBeUndefined();
  });
});
