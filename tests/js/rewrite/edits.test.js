// The pixels of lossless edits, against jpegtran and against turning the decoded picture.
import { decodeSync, encodeSync, transcode, validate } from 'stillcodec';
import { exifOf } from '../../support/exif.js';
import { cjpeg, djpeg, readByDjpeg, readByJpeg } from '../../support/libjpeg.js';
import { segment, withSegments } from '../../support/phone-photo.js';
import { crop, drawPicture, makePicture } from '../../support/pictures.js';
import { run } from '../../support/programs.js';
import { expectSame } from '../jpeg/checks.js';

// In the order of EXIF's orientations, each with jpegtran's name for it.
const TURNS = [
  [{}, []],
  [{ flip: 'horizontal' }, ['-flip', 'horizontal']],
  [{ rotate: 180 }, ['-rotate', 180]],
  [{ flip: 'vertical' }, ['-flip', 'vertical']],
  [{ rotate: 90, flip: 'horizontal' }, ['-transpose']],
  [{ rotate: 90 }, ['-rotate', 90]],
  [{ rotate: 90, flip: 'vertical' }, ['-transverse']],
  [{ rotate: 270 }, ['-rotate', 270]],
];

async function expectLikeJpegtran(file, options, args) {
  const ours = readByDjpeg(await transcode(file, options));
  const theirs = djpeg(run('jpegtran', args, file));
  expect([ours.width, ours.height, ours.channels]).toEqual([
    theirs.width,
    theirs.height,
    theirs.channels,
  ]);
  expectSame(ours.data, theirs.data);
}

/** Clockwise, and then mirrored. */
function turned(picture, { rotate = 0, flip }) {
  const { width, height, channels, bitDepth, data } = picture;
  const moved = (size, from) =>
    drawPicture(...size, picture, (x, y, c) => {
      const [u, v] = from(x, y);
      return data[(v * width + u) * channels + c] / (2 ** bitDepth - 1);
    });
  if (rotate > 0) {
    const once = moved([height, width], (x, y) => [y, height - 1 - x]);
    return turned(once, { rotate: rotate - 90, flip });
  }
  return moved([width, height], (x, y) => [
    flip === 'horizontal' ? width - 1 - x : x,
    flip === 'vertical' ? height - 1 - y : y,
  ]);
}

describe.each(
  [
    ['-sample', '2x2'],
    ['-sample', '2x1', '-progressive'],
    ['-sample', '1x1', '-arithmetic'],
    ['-sample', '4x1', '-restart', 1],
    ['-sample', '1x2,2x1,1x1'],
    ['-sample', '3x2'],
    ['-sample', '2x2', '-grayscale'],
    ['-rgb'],
  ].map((args) => [args]),
)('cjpeg %j', (args) => {
  const whole = cjpeg(makePicture(192, 96), ...args);
  const ragged = cjpeg(makePicture(203, 149), ...args);

  test.each(TURNS)('%j', async (turn, flags) => {
    await expectLikeJpegtran(whole, turn, ['-perfect', ...flags]);
    await expectLikeJpegtran(ragged, { ...turn, trim: true }, ['-trim', ...flags]);
    const region = { x: 96, y: 96, width: 27, height: 19 };
    const cropping = ['-trim', '-crop', '27x19+96+96', ...flags];
    await expectLikeJpegtran(ragged, { ...turn, trim: true, region }, cropping);
  });
});

test.each(TURNS)('gray with %j', async (turn, flags) => {
  const file = cjpeg(makePicture(203, 153));
  await expectLikeJpegtran(file, { ...turn, gray: true, trim: true }, [
    '-trim',
    '-grayscale',
    ...flags,
  ]);
});

test.each(TURNS.map(([, flags], index) => [index + 1, flags]))(
  'orientation %i',
  async (number, flags) => {
    const file = withSegments(
      cjpeg(makePicture(64, 48)),
      segment(0xe1, 'Exif\0\0', exifOf(number)),
    );
    await expectLikeJpegtran(file, { orient: true }, flags);
    const shown = (bytes) => decodeSync(bytes, { orient: true, output: 'native' });
    for (const [turn] of TURNS) {
      // What a viewer shows makes the turn, whether the orientation is applied first or stays.
      for (const orient of [true, false]) {
        const edited = shown(await transcode(file, { ...turn, orient }));
        expectSame(edited.data, turned(shown(file), turn).data, 4);
        if (orient) expect(edited.info.orientation).toBe(1);
      }
    }
  },
);

