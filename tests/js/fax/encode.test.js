// The fax encoder against libtiff and netpbm.
import { encodeSync } from 'stillcodec';
import { decodingDifference } from '../../support/bilevel-decoding.js';
import {
  drawBits,
  libtiffDecode,
  libtiffEncode,
  makePage,
  pictureDifference,
} from '../../support/bilevel.js';
import { firstDifference } from '../../support/bytes.js';
import { drawPicture, makeNoise } from '../../support/pictures.js';
import { readPnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';

const encodeFax = (picture, fax) => encodeSync(picture, { format: 'fax', fax });
const page = makePage(333, 120);
const pictures = [
  ...[1, 8, 63, 64, 1728].map((width) => makePage(width, 80, width)),
  makeNoise(200, 50, { bitDepth: 1 }),
  drawBits(129, 9, (x, y) => y % 3 !== 2 && (x + y) % 2),
  drawBits(9001, 40, (x, y) => x >= y * 230 !== (y % 3 === 0)),
  drawBits(2624, 42, (x, y) => x < y * 64 !== (y % 2 === 0)),
  drawBits(2624, 42, (x, y) => x < y * 64 === (y % 2 === 0)),
  drawBits(128, 64, (x, y) => x >= y && x < 2 * y),
];

test.each([
  ['g3:1d', { scheme: 'mh', endOfBlock: false }],
  ['g3:1d:fill', { scheme: 'mh', endOfBlock: false, byteAligned: true }],
  ['g3:2d', { scheme: 'mr', endOfBlock: false, k: 2 }],
  ['g3:2d:fill', { scheme: 'mr', endOfBlock: false, k: 2, byteAligned: true }],
  ['g4', { scheme: 'mmr' }],
  ['g4', { lsbFirst: true }],
])('writes the bytes of libtiff with %s for %j', (compression, fax) => {
  for (const picture of pictures) {
    const theirs = libtiffEncode(
      picture,
      '-c',
      compression,
      '-f',
      fax.lsbFirst ? 'lsb2msb' : 'msb2lsb',
    );
    expect(firstDifference(encodeFax(picture, fax), theirs)).toBeUndefined();
  }
});

test.each([
  [{ scheme: 'mh', endOfLine: false, endOfBlock: false, byteAligned: true }, { 259: 2 }],
  [{ scheme: 'mh' }, { 259: 3 }],
  [{ scheme: 'mr' }, { 259: 3, 292: 1 }],
  [
    { scheme: 'mr', k: 1000 },
    { 259: 3, 292: 1 },
  ],
  [{ endOfBlock: false }, { 259: 4 }],
])('libtiff reads %j', (fax, tags) => {
  expect(pictureDifference(libtiffDecode(encodeFax(page, fax), page, tags), page)).toBeUndefined();
});

test('g3topbm finds the end of the page', () => {
  const read = readPnm(run('g3topbm', ['-stop_error'], encodeFax(page, { scheme: 'mh' })));
  expect(pictureDifference(read, page)).toBeUndefined();
});

test.each(['mh', 'mr', 'mmr'])('every framing of %s decodes with the same options', (scheme) => {
  const keys = ['endOfLine', 'byteAligned', 'lsbFirst', 'inverted'];
  for (let bits = 0; bits < 32; bits++) {
    const framing = {
      scheme,
      ...Object.fromEntries(keys.map((key, i) => [key, (bits >> i) % 2 === 1])),
    };
    for (const picture of [page, ...pictures.slice(-5)]) {
      const file = encodeFax(picture, { ...framing, endOfBlock: bits < 16 });
      for (const endOfLine of [framing.endOfLine, undefined]) {
        const fax = { ...framing, endOfLine, width: picture.width };
        expect([fax, decodingDifference(file, picture, { format: 'fax', fax })]).toEqual([
          fax,
          undefined,
        ]);
      }
    }
  }
});

test.each([1, 4])('%i channels of 8 bits become black and white', (channels) => {
  const ramp = drawPicture(256, 2, { channels }, (x, y, channel) => (channel === 3 ? 1 : x / 255));
  expect(encodeFax(ramp)).toEqual(encodeFax(drawBits(256, 2, (x) => x < 128)));
  expect(encodeFax(ramp, { threshold: 0.75, inverted: true })).toEqual(
    encodeFax(drawBits(256, 2, (x) => x >= 192)),
  );
});

test.each([
  [{ fax: { scheme: 'g4' } }, /fax.scheme must be/],
  [{ fax: { k: 2 } }, /fax.k/],
  [{ layers: 1 }, /layers cannot be used/],
  [{ comments: ['a'] }, /comments cannot be used/],
  [{ colorSpace: 'cmyk' }, /colorSpace cannot be used/],
])('refuses %j', (options, message) => {
  expect(() => encodeSync(page, { format: 'fax', ...options })).toThrow(
    expect.objectContaining({ code: 'argument', message: expect.stringMatching(message) }),
  );
});
