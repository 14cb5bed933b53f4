// The size and the scores of each encoder's files, on pictures that the tune was not fitted to.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { encodeSync } from 'stillcodec';
import { cjpeg, djpeg } from '../../tests/support/libjpeg.js';
import type { Picture } from '../../tests/support/pictures.js';
import { butteraugli, ssimulacra } from '../../tests/support/scores.js';
import { mozjpeg } from '../peers/jpeg-encoders.js';
import { corpusFolder, cut, photos, readPhoto } from '../photos.js';
import type { Curve } from './bd-rate.js';
import { ssimulacra2 } from './ssimulacra2.js';

export interface Subject {
  picture: Picture;
  kind: 'photo' | 'graphic';
  /** In 4:2:0 and 4:4:4. It cannot be installed, so the corpus has its figures. */
  jpegli?: Curve[];
}

const QUALITIES = [25, 50, 75, 88, 96];

const ENCODERS = {
  perceptual: (picture: Picture, quality: number) =>
    encodeSync(picture, { tune: 'perceptual', progressive: true, quality }),
  cjpeg: (picture: Picture, quality: number) => cjpeg(picture, '-baseline', '-quality', quality),
  mozjpeg,
};
export type EncoderName = keyof typeof ENCODERS;

export const TUNING_FOLDER = corpusFolder('tuning');

function loadSubjects(): Subject[] {
  if (!TUNING_FOLDER) {
    return photos({ quick: false }).map((photo) => ({
      picture: cut(photo, 512, 512),
      kind: 'photo',
    }));
  }
  type Entry = { file: string } & Record<'jpegli-420' | 'jpegli-444', Curve>;
  const list = JSON.parse(readFileSync(path.join(TUNING_FOLDER, 'jpegli.json'), 'utf8')) as Entry[];
  // The first, third and so on are those that the tune was fitted to.
  return list
    .filter((_, index) => index % 2 === 1)
    .map((entry) => ({
      picture: readPhoto(path.join(TUNING_FOLDER, entry.file)),
      kind: entry.file.startsWith('graphic') ? 'graphic' : 'photo',
      jpegli: [entry['jpegli-420'], entry['jpegli-444']],
    }));
}

let loaded: Subject[] | undefined;
export const subjects = (kind: Subject['kind']) =>
  (loaded ??= loadSubjects()).filter((subject) => subject.kind === kind);

const measured = new Map<Subject, Record<string, Curve | undefined>>();

/** `flags` are for djpeg. */
export async function curveOf(
  subject: Subject,
  name: EncoderName,
  ...flags: string[]
): Promise<Curve> {
  const known = measured.get(subject) ?? {};
  const key = [name, ...flags].join();
  if (known[key]) return known[key];
  const { picture } = subject;
  const curve: Curve = [];
  for (const quality of QUALITIES) {
    const file = await ENCODERS[name](picture, quality);
    const copy = djpeg(file, ...flags);
    curve.push({
      bytes: file.length,
      ssimulacra2: ssimulacra2(picture, copy),
      butteraugli: butteraugli(picture, copy),
      ssimulacra: ssimulacra(picture, copy),
    });
  }
  measured.set(subject, { ...known, [key]: curve });
  return curve;
}
