// `convertTo` against Little CMS. The files are lossless, so their samples are known exactly.
import sharp from 'sharp';
import { decode, decodeProgressive, decodeSync, encodeSync, openTiled } from 'stillcodec';
import { firstDifference, streamOf } from '../../support/bytes.js';
import { drawPicture, makePicture, seededRandom, withAlpha } from '../../support/pictures.js';
import * as p from '../../support/profiles.js';

// Noise, a quarter of it at the ends of the range, and a row of greys.
function swatches(channels, bitDepth) {
  const random = seededRandom(channels);
  return drawPicture(85, 24, { channels, bitDepth }, (x, y) =>
    y === 0 ? x / 84 : y === 1 ? random() / 16 : random() * 1.3 - 0.15,
  );
}

const CHANNELS = { GRAY: 1, 'RGB ': 3, CMYK: 4 };

// SPIFF has inks the plain way round.
const fileOf = (picture, icc) =>
  encodeSync(picture, {
    lossless: true,
    icc,
    ...(picture.channels === 4 && { colorSpace: 'cmyk', container: 'spiff' }),
  });

function errors(image, expected) {
  const { channels, bitDepth, data } = image;
  const differences = expected.map((level, i) => {
    const sample = data[Math.floor(i / 3) * channels + (channels === 1 ? 0 : i % 3)];
    const top = 2 ** bitDepth - 1;
    return (Math.abs(sample - Math.round((level * top) / 255)) * 255) / top;
  });
  const mean = differences.reduce((sum, each) => sum + each) / differences.length;
  return { mean, most: Math.max(...differences) };
}

const PROFILES = {
  'Display P3': p.DISPLAY_P3,
  'a curve of each kind': p.matrixProfile(
    p.parametric(0, 1.8),
    p.parametric(1, 2.2, 1.1, -0.1),
    p.tabulated(20, (x) => x ** 2.4),
  ),
  'curves that start above 0': p.matrixProfile(
    p.parametric(2, 2.2, 0.98, 0.01, 0.02),
    p.parametric(4, 2.4, 0.94, 0.05, 0.08, 0.04, 0.02, 0.02),
  ),
  'lut8 RGB to Lab': p.lutProfile('RGB Lab ', 1),
  'lut16 RGB to Lab': p.lutProfile('RGB Lab ', 2),
  'lut16 RGB to XYZ': p.lutProfile('RGB XYZ ', 2),
  'lut16 grey to Lab': p.lutProfile('GRAYLab ', 2),
  'lut8 CMYK to Lab': p.lutProfile('CMYKLab ', 1),
  'A to B, RGB to XYZ': p.aToBProfile('RGB XYZ '),
  'A to B, RGB to Lab': p.aToBProfile('RGB Lab '),
  'A to B, CMYK to Lab': p.aToBProfile('CMYKLab '),
  ...Object.fromEntries(
    [
      ...['AdobeRGB1998', 'ProPhotoRGB', 'ECI-RGBv2', 'Rec709', 'SwappedRedAndGreen'].map(
        (name) => `colord/${name}`,
      ),
      ...['rommrgb', 'esrgb', 'scrgb', 'sgray', 'ps_gray', 'default_cmyk', 'ps_cmyk'].map(
        (name) => `ghostscript/${name}`,
      ),
      ...['LStar-RGB', 'CineonLog_M', 'Gray', 'Gray-CIE_L', 'sRGB'],
    ].map((name) => [name, p.systemProfile(name)]),
  ),
};

