// The pictures and options that the JBIG encoder takes.
import { createEncoder, encodeSync } from 'stillcodec';
import { decodeNative, decodingDifference } from '../../support/bilevel-decoding.js';
import {
  cropBits,
  drawBits,
  jbgtopbm,
  jbgtopbm85,
  makePage,
  pictureDifference,
} from '../../support/bilevel.js';
import { chunksOf, firstDifference } from '../../support/bytes.js';
import { drawPicture, makePicture } from '../../support/pictures.js';

const encodeJbig = (picture, layers, jbig) => encodeSync(picture, { format: 'jbig', layers, jbig });
const page = makePage(333, 217);

describe('input', () => {
  const ramp = (channels, bitDepth) =>
    drawPicture(256, 3, { channels, bitDepth }, (x, y, channel) => (channel === 3 ? 1 : x / 255));
  const darkerThan = (level) => drawBits(256, 3, (x) => x < level);

  test.each([8, 12])('grey of %i bits keeps every level, or its top bits', (bitDepth) => {
    const gray = makePicture(40, 30, { channels: 1, bitDepth });
    expect(pictureDifference(jbgtopbm(encodeJbig(gray)), gray)).toBeUndefined();
    expect(
      pictureDifference(jbgtopbm(encodeJbig(gray, 1, { grayCode: false }), '-b'), gray),
    ).toBeUndefined();
    const coarse = {
      ...gray,
      bitDepth: 3,
      data: gray.data.map((level) => level >> (bitDepth - 3)),
    };
    expect(pictureDifference(jbgtopbm(encodeJbig(gray, 0, { planes: 3 })), coarse)).toBeUndefined();
  });

  test.each([
    [ramp(4, 8), {}, 128],
    [ramp(3, 16), {}, 128],
    [ramp(1, 8), { planes: 1 }, 128],
    [ramp(1, 8), { profile: 't85' }, 128],
    [ramp(1, 8), { threshold: 0.25 }, 64],
    [
      drawPicture(256, 3, { channels: 4 }, (x, y, channel) => (channel === 3 ? 1 - x / 255 : 0)),
      {},
      128,
    ],
  ])('becomes black and white, case %#', (picture, jbig, level) => {
    expect(
      pictureDifference(jbgtopbm(encodeJbig(picture, 0, jbig)), darkerThan(level)),
    ).toBeUndefined();
  });

  test('padding bits do not count', () => {
    const dirty = {
      width: 3,
      height: 2,
      channels: 1,
      bitDepth: 1,
      data: Uint8Array.of(0x5f, 0xff),
    };
    expect(encodeJbig(dirty, 1)).toEqual(encodeJbig(cropBits(dirty, 3, 2), 1));
  });

  test('one layer streams in a few rows of memory', async () => {
    const tall = makePage(800, 9000);
    const { data, ...shape } = tall;
    const encoder = await createEncoder(shape, { format: 'jbig', limits: { maxMemory: 200000 } });
    const pieces = [...chunksOf(data, 999).map((chunk) => encoder.write(chunk)), encoder.end()];
    expect(firstDifference(Buffer.concat(pieces), encodeJbig(tall))).toBeUndefined();
  });
});

describe('a page of unknown length', () => {
  async function encodeRows(options) {
    const shape = { width: 333, height: 2 ** 32 - 1, bitDepth: 1 };
    const encoder = await createEncoder({ ...shape, ...options.shape }, options.encode);
    return Buffer.concat([encoder.write(page.data), encoder.end()]);
  }

  test.each([0, 2])('ends with NEWLEN, with %i layers', async (layers) => {
    const file = await encodeRows({ encode: { format: 'jbig', layers, earlyEnd: 'shorten' } });
    expect(pictureDifference((layers ? jbgtopbm : jbgtopbm85)(file), page)).toBeUndefined();
    expect(decodingDifference(file, page)).toBeUndefined();
  });

  test('ends with EOFB as a fax', async () => {
    const file = await encodeRows({ encode: { format: 'fax', earlyEnd: 'shorten' } });
    expect(firstDifference(file, encodeSync(page, { format: 'fax' }))).toBeUndefined();
  });

  test('may be broken off with ABORT', async () => {
    const file = await encodeRows({
      shape: { height: 300 },
      encode: { format: 'jbig', earlyEnd: 'abort' },
    });
    expect(() => jbgtopbm(file)).toThrow(/ABORT/);
    const image = decodeNative(file);
    expect(image.warnings).toMatchObject([{ message: expect.stringMatching(/ABORT/) }]);
    expect(pictureDifference(cropBits(image, 333, 210), cropBits(page, 333, 210))).toBeUndefined();
  });

  test('is an error unless it is asked for', async () => {
    await expect(encodeRows({ encode: { format: 'jbig' } })).rejects.toThrow(/data has 9114 bytes/);
  });
});

test.each([
  [{ layers: 1, earlyEnd: 'abort' }, /earlyEnd/],
  [{ quality: 80 }, /quality cannot be used with format: 'jbig'/],
  [{ fax: {} }, /fax cannot be used/],
  [{ format: 'jpeg', layers: 2 }, /layers cannot be used with format: 'jpeg'/],
  [{ container: 'jfif' }, /container/],
  [{ jbig: { stripes: 2 } }, /unknown option jbig.stripes/],
  [{ jbig: { planes: 2 } }, /jbig.planes/],
  [{ jbig: { lastLayer: 1 } }, /jbig.lastLayer/],
  [{ layers: 2, jbig: { firstLayer: 2, lastLayer: 1 } }, /jbig.firstLayer/],
  [{ layers: 1, jbig: { profile: 't85' } }, /layers cannot be used with jbig.profile/],
  [{ jbig: { announcedHeight: 216 } }, /jbig.announcedHeight/],
  [{ layers: 1, jbig: { reuseTable: true } }, /jbig.reuseTable/],
  [{ jbig: { reductionTable: new Uint8Array(512) } }, /4096 bytes/],
  [
    { layers: 1, jbig: { deterministicPrediction: new Uint8Array(1728) } },
    /predicts a wrong pixel/,
  ],
])('refuses %j', (options, message) => {
  expect(() => encodeSync(page, { format: 'jbig', ...options })).toThrow(
    expect.objectContaining({ code: 'argument', message: expect.stringMatching(message) }),
  );
});
