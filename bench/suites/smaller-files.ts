// What the perceptual tune and the search for scans save, and what they cost.
import { decode, encode, encodeSync, transcode, type EncodeOptions } from 'stillcodec';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { withAlpha } from '../../tests/support/pictures.js';
import type { FigureRow, Row, Settings } from '../harness/rows.js';
import { mozjpeg } from '../peers/jpeg-encoders.js';
import { countPixels, photos } from '../photos.js';
import { logRatio, mean, type Metric } from '../rate/bd-rate.js';
import { curveOf, subjects, TUNING_FOLDER, type Subject } from '../rate/curves.js';

interface Comparison {
  rival: 'jpegli' | 'mozjpeg' | 'cjpeg';
  kind?: Subject['kind'];
  flags?: string[];
  atMost?: number;
}

/** Of a rival with several curves, each picture is held against the one that does best. */
function bytesBeside(
  metric: Metric,
  { rival, kind = 'photo', flags = [], atMost }: Comparison,
): FigureRow {
  const measure = async () => {
    const ratios = [];
    for (const subject of subjects(kind)) {
      const ours = await curveOf(subject, 'perceptual', ...flags);
      const theirs =
        rival === 'jpegli' ? subject.jpegli : [await curveOf(subject, rival, ...flags)];
      const each = (theirs ?? []).flatMap((anchor) => logRatio(ours, anchor, metric) ?? []);
      if (each.length === 0) throw new Error('the curves share no scores');
      ratios.push(Math.max(...each));
    }
    return 100 * Math.exp(mean(ratios));
  };
  const name = [`Perceptual ${kind}s, of ${rival}'s bytes at equal ${metric}`, ...flags].join(', ');
  return { name, unit: '%', atMost, slow: true, measure };
}

const COMPARISONS: Comparison[] = [
  ...(TUNING_FOLDER
    ? ([
        { rival: 'jpegli', atMost: 92 },
        { rival: 'jpegli', kind: 'graphic', atMost: 100 },
      ] as const)
    : []),
  { rival: 'cjpeg' },
  { rival: 'mozjpeg' },
  { rival: 'mozjpeg', flags: ['-nosmooth'] },
];

function smallestScans(quality: number, atMost: number): FigureRow {
  const measure = async (settings: Settings) => {
    const ratios = [];
    for (const photo of photos(settings)) {
      const file = cjpeg(photo, '-quality', quality);
      ratios.push((await transcode(file, { scans: 'smallest' })).length / file.length);
    }
    return 100 * mean(ratios);
  };
  return { name: `Smallest scans, of cjpeg's file at q${quality}`, unit: '%', atMost, measure };
}

/** The middle ninth of each photo stands for a face. */
async function sharpMiddle(settings: Settings): Promise<number> {
  const ratios = [];
  for (const photo of photos(settings)) {
    const [width, height] = [photo.width, photo.height].map((side) => Math.round(side / 3));
    const regions = [{ x: width, y: height, width, height, quality: 85 }];
    const options = { tune: 'perceptual', progressive: true } as const;
    const varied = await encode(photo, { ...options, quality: 40, regions });
    await decode(varied, { strict: true });
    ratios.push(varied.length / (await encode(photo, { ...options, quality: 85 })).length);
  }
  return 100 * mean(ratios);
}

const encodeAll = (settings: Settings, options: EncodeOptions) => {
  const pictures = photos(settings).map(withAlpha);
  return () => pictures.forEach((picture) => encodeSync(picture, { quality: 85, ...options }));
};

export default [
  ...COMPARISONS.flatMap((each) => [
    bytesBeside('SSIMULACRA2', each),
    bytesBeside('butteraugli', each),
  ]),
  bytesBeside('SSIMULACRA', { rival: 'mozjpeg' }),
  {
    name: 'Encode perceptual progressive q85',
    against: 'add-on',
    target: 6,
    prepare: (settings) => {
      const run = async () => {
        for (const photo of photos(settings)) await mozjpeg(photo, 85);
      };
      return {
        pixels: countPixels(photos(settings)),
        ours: encodeAll(settings, { tune: 'perceptual', progressive: true }),
        peers: [{ name: 'mozjpeg in sharp', kind: 'add-on', run }],
      };
    },
  },
  {
    name: 'Encode perceptual with optimized tables',
    against: 'self',
    target: 0.4,
    prepare: (settings) => ({
      pixels: countPixels(photos(settings)),
      ours: encodeAll(settings, { tune: 'perceptual', optimize: true }),
      peers: [{ name: 'baseline encode', kind: 'self', run: encodeAll(settings, {}) }],
    }),
  },
  smallestScans(60, 93.9),
  smallestScans(75, 94.6),
  smallestScans(92, 93.3),
  { name: 'A q85 middle on q40, of q85 throughout', unit: '%', measure: sharpMiddle },
] satisfies Row[];
