// Files with the metadata that cameras write, built byte by byte.
import { cjpeg } from './libjpeg.js';
import { drawPicture, type Picture } from './pictures.js';
import { DISPLAY_P3 } from './profiles.js';

/** Numbers are SHORTs, text is ASCII, and pairs are RATIONALs. The rest is pointed to. */
type Value = number | string | [number, number][] | Uint8Array | { fields: Fields };
type Fields = Record<number, Value>;

const u16 = (value: number) => Buffer.of(value >> 8, value);
const u32 = (value: number) => Buffer.concat([u16(value >>> 16), u16(value)]);

const MAKER_NOTE = 0x927c;
const THUMBNAIL = 0x0201;

function typed(value: Exclude<Value, { fields: Fields }>): [number, number, Uint8Array] {
  if (typeof value === 'number') return [3, 1, u16(value)];
  if (typeof value === 'string') return [2, value.length + 1, Buffer.from(`${value}\0`)];
  if (Array.isArray(value)) return [5, value.length, Buffer.concat(value.flat().map(u32))];
  return [7, value.length, value];
}

/** A big-endian directory that lies at `start`, with its values and then the next directory. */
function directory(fields: Fields, start: number, next?: Fields): Buffer {
  const entries = Object.entries(fields);
  const values: Uint8Array[] = [];
  let end = start + 2 + 12 * entries.length + 4;
  const append = (bytes: Uint8Array) => {
    values.push(bytes, Buffer.alloc(bytes.length % 2));
    return u32((end += bytes.length + (bytes.length % 2)) - bytes.length - (bytes.length % 2));
  };
  const table = entries.map(([key, value]) => {
    const tag = Number(key);
    const field = (type: number, count: number, last: Uint8Array) =>
      Buffer.concat([u16(tag), u16(type), u32(count), last], 12);
    if (typeof value === 'object' && 'fields' in value) {
      const inner = directory(value.fields, end);
      return tag === MAKER_NOTE
        ? field(7, inner.length, append(inner))
        : field(4, 1, append(inner));
    }
    const [type, count, bytes] = typed(value);
    if (tag === THUMBNAIL) return field(4, 1, append(bytes));
    return field(type, count, bytes.length > 4 ? append(bytes) : bytes);
  });
  const link = next ? append(directory(next, end)) : u32(0);
  return Buffer.concat([u16(entries.length), ...table, link, ...values]);
}

const tiff = (fields: Fields, next?: Fields) =>
  Buffer.concat([Buffer.from('MM\0*\0\0\0\x08'), directory(fields, 8, next)]);

export function segment(marker: number, signature: string, payload: Uint8Array | string = '') {
  const body = Buffer.concat([Buffer.from(signature, 'latin1'), Buffer.from(payload)]);
  return Buffer.concat([Buffer.of(0xff, marker), u16(body.length + 2), body]);
}

/** The file with these segments after its SOI. */
export const withSegments = (file: Uint8Array, ...segments: Uint8Array[]) =>
  Buffer.concat([file.subarray(0, 2), ...segments, file.subarray(2)]);

export const xmpPacket = (attributes: string, elements = '') =>
  '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
  '<rdf:Description rdf:about="" xmlns:exif="http://ns.adobe.com/exif/1.0/" ' +
  'xmlns:tiff="http://ns.adobe.com/tiff/1.0/" xmlns:xmp="http://ns.adobe.com/xap/1.0/" ' +
  `${attributes}>${elements}</rdf:Description></rdf:RDF></x:xmpmeta>`;

export const xmpSegment = (attributes: string, elements = '') =>
  segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', xmpPacket(attributes, elements));

/** Bytes that are in a file as long as any of its position is. */
export const POSITION_BYTES = [u32(31415926), Buffer.from('27.1828')];

const GPS: Fields = {
  1: 'N',
  2: [
    [48, 1],
    [51, 1],
    [31415926, 1000000],
  ],
};

export const gpsSegment = () => segment(0xe1, 'Exif\0\0', tiff({ 0x8825: { fields: GPS } }));

/** A smooth picture that no turn leaves alike, at any size. */
export const scene = (width: number, height: number, channels = 3): Picture =>
  drawPicture(width, height, { channels }, (x, y, channel) => {
    const [u, v] = [(x + 0.5) / width, (y + 0.5) / height];
    return [0.1 + 0.8 * u * u, 0.2 + 0.6 * v, 0.5 + 0.4 * Math.sin(5 * u + 3 * v)][channel % 3];
  });

/** The MakerNote is Canon's, whose offsets count from the TIFF header. */
export function phonePhoto({
  width = 320,
  height = 240,
  orientation = 6,
  xmp = ['', ''],
  thumbnail = cjpeg(scene(160, 120)),
} = {}) {
  const exif = tiff(
    {
      0x010f: 'Canon',
      0x0110: 'Canon PowerShot',
      0x0112: orientation,
      0x011a: [[300, 1]],
      0x011b: [[150, 1]],
      0x8769: {
        fields: {
          0x9003: '2024:05:17 14:03:59',
          [MAKER_NOTE]: { fields: { 9: 'The owner of the camera' } },
          0xa002: width,
          0xa003: height,
        },
      },
      0x8825: { fields: GPS },
    },
    { 0x0103: 6, [THUMBNAIL]: thumbnail, 0x0202: thumbnail.length },
  );
  return withSegments(
    cjpeg(scene(width, height), '-quality', 90),
    segment(0xe1, 'Exif\0\0', exif),
    xmpSegment(
      `tiff:Orientation="${orientation}" exif:GPSLatitude = '48,27.1828N' xmp:Rating="4" ${xmp[0]}`,
      `<exif:GPSLongitude>2,27.1828E</exif:GPSLongitude><exif:PixelXDimension>${width}</exif:PixelXDimension>${xmp[1]}`,
    ),
    segment(0xe2, 'ICC_PROFILE\0\x01\x01', DISPLAY_P3),
    segment(0xed, 'Photoshop 3.0\0', '8BIM\x04\x04\0\0\0\0\0\x0a\x1c\x02\x05\0\x05Title'),
    segment(0xec, 'Unknown\0', 'a vendor'),
    segment(0xfe, 'A comment'),
  );
}

/** With a multi-picture index. A `type` of 0x010001 is a preview. */
export function withPictures(main: Uint8Array, pictures: { file: Uint8Array; type?: number }[]) {
  const index = (mainLength: number) => {
    let offset = mainLength - 10; // From the TIFF header, which follows SOI and the signature.
    const entries = pictures.flatMap(({ file: { length }, type = 0 }) => [
      type,
      length,
      (offset += length) - length,
      0,
    ]);
    const list = Buffer.concat([0x030000, mainLength, 0, 0, ...entries].map(u32));
    const bytes = tiff({ 0xb000: Buffer.from('0100'), 0xb001: 0, 0xb002: list });
    // The count is a LONG.
    bytes.set([0, 4, 0, 0, 0, 1, ...u32(pictures.length + 1)], 24);
    return segment(0xe2, 'MPF\0', bytes);
  };
  const indexed = withSegments(main, index(main.length + index(0).length));
  return Buffer.concat([indexed, ...pictures.map(({ file }) => file)]);
}