describe.each(Object.entries(PROFILES))('%s', (_, icc) => {
  const channels = CHANNELS[icc.toString('latin1', 16, 20)];

  test.each([
    [8, 'srgb'],
    [8, 'display-p3'],
    [12, 'srgb'],
    [16, 'srgb'],
  ])('%i bits to %s', (bitDepth, convertTo) => {
    const picture = swatches(channels, bitDepth);
    const expected = p.littleCms(picture, icc, convertTo === 'srgb' ? undefined : p.DISPLAY_P3);
    for (const output of ['rgba', 'native']) {
      const image = decodeSync(fileOf(picture, icc), { convertTo, output });
      expect(image.warnings).toEqual([]);
      expect(image.bitDepth).toBe(output === 'rgba' ? 8 : bitDepth);
      expect(image.channels).toBe(output === 'rgba' ? 4 : Math.min(channels, 3));
      const { mean, most } = errors(image, expected);
      expect(mean).toBeLessThan(channels === 4 && bitDepth === 8 ? 1.2 : 0.15);
      if (channels !== 4) expect(most).toBeLessThanOrEqual(2);
    }
  });
});

describe('whole files, against sharp', () => {
  const { data, ...raw } = makePicture(160, 120);
  const source = () => sharp(data, { raw });

  test.each([
    ['Display P3', () => source().withIccProfile('p3'), 0.3],
    ['CMYK as Adobe writes it', () => source().toColourspace('cmyk').withIccProfile('cmyk'), 2],
  ])('%s', async (_, make, tolerance) => {
    const file = await make().jpeg({ quality: 95, chromaSubsampling: '4:4:4' }).toBuffer();
    const expected = await sharp(file).withIccProfile('srgb').raw().toBuffer();
    expect(errors(decodeSync(file), [...expected]).mean).toBeGreaterThan(3);
    const image = decodeSync(file, { convertTo: 'srgb' });
    expect(errors(image, [...expected]).mean).toBeLessThan(tolerance);
    expect(image.data.filter((_, i) => i % 4 === 3).every((alpha) => alpha === 255)).toBe(true);
  });
});

describe('what needs no conversion', () => {
  const picture = swatches(3, 8);

  test.each(['sRGB', 'colord/sRGB', 'ghostscript/srgb'])('%s leaves every pixel alone', (name) => {
    const image = decodeSync(fileOf(picture, p.systemProfile(name)), { convertTo: 'srgb' });
    expect(firstDifference(image.data, withAlpha(picture).data)).toBeUndefined();
    expect(image.look).toEqual({ orientation: 1, converted: true });
  });

  test('a file with no profile is sRGB', () => {
    const file = fileOf(picture);
    expect(decodeSync(file, { convertTo: 'srgb' }).data).toEqual(decodeSync(file).data);
    const wide = decodeSync(file, { convertTo: 'display-p3', output: 'native' });
    const expected = p.littleCms(picture, p.systemProfile('colord/sRGB'), p.DISPLAY_P3);
    expect(errors(wide, expected).most).toBeLessThan(1.5);
  });

  test('the profile that comes with Display P3 pixels is that of Display P3', () => {
    const { look } = decodeSync(fileOf(picture), { convertTo: 'display-p3' });
    expect(errors(picture, p.littleCms(picture, look.icc, p.DISPLAY_P3)).mean).toBeLessThan(0.01);
  });

  test('inks with no profile become the RGB that plain RGBA has', () => {
    const file = fileOf(swatches(4, 8));
    const plain = decodeSync(file).data.filter((_, i) => i % 4 !== 3);
    const image = decodeSync(file, { convertTo: 'srgb', output: 'native' });
    expect(errors(image, [...plain]).most).toBeLessThan(1.5);
  });
});

test('a grey picture may have an RGB profile', () => {
  const icc = p.systemProfile('colord/ProPhotoRGB');
  const ramp = (channels) => drawPicture(256, 1, { channels }, (x) => x / 255);
  const image = decodeSync(fileOf(ramp(1), icc), { convertTo: 'srgb', output: 'native' });
  expect(errors(image, p.littleCms(ramp(3), icc)).most).toBeLessThan(1.5);
});