describe.each([
  ['lossless', { bitDepth: 16 }, { lossless: true, predictor: 5 }, 0],
  ['lossless with a point transform', { channels: 1 }, { lossless: true, pointTransform: 2 }, 0],
  ['12-bit', { bitDepth: 12 }, { subsampling: '4:4:4' }, 4],
  ['CMYK', { channels: 4 }, { colorSpace: 'cmyk' }, 1],
  [
    'variable quantization',
    { channels: 1 },
    { regions: [{ x: 0, y: 8, width: 16, height: 16, quality: 95 }] },
    1,
  ],
  ['SPIFF', { channels: 1 }, { container: 'spiff' }, 1],
])('%s', (name, shape, coding, tolerance) => {
  const size = coding.lossless ? [37, 29] : [48, 32];
  const file = encodeSync(makePicture(...size, shape), coding);
  const native = (bytes) => decodeSync(bytes, { output: 'native' });

  test.each(TURNS)('%j', async (turn) => {
    const region = coding.lossless
      ? { x: 3, y: 5, width: 20, height: 9 }
      : { x: 8, y: 16, width: 13, height: 9 };
    const edited = await transcode(file, { ...turn, region });
    expectSame(native(edited).data, crop(turned(native(file), turn), region).data, tolerance);
    expect((await validate(edited)).valid).toBe(true);
    if (name === 'lossless') expectSame(readByJpeg(edited).data, native(edited).data);
  });
});

test('a turn and its inverse give the same bytes as no edit', async () => {
  const file = cjpeg(makePicture(96, 64), '-sample', '2x1');
  const back = await transcode(await transcode(file, { rotate: 90 }), { rotate: 270 });
  expectSame(back, await transcode(file));
});

describe('what cannot be exact', () => {
  const picture = makePicture(100, 70);
  const file = cjpeg(picture);
  const region = { x: 20, y: 35, width: 40, height: 30 };

  test.each([
    [file, { rotate: 90 }, /With trim, 100 x 64 of it is kept/],
    [file, { flip: 'horizontal' }, /With trim, 96 x 70 of it is kept/],
    [file, { region }, /nearest that holds it is x 16, y 32, width 44, height 33/],
    [file, { region, rotate: 90, trim: true }, /x 16, y 32/],
    [file, { region: { ...region, x: 112 } }, /outside the picture, which is 100 x 70/],
    [cjpeg(makePicture(10, 40)), { rotate: 180, trim: true }, /less than one block/],
    [cjpeg(picture, '-rgb'), { gray: true }, /needs a YCbCr file/],
    [cjpeg(picture, '-sample', '1x1,2x2,2x2'), { gray: true }, /luma has the full resolution/],
    [encodeSync(picture, { hierarchical: 2 }), { rotate: 90 }, /a hierarchical file cannot/],
    [
      encodeSync(picture, { tiling: { type: 'simple', tileSize: 32 } }),
      { gray: true },
      /a tiled file cannot/,
    ],
    [
      encodeSync(picture, {
        refine: { type: 'component', regions: [{ x: 0, y: 0, width: 32, height: 32 }] },
      }),
      { region: { ...region, x: 0, y: 0 } },
      /component refinement/,
    ],
    [file, { rotate: 45 }, /rotate must be one of/],
    [file, { strip: ['icc'] }, /strip\[0\] must be one of/],
  ])('is refused: %#', async (bytes, options, message) => {
    await expect(transcode(bytes, options)).rejects.toThrow(message);
  });

  test('but a ragged edge that stays where it is needs no trim', async () => {
    await expectLikeJpegtran(file, { rotate: 90, flip: 'horizontal' }, ['-transpose']);
    await expectLikeJpegtran(cjpeg(makePicture(100, 64)), { rotate: 90 }, ['-rotate', 90]);
  });
});
