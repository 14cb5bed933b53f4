// A copy of a decoded image looks like its source, as sharp shows both, and tells nothing more.
import sharp from 'sharp';
import { decodeSync, encode, encodeSync, probe } from 'stillcodec';
import { exifOf, tagsOf } from '../../support/exif.js';
import { phonePhoto, scene } from '../../support/phone-photo.js';
import { psnr } from '../../support/pictures.js';
import { DISPLAY_P3, systemProfile } from '../../support/profiles.js';
import { expectSame } from '../jpeg/checks.js';

const photo = phonePhoto();
const FINE = { quality: 98, subsampling: '4:4:4' };

async function shown(file) {
  const upright = sharp(file).autoOrient().withIccProfile('srgb');
  const { data, info } = await upright.raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, bitDepth: 8 };
}

async function expectSameLook(copy, source = photo) {
  const [actual, expected] = [await shown(copy), await shown(source)];
  expect(actual.width).toBe(expected.width);
  expect(psnr(actual, expected)).toBeGreaterThan(42);
}

describe.each([
  {},
  { output: 'native' },
  { orient: true },
  { convertTo: 'srgb' },
  { orient: true, convertTo: 'display-p3' },
])('decoded with %j', (options) => {
  const image = structuredClone(decodeSync(photo, options));

  test('the copy has only what it needs', async () => {
    const copy = await encode(image, FINE);
    await expectSameLook(copy);
    const { exif, icc, xmp, iptc, comments } = await probe(copy);
    expect([exif?.length, xmp, iptc, comments]).toEqual([
      options.orient ? undefined : 26,
      undefined,
      undefined,
      [],
    ]);
    expect(icc !== undefined).toBe(options.convertTo !== 'srgb');
  });

  test('nothing is applied twice if the metadata is passed on', async () => {
    const { exif, icc, xmp } = decodeSync(photo).info;
    const copy = encodeSync(image, { ...FINE, exif, icc, xmp });
    await expectSameLook(copy);
    expect(tagsOf(copy)).toMatchObject({
      'GPS:GPSLatitudeRef': 'N',
      'Canon:OwnerName': 'The owner of the camera',
      'XMP-tiff:Orientation': options.orient ? 1 : 6,
      'ExifIFD:ExifImageWidth': image.width,
    });
    expectSame(exif, decodeSync(photo).info.exif);
  });

  test('explicit options win', async () => {
    const icc = systemProfile('LStar-RGB');
    const info = await probe(encodeSync(image, { exif: exifOf(3), icc }));
    expect(info.orientation).toBe(3);
    expectSame(info.icc, icc);
    for (const none of [null, new Uint8Array(0)]) {
      const bare = await probe(encodeSync(image, { exif: none, icc: none }));
      expect([bare.exif, bare.icc]).toEqual([undefined, undefined]);
    }
  });
});

test('planes keep their look', async () => {
  await expectSameLook(encodeSync(decodeSync(photo, { output: 'planes' }), { quality: 98 }));
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'SPIFF takes orientation %i as an entry',
  async (orientation) => {
    const copy = encodeSync(decodeSync(phonePhoto({ orientation })), { container: 'spiff' });
    const upright = decodeSync(copy, { orient: true });
    expect([upright.info.orientation, upright.info.exif]).toEqual([orientation, undefined]);
    const again = encodeSync(upright, { spiff: { entries: upright.info.spiff.entries } });
    expect((await probe(again)).orientation).toBe(1);
  },
);

test("the caller's own pixels get nothing", async () => {
  const { width, height, data } = decodeSync(photo);
  const info = await probe(encodeSync({ width, height, data, look: 'vintage', icc: DISPLAY_P3 }));
  expect([info.exif, info.icc]).toEqual([undefined, undefined]);
});

describe('a profile goes only into a file that it describes', () => {
  const gray = encodeSync(scene(64, 48, 1), { icc: systemProfile('Gray'), quality: 98 });

  test('RGBA from a grey file becomes grey again', async () => {
    await expectSameLook(encodeSync(decodeSync(gray), { quality: 98 }), gray);
  });

  test('unless it has been coloured', async () => {
    const image = decodeSync(gray);
    image.data[0] ^= 0x80;
    expect(await probe(encodeSync(image))).toEqual(
      expect.not.objectContaining({ icc: expect.anything() }),
    );
  });

  test('colour that is made grey, and CMYK that is made RGBA', async () => {
    const inks = encodeSync(scene(16, 16, 4), {
      colorSpace: 'cmyk',
      icc: systemProfile('ghostscript/ps_cmyk'),
    });
    const iccOf = async (...call) => (await probe(encodeSync(...call))).icc;
    expect(await iccOf(decodeSync(photo), { colorSpace: 'gray' })).toBeUndefined();
    expect(await iccOf(decodeSync(inks))).toBeUndefined();
    expect(await iccOf(decodeSync(inks, { output: 'native' }))).toBeDefined();
  });
});
