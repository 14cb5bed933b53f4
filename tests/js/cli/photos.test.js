// The command on a phone's photo.
import sharp from 'sharp';
import { decodeSync, probe } from 'stillcodec';
import { tagsOf, withTags } from '../../support/exif.js';
import { cjpeg } from '../../support/libjpeg.js';
import { phonePhoto, scene } from '../../support/phone-photo.js';
import { psnr } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';
import { expectSame } from '../jpeg/checks.js';
import { folder, stillcodec, succeed } from './command.js';

const photo = phonePhoto();
beforeEach(() => folder.write('in.jpg', photo));

describe('encode', () => {
  test('keeps the look, and not the position', async () => {
    const info = await probe(succeed('encode in.jpg -'));
    expect([info.orientation, info.exif.length, info.xmp]).toEqual([6, 26, undefined]);
    expectSame(info.icc, (await probe(photo)).icc);
  });

  test('keeps the rest on request, without a second turn', () => {
    expect(tagsOf(succeed('encode in.jpg - --keep-metadata --orient'))).toMatchObject({
      'IFD0:Orientation': 1,
      'GPS:GPSLatitudeRef': 'N',
      'IPTC:ObjectName': 'Title',
      'XMP-tiff:Orientation': 1,
    });
  });

  test('makes it small, upright and sRGB, as sharp does', async () => {
    const file = succeed('encode in.jpg - --orient --fit 100 --convert-to srgb -q 98');
    const image = decodeSync(file, { output: 'native' });
    expect([image.width, image.height, image.look]).toEqual([
      75,
      100,
      { orientation: 1, converted: false },
    ]);
    const data = await sharp(photo).autoOrient().resize(75).withIccProfile('srgb').raw().toBuffer();
    expect(psnr(image, { data, bitDepth: 8 })).toBeGreaterThan(38);
  });

  test.each([
    ['40x', 40, 30],
    ['x15', 20, 15],
    ['100x30', 40, 30],
  ])('fits PNM to %s', async (box, width, height) => {
    expect(await probe(succeed(`encode - - --fit ${box}`, writePnm(scene(80, 60))))).toMatchObject({
      width,
      height,
    });
  });

  test.each(['0', 'x', '8x8x8', '-5', '1e3'])('refuses --fit %s', (box) => {
    expect(stillcodec(['encode', 'in.jpg', '-', `--fit=${box}`]).stderr).toMatch(
      'must be like 800x600',
    );
  });
});

test('decode writes the profile that its pixels have', async () => {
  for (const [flags, hasProfile] of [
    ['', true],
    ['--convert-to srgb', false],
  ]) {
    succeed(`decode in.jpg out.png --fit 64 ${flags}`);
    expect(await sharp(folder.read('out.png')).metadata()).toMatchObject({ width: 64, hasProfile });
  }
});

describe('transcode', () => {
  test('turns, crops and strips', () => {
    const tags = tagsOf(
      succeed(
        'transcode in.jpg - --orient --flip vertical --region 16,0,50,40 --gray --strip gps,iptc',
      ),
    );
    expect(tags).toMatchObject({
      'File:ImageWidth': 50,
      'File:ColorComponents': 1,
      'IFD0:Make': 'Canon',
    });
    expect(Object.keys(tags).filter((name) => /GPS|IPTC/.test(name))).toEqual([]);
    expect(tagsOf(succeed('transcode in.jpg - --strip'))).not.toHaveProperty(['IFD0:Make']);
  });

  test('names trim, and says what it dropped', () => {
    folder.write('odd.jpg', Buffer.concat([phonePhoto({ height: 100 }), photo]));
    expect(stillcodec('transcode odd.jpg out.jpg --rotate 90')).toMatchObject({
      stderr: expect.stringContaining('With trim'),
    });
    expect(folder.list()).not.toContain('out.jpg');
    expect(stillcodec('transcode odd.jpg out.jpg --rotate 90 --trim')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: odd.jpg: the trailer.* was dropped/),
    });
  });
});

describe('info', () => {
  test('shows the camera, the date and whether there is a position', () => {
    expect(String(succeed('info in.jpg'))).toMatch(
      /Camera +Canon PowerShot\nDate +2024-05-17 14:03:59\nPosition +yes/,
    );
    const stripped = succeed('transcode in.jpg - --strip gps');
    expect(JSON.parse(succeed('info - --json', stripped))).toMatchObject({ hasPosition: false });
  });

  test("a camera's name cannot control the terminal", () => {
    const file = withTags(cjpeg(scene(8, 8)), { Make: 'Acme', Model: Buffer.from('\x1b[2Jé') });
    expect(String(succeed('info -', file))).toContain('Acme \\u001b[2Jé');
  });
});