describe('a profile that cannot be used', () => {
  const picture = swatches(3, 8);
  const damaged = (icc, offset, text) => Buffer.from(icc).fill(text, offset, offset + text.length);
  const lut = p.lutProfile('RGB Lab ', 2);

  test.each([
    ['no ICC header', Buffer.from('not a profile'.repeat(20))],
    ['tag table is cut short', p.DISPLAY_P3.subarray(0, 150)],
    ['a curve is cut short', p.DISPLAY_P3.subarray(0, -8)],
    ['no gTRC tag', damaged(p.DISPLAY_P3, p.DISPLAY_P3.indexOf('gTRC'), 'none')],
    ['for grey, and the picture is RGB', p.systemProfile('Gray')],
    ['not for grey, RGB or CMYK', damaged(p.DISPLAY_P3, 16, 'HSV ')],
    ['gamma is not positive', p.matrixProfile(p.parametric(0, 0))],
    ['nowhere near white', p.matrixProfile(p.tabulated(2, () => 0))],
    ['lookup table is cut short', damaged(lut, lut.indexOf('mft2') + 10, 'z')],
    ['more than 8388608 bytes', Buffer.concat([p.DISPLAY_P3, Buffer.alloc(2 ** 23)])],
  ])('%s', (cause, icc) => {
    const file = fileOf(picture, icc);
    const image = decodeSync(file, { convertTo: 'srgb' });
    expect(image.data).toEqual(decodeSync(file).data);
    expect(image.look.converted).toBe(false);
    expect(image.warnings).toMatchObject([{ message: expect.stringContaining(cause) }]);
    expect(() => decodeSync(file, { convertTo: 'srgb', strict: true })).toThrow(cause);
  });

  test('one that comes after the scan', () => {
    const [early, plain] = [fileOf(picture, p.DISPLAY_P3), fileOf(picture)].map(Buffer.from);
    const start = early.indexOf('ICC_PROFILE') - 4;
    const segment = early.subarray(start, start + early.length - plain.length);
    const file = Buffer.concat([plain.subarray(0, -2), segment, plain.subarray(-2)]);
    const { warnings, look } = decodeSync(file, { convertTo: 'srgb' });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('after the first scan') }]);
    expect(look).toMatchObject({ converted: false, icc: new Uint8Array(p.DISPLAY_P3) });
  });
});

describe('every way to decode gives the same colours', () => {
  const picture = makePicture(150, 100);
  const options = { convertTo: 'srgb' };
  const convertedLater = (file) =>
    decodeSync(fileOf(decodeSync(file, { output: 'native' }), p.DISPLAY_P3), options).data;

  test.each([
    {},
    { progressive: true },
    { hierarchical: 2 },
    { tiling: { type: 'simple', tileSize: 32 } },
  ])('in chunks: %j', async (coding) => {
    const file = encodeSync(picture, { ...coding, icc: p.DISPLAY_P3 });
    const updates = [];
    for await (const update of decodeProgressive(streamOf(file, 97), options)) updates.push(update);
    expect(updates.length).toBeGreaterThan(2);
    expect(updates.at(-1).image.data).toEqual(convertedLater(file));
  });

  test('a region of a tiled file', async () => {
    const file = encodeSync(picture, {
      tiling: { type: 'simple', tileSize: 32 },
      icc: p.DISPLAY_P3,
    });
    const region = { x: 40, y: 20, width: 70, height: 50 };
    const part = await (await openTiled(file)).readRegion(region, options);
    expect(part.data).toEqual((await decode(file, { ...options, region })).data);
    expect(part.data).not.toEqual((await decode(file, { region })).data);
    expect(part.look).toEqual({ orientation: 1, converted: true });
  });

  test('a profile that is given beside the file', () => {
    const file = encodeSync(picture, { icc: p.systemProfile('LStar-RGB') });
    expect(decodeSync(file, { ...options, icc: p.DISPLAY_P3 }).data).toEqual(convertedLater(file));
  });

  test('but planes have no colours', () => {
    expect(() => decodeSync(fileOf(picture), { ...options, output: 'planes' })).toThrow(
      "convertTo cannot be used with output 'planes'",
    );
  });
});
