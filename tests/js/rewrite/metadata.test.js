// What edits and `strip` do to metadata and to further pictures, as ExifTool reads the result.
import { decodeSync, encodeSync, probe, transcode } from 'stillcodec';
import { bytesOfTag, tagsOf, withTags } from '../../support/exif.js';
import { cjpeg, djpeg, readByDjpeg } from '../../support/libjpeg.js';
import * as p from '../../support/phone-photo.js';
import { makePicture, psnr } from '../../support/pictures.js';
import { run } from '../../support/programs.js';
import { segmentsOf } from '../../support/segments.js';
import { expectSame } from '../jpeg/checks.js';

const photo = p.phonePhoto();
const holdsPosition = (file) => p.POSITION_BYTES.some((bytes) => Buffer.from(file).includes(bytes));
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);
const OWNER = { 'Canon:OwnerName': 'The owner of the camera' };

function expectTrueThumbnail(file, size) {
  const thumbnail = readByDjpeg(bytesOfTag(file, 'ThumbnailImage'));
  expect([thumbnail.width, thumbnail.height]).toEqual(size);
  const fit = { width: size[0], height: size[1] };
  expect(psnr(thumbnail, decodeSync(file, { output: 'native', fit }))).toBeGreaterThan(35);
}

test('the photo of these tests has what they look for', () => {
  expect(tagsOf(photo)).toMatchObject({
    ...OWNER,
    'GPS:GPSLatitude': expect.closeTo(48.8587, 3),
    'XMP-exif:GPSLongitude': expect.closeTo(2.453, 3),
    'IPTC:ObjectName': 'Title',
  });
  expectTrueThumbnail(photo, [160, 120]);
});

describe('the metadata stays true', () => {
  test('after orient', async () => {
    const file = await transcode(photo, { orient: true });
    const tags = tagsOf(file);
    expect(tags).toMatchObject({
      ...OWNER,
      'IFD0:Orientation': 1,
      'IFD0:XResolution': 150,
      'IFD0:YResolution': 300,
      'ExifIFD:ExifImageWidth': 240,
      'ExifIFD:ExifImageHeight': 320,
      'XMP-tiff:Orientation': 1,
      'XMP-exif:ExifImageWidth': 240,
      'GPS:GPSLatitudeRef': 'N',
      'IPTC:ObjectName': 'Title',
      'File:Comment': 'A comment',
    });
    expect([tags['ExifTool:Warning'], file.warnings]).toEqual([undefined, []]);
    expectTrueThumbnail(file, [120, 160]);
  });

  test('after a crop, whose thumbnail must not show the rest', async () => {
    const file = await transcode(photo, { region: { x: 64, y: 32, width: 200, height: 100 } });
    expect(tagsOf(file)).toMatchObject({
      ...OWNER,
      'IFD0:Orientation': 6,
      'ExifIFD:ExifImageWidth': 200,
    });
    expectTrueThumbnail(file, [160, 80]);
    const old = bytesOfTag(photo, 'ThumbnailImage');
    expect(Buffer.from(file).includes(old.subarray(-40, -2))).toBe(false);
  });

  test('after gray, which no RGB profile describes', async () => {
    const file = await transcode(photo, { gray: true });
    expect((await probe(file)).icc).toBeUndefined();
    expectTrueThumbnail(file, [160, 120]);
  });

  test('a thumbnail that cannot be read is dropped, with a word', async () => {
    const broken = Buffer.from(photo);
    broken.fill(0, broken.indexOf(Buffer.of(0xff, 0xd8), 2) + 2, broken.indexOf('http') - 4);
    const file = await transcode(broken, { rotate: 180 });
    expect(tagsOf(file)).not.toHaveProperty(['IFD1:ThumbnailImage']);
    expect(messagesOf(file)).toEqual([expect.stringContaining('EXIF thumbnail was dropped')]);
  });

  test('in SPIFF', async () => {
    const entries = [
      { type: 'orientation', rotation: 90 },
      { type: 'title', text: 'Kept' },
    ];
    const source = encodeSync(makePicture(64, 48), {
      spiff: { entries },
      resolution: { x: 200, y: 100 },
    });
    const info = await probe(await transcode(source, { orient: true, gray: true }));
    expect(info).toMatchObject({
      width: 48,
      orientation: 1,
      colorSpace: 'gray',
      resolution: { x: 100, y: 200 },
    });
    expect(info.spiff.entries[1].text).toBe('Kept');
    const bare = await probe(await transcode(source, { strip: true }));
    expect([bare.orientation, bare.spiff.entries.length]).toEqual([6, 1]);
  });
});

