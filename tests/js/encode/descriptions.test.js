// XMP and IPTC, written by ExifTool and read by it.
import { createHash } from 'node:crypto';
import { decodeSync, encodeSync, probe } from 'stillcodec';
import { tagsOf, withTags } from '../../support/exif.js';
import { cjpeg } from '../../support/libjpeg.js';
import { xmpPacket } from '../../support/phone-photo.js';
import { makePicture } from '../../support/pictures.js';
import { segmentsOf, split } from '../../support/segments.js';
import { expectSame } from '../jpeg/checks.js';

const picture = makePicture(16, 16);
const LONG = Array.from({ length: 30000 }, (_, index) => index).join(' ');
const textOf = (bytes) => Buffer.from(bytes).toString();

describe.each([
  ['one segment', 'Short'],
  ['extended XMP', LONG],
])('%s', (_, description) => {
  const tags = { 'XMP-xmp:Rating': 3, 'IPTC:Keywords': 'odd' };
  const file = withTags(cjpeg(picture), {
    ...tags,
    'XMP-dc:Description': Buffer.from(description),
  });

  test('is read as one packet', async () => {
    const { xmp, iptc } = await probe(file);
    const read = { 'XMP-xmp:Rating': 3, 'XMP-dc:Description': description };
    expect(tagsOf(xmp)).toMatchObject(read);
    expect(textOf(iptc).startsWith('\x1c\x02\x19\0\x03odd')).toBe(true);
  });

  test('is written again', () => {
    const { xmp, iptc } = decodeSync(file).info;
    const copy = encodeSync(picture, { xmp, iptc });
    const read = tagsOf(copy);
    expect(read).toMatchObject({ ...tags, 'XMP-dc:Description': description });
    expect(read['ExifTool:Warning']).toBeUndefined();
    // A reader that knows no extensions still finds what it found before.
    expect(
      segmentsOf(copy)
        .find(({ name }) => name === 'APP1')
        .data.includes('Rating'),
    ).toBe(true);
  });
});

describe('a long packet of the caller', () => {
  const packetOf = (length) =>
    Buffer.from(xmpPacket(`xmp:Label="${'x'.repeat(length - xmpPacket('xmp:Label=""').length)}"`));

  // Around the room in a segment, and around the padding of MD5.
  test.each([65504, 65505, 65536 + 55, 65536 + 56, 200000])('of %i bytes', async (length) => {
    const xmp = packetOf(length);
    const file = encodeSync(picture, { xmp });
    expectSame((await probe(file)).xmp, xmp);
    const digest = createHash('md5').update(xmp).digest('hex').toUpperCase();
    expect(tagsOf(file)['XMP-xmpNote:HasExtendedXMP']).toBe(length > 65504 ? digest : undefined);
    expect(tagsOf(file)['XMP-xmp:Label'].length).toBeGreaterThan(65000);
  });

  const xmp = packetOf(200000);
  const [soi, jfif, standard, ...rest] = split(encodeSync(picture, { xmp })).map(
    ({ bytes }) => bytes,
  );

  test('may have its parts in any order', async () => {
    const shuffled = [soi, jfif, rest[2], rest[0], standard, rest[3], rest[1], ...rest.slice(4)];
    expectSame((await probe(Buffer.concat(shuffled))).xmp, xmp);
  });

  test('gives its standard part alone if one is missing', async () => {
    const info = await probe(Buffer.concat([soi, jfif, standard, ...rest.slice(1)]));
    expect(textOf(info.xmp)).toMatch(/^<x:xmpmeta.*HasExtendedXMP.*xmpmeta>$/);
  });

  test('is left out, with a warning, if it is over the limit', () => {
    const { info, warnings } = decodeSync(encodeSync(picture, { xmp }), {
      limits: { maxMetadata: 1e5 },
    });
    expect(info.xmp).toBeUndefined();
    expect(warnings).toMatchObject([
      { message: expect.stringContaining('maxMetadata'), pixelsLost: false },
    ]);
  });
});

test('IPTC may be longer than a segment, or come in its Photoshop resource', async () => {
  const record = Buffer.from(`\x1c\x02\x19\0\x3c${'k'.repeat(60)}`);
  const iptc = Buffer.concat(Array(1100).fill(record));
  const file = encodeSync(picture, { iptc });
  expect(tagsOf(file)['IPTC:Keywords'].length).toBe(1100);
  expectSame((await probe(file)).iptc, iptc);
  const { data } = segmentsOf(encodeSync(picture, { iptc: record })).find(
    ({ name }) => name === 'APP13',
  );
  expectSame((await probe(encodeSync(picture, { iptc: data }))).iptc, record);
});

test('JBIG has no place for them', () => {
  const page = makePicture(8, 8, { bitDepth: 1 });
  expect(() => encodeSync(page, { format: 'jbig', xmp: new Uint8Array(9) })).toThrow(
    'xmp cannot be used',
  );
});
