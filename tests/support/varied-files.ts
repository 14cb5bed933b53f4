// Small files that between them use every feature of each format: seeds for the fuzzers, and
// subjects for the tests of damage.
import { encodeComposite, encodeSync, type EncodeOptions, type SpiffEntry } from 'stillcodec';
import { cjpeg } from './libjpeg.js';
import { phonePhoto, scene, withPictures, withSegments, xmpSegment } from './phone-photo.js';
import { makePicture, type PictureOptions } from './pictures.js';
import { PROCESSES } from './processes.js';
import { aToBProfile, DISPLAY_P3, lutProfile, systemProfile } from './profiles.js';

const picture = (options: PictureOptions = {}) => makePicture(37, 35, options);
const page = makePicture(64, 40, { bitDepth: 1 });
const regions = [{ x: 16, y: 16, width: 16, height: 16 }];
const PYRAMID = { type: 'pyramidal', tileSize: 16 } as const;

/** An orientation of 6. */
export const EXIF = Buffer.from('4d4d002a00000008000101120003000000010006000000000000', 'hex');

const JPEG_VARIANTS: EncodeOptions[] = [
  { restartInterval: 2, exif: EXIF, icc: Buffer.from('\0\0\0\x08icc!'), comments: ['a comment'] },
  { subsampling: '4:1:1' },
  { subsampling: '4:2:2' },
  { colorSpace: 'rgb' },
  { tiling: { type: 'simple', tileSize: 16 } },
  { tiling: PYRAMID },
  { tiling: PYRAMID, hierarchical: 2 },
  { regions: regions.map((region) => ({ ...region, quality: 90 })) },
  { refine: { type: 'hierarchical', regions } },
  { refine: { type: 'component', regions } },
];

export async function jpegFiles(): Promise<Uint8Array[]> {
  const coders: EncodeOptions[] = [{}, { arithmetic: true }, { progressive: true }];
  const tiles = [
    { image: makePicture(9, 9), x: 0, y: 0, scale: 3 },
    { image: picture(), x: 5, y: 7, registration: [0, 1, 2].map((x) => ({ x, y: 1 })) },
  ];
  return [
    ...PROCESSES.map(({ process, bitDepth }) =>
      encodeSync(makePicture(19, 18, { bitDepth, channels: process % 3 ? 3 : 1 }), { process }),
    ),
    ...coders.flatMap((coder) =>
      JPEG_VARIANTS.map((each) => encodeSync(picture(), { quality: 30, ...coder, ...each })),
    ),
    encodeSync(picture(), { quality: 30, refine: { type: 'progressive', regions } }),
    encodeSync(makePicture(16, 16, { channels: 4 }), { colorSpace: 'ycck' }),
    encodeSync(makePicture(20, 18, { channels: 1 }), { lossless: true, tiling: PYRAMID }),
    encodeSync(makePicture(9, 9), { lossless: true, predictor: 5, restartInterval: 9 }),
    await encodeComposite({ width: 50, height: 44, scale: 2, tiles }, { quality: 30 }),
  ];
}

const tiled = (options: EncodeOptions) => encodeSync(picture(), { quality: 10, ...options });

export function tiledFiles(): Uint8Array[] {
  const codings: EncodeOptions[] = [
    {},
    { arithmetic: true, restartInterval: 1 },
    { progressive: true },
    { hierarchical: 2 },
  ];
  return (['jfif', 'spiff'] as const).flatMap((container) => [
    ...codings.map((coding) => tiled({ container, tiling: PYRAMID, ...coding })),
    tiled({ container, tiling: { type: 'simple', tileSize: 16 }, colorSpace: 'gray' }),
    tiled({ container }),
  ]);
}

export const commentedPyramid = (comment: string) =>
  tiled({ container: 'spiff', tiling: PYRAMID, comments: [comment] });

export function jbigFiles(): Uint8Array[] {
  const variants: EncodeOptions['jbig'][] = [
    {},
    { order: 'stripe-layer-plane', highestLayerFirst: true, resetStripes: true },
    { announcedHeight: 1000, template: 'two-line', adaptiveRange: { x: 20, y: 3 } },
    { typicalPrediction: false, deterministicPrediction: false },
  ];
  return [page, makePicture(30, 20, { channels: 1, bitDepth: 3 })].flatMap((image) =>
    [0, 2].flatMap((layers) =>
      variants.map((jbig) =>
        encodeSync(image, {
          format: 'jbig',
          layers,
          jbig: { stripeHeight: 4, ...jbig },
          comments: ['c'],
        }),
      ),
    ),
  );
}

export const FAX_SCHEMES = ['mh', 'mr', 'mmr'] as const;
export const FAX_WIDTH = page.width;

export const faxFiles = () =>
  FAX_SCHEMES.map((scheme) => encodeSync(page, { format: 'fax', fax: { scheme } }));

export function spiffFiles(): Uint8Array[] {
  const entries: SpiffEntry[] = [
    { type: 'orientation', rotation: 90 },
    { type: 'title', text: 'Title' },
    { type: 'copyright', text: '© 東京', indirect: true },
    {
      type: 'thumbnail',
      width: 2,
      height: 2,
      colorSpace: 0,
      compression: 0,
      bitDepth: 1,
      data: Uint8Array.of(128, 64),
    },
    { type: 'time-stamp', time: '2000-01-02T03:04:05.000Z' },
    { type: 'set-reference', numbers: [1, 2, 3] },
  ];
  const container = 'spiff';
  return [
    encodeSync(picture(), {
      quality: 30,
      restartInterval: 3,
      spiff: { entries: [...entries, { type: 'scan-index' }] },
    }),
    encodeSync(picture(), { quality: 30, container, tiling: PYRAMID }),
    encodeSync(makePicture(8, 8), { spiff: { colorSpace: 'cielab' } }),
    encodeSync(makePicture(8, 8), { format: 'raw', spiff: { colorSpace: 'photo-ycc' } }),
    ...[1, 4, 16].map((bitDepth) =>
      encodeSync(makePicture(9, 7, { bitDepth }), { format: 'raw', spiff: { entries } }),
    ),
    encodeSync(page, { format: 'jbig', layers: 1, spiff: { entries } }),
    ...FAX_SCHEMES.map((scheme) => encodeSync(page, { format: 'fax', fax: { scheme }, container })),
  ];
}

/** With every kind of metadata, and with further pictures. */
export function cameraFiles(): Uint8Array[] {
  const photo = phonePhoto({ width: 32, height: 16, thumbnail: cjpeg(scene(8, 8), '-optimize') });
  const gainMap = withSegments(
    cjpeg(scene(16, 8, 1), '-optimize'),
    xmpSegment('hdrgm:GainMapMax="2"'),
  );
  return [photo, withPictures(photo, [{ file: gainMap, type: 0x010001 }, { file: gainMap }])];
}

/** One of each kind, with grids of few points. */
export const profiles = () => [
  DISPLAY_P3,
  systemProfile('Gray-CIE_L'),
  ...['GRAYXYZ ', 'RGB Lab ', 'CMYKLab '].flatMap((spaces) =>
    [1, 2].map((width) => lutProfile(spaces, width, 2)),
  ),
  aToBProfile('RGB XYZ ', [2, 3, 2]),
  aToBProfile('CMYKLab ', [2, 3, 2, 2]),
];