describe('strip', () => {
  const MARKS = {
    gps: 'GPS:GPSLatitude',
    exif: 'IFD0:Model',
    xmp: 'XMP-xmp:Rating',
    iptc: 'IPTC:ObjectName',
    comments: 'File:Comment',
    thumbnails: 'IFD1:ThumbnailImage',
  };

  test.each(Object.keys(MARKS))('%s takes that, and leaves the rest', async (name) => {
    const file = await transcode(photo, { strip: [name] });
    const tags = tagsOf(file);
    const gone = Object.keys(MARKS).filter((each) => !(MARKS[each] in tags));
    expect(gone).toEqual(name === 'exif' ? ['gps', 'exif', 'thumbnails'] : [name]);
    expect(tags).toMatchObject({ 'IFD0:Orientation': 6, ...(name !== 'exif' && OWNER) });
    expect([tags['ExifTool:Warning'], file.warnings]).toEqual([undefined, []]);
    expectSame(readByDjpeg(file).data, djpeg(photo).data);
  });

  test('true leaves the orientation and the profile', async () => {
    const file = await transcode(Buffer.concat([photo, Buffer.from('more')]), { strip: true });
    const extras = segmentsOf(file).filter(({ marker }) => marker >= 0xe0);
    expect(extras.map(({ name }) => name)).toEqual(['APP1', 'APP2', 'APP0']);
    expect(extras[0].data.length).toBe(32);
    expect([(await probe(file)).orientation, file.at(-1)]).toEqual([6, 0xd9]);
  });

  test.each([
    ['EXIF and XMP', photo],
    [
      'a second picture',
      p.withPictures(photo, [{ file: p.withSegments(cjpeg(p.scene(32, 32)), p.gpsSegment()) }]),
    ],
    ['a picture that no index lists', Buffer.concat([photo, photo])],
    ['a second EXIF segment', p.withSegments(photo, p.gpsSegment())],
    [
      'EXIF after the scan',
      Buffer.concat([photo.subarray(0, -2), p.gpsSegment(), photo.subarray(-2)]),
    ],
    [
      'the thumbnail',
      withTags(photo, { ThumbnailImage: p.withSegments(cjpeg(p.scene(160, 120)), p.gpsSegment()) }),
    ],
    [
      'extended XMP',
      encodeSync(p.scene(16, 16), {
        xmp: Buffer.from(
          p.xmpPacket(`xmp:Label="${'x'.repeat(70000)}" exif:GPSLatitude="27.1828"`),
        ),
      }),
    ],
    [
      'EXIF with a broken header',
      p.withSegments(cjpeg(p.scene(16, 16)), p.gpsSegment().fill(0, 10, 12)),
    ],
    [
      'an unknown segment',
      p.withSegments(photo, p.segment(0xeb, 'JP', '"exif:GPSLatitude":"27.1828"')),
    ],
  ])('gps removes the bytes from %s', async (_, source) => {
    expect(holdsPosition(source)).toBe(true);
    const file = await transcode(source, { strip: ['gps'] });
    expect(holdsPosition(file)).toBe(false);
    expect(Object.keys(tagsOf(file)).filter((name) => name.includes('GPS'))).toEqual([]);
  });

  test.each([{ hierarchical: 2 }, { tiling: { type: 'simple', tileSize: 32 } }])(
    'works on %j',
    async (coding) => {
      const source = encodeSync(makePicture(64, 48), { ...coding, comments: ['Gone'] });
      const image = decodeSync(await transcode(source, { strip: true, orient: true }));
      expect(image.info.comments).toEqual([]);
      expectSame(image.data, decodeSync(source).data);
    },
  );
});

describe('further pictures', () => {
  const HDR = 'xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0"';
  const gainMap = (width, height) =>
    p.withSegments(cjpeg(p.scene(width, height, 1)), p.xmpSegment(`${HDR} hdrgm:GainMapMax="2"`));
  const preview = { file: cjpeg(p.scene(64, 48)), type: 0x010001 };

  function hdrPhoto(map, ...before) {
    const directory =
      '<Container:Directory xmlns:Container="http://ns.google.com/photos/1.0/container/" xmlns:Item="http://ns.google.com/photos/1.0/container/item/">' +
      `<rdf:Seq><rdf:li><Container:Item Item:Length="${map.length}"/></rdf:li></rdf:Seq></Container:Directory>`;
    return p.withPictures(p.phonePhoto({ xmp: [HDR, directory] }), [...before, { file: map }]);
  }

  test.each([
    [{ orient: true }, ['-rotate', 90]],
    [{ region: { x: 32, y: 64, width: 100, height: 50 } }, ['-crop', '50x25+16+32']],
  ])('a gain map gets the edit %j', async (options, flags) => {
    const map = gainMap(160, 120);
    const file = await transcode(hdrPhoto(map), options);
    const edited = bytesOfTag(file, 'MPImage2');
    expectSame(readByDjpeg(edited).data, djpeg(run('jpegtran', flags, map)).data);
    expect(edited.includes('GainMapMax')).toBe(true);
    expect(Buffer.from(file).includes(`Item:Length="${edited.length}"`)).toBe(true);
    expect(file.warnings).toEqual([]);
  });

  test.each([
    [gainMap(80, 60), { orient: true }, 'cannot be given the same edit'],
    [gainMap(160, 120), { strip: ['xmp'] }, 'without its XMP'],
    [gainMap(160, 120), { strip: true }, 'part of the trailer'],
  ])('or is dropped with all that announces it: %#', async (map, options, reason) => {
    const file = await transcode(hdrPhoto(map), options);
    expect(messagesOf(file)).toEqual([
      expect.stringMatching(`HDR gain map was dropped.*${reason}`),
    ]);
    for (const mark of ['MPF', 'hdrgm:', 'Container:']) {
      expect(Buffer.from(file).includes(mark)).toBe(false);
    }
    expect(bytesOfTag(file, 'Warning').length).toBe(0);
  });

  test('a preview goes with the thumbnails, and the index closes up', async () => {
    const map = gainMap(160, 120);
    const file = await transcode(hdrPhoto(map, preview), { strip: ['thumbnails'] });
    expect(tagsOf(file)['MPF0:NumberOfImages']).toBe(2);
    expectSame(bytesOfTag(file, 'MPImage2'), map);
  });

  test('a video stays, unless the picture is turned', async () => {
    const source = Buffer.concat([p.withPictures(photo, [preview]), Buffer.from('ftypmp42')]);
    const stripped = await transcode(source, { strip: ['comments'] });
    expect(Buffer.from(stripped).toString('latin1').endsWith('ftypmp42')).toBe(true);
    const turned = await transcode(source, { orient: true });
    expect(messagesOf(turned)).toEqual([expect.stringContaining('the trailer')]);
    expect(readByDjpeg(bytesOfTag(turned, 'PreviewImage')).width).toBe(48);
  });
});
