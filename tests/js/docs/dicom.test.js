// The manual's DICOM recipe, on files that DCMTK compressed and on files whose tag is wrong.
import { firstDifference } from '../../support/bytes.js';
import { dcmcjpeg, wrapInDicom } from '../../support/dicom.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture, psnr } from '../../support/pictures.js';
import { Project } from '../package/project.js';
import { PAGES } from './blocks.js';

const { code } = PAGES.flatMap(([, blocks]) => blocks).find((block) =>
  block.code.includes('dicom-parser'),
);
const project = new Project();
beforeAll(() => {
  project.installTarball();
  project.link('dicom-parser');
});
afterAll(() => project.remove());

function frameOf(file, frame = 0) {
  project.write({ 'ct.dcm': file });
  const source = code
    .replace("')), 0);", `')), ${frame});`)
    .replace(/console.log.*/, 'console.log(JSON.stringify([...data]));');
  return JSON.parse(project.script(source));
}

const size = { width: 40, height: 30 };
const colour = makePicture(40, 30);

test.each([
  [16, []],
  [12, []],
  [12, ['+el', '+sv', '6', '--offset-table-empty', '--fragment-size', '1']],
])('each frame of a signed CT of %i bits, compressed with %j', (stored, flags) => {
  const samples = Int16Array.from({ length: 3 * 1200 }, (_, index) => ((index * 37) % 4000) - 2000);
  const file = dcmcjpeg(
    samples,
    { ...size, frames: 3, bits: [16, stored], isSigned: true },
    ...flags,
  );
  for (const frame of [0, 2]) {
    expect(frameOf(file, frame)).toEqual([...samples.subarray(1200 * frame, 1200 * (frame + 1))]);
  }
});

test.each([
  [[], 99],
  [['+eb', '+q', '95'], 30],
  [['+eb', '+q', '95', '+cr'], 30],
  [['+eb', '+q', '95', '+s4'], 30],
])('colour, compressed with %j', (flags, least) => {
  const file = dcmcjpeg(colour.data, { ...size, photometric: 'RGB', bits: [8, 8] }, ...flags);
  expect(psnr({ ...colour, data: frameOf(file) }, colour)).toBeGreaterThan(least);
});

const withoutFirstSegment = (file) =>
  Buffer.concat([file.subarray(0, 2), file.subarray(4 + file.readUInt16BE(4))]);
const [full, subsampled, rgb] = [['-sample', '1x1'], [], ['-rgb']].map((flags) =>
  cjpeg(colour, ...flags),
);
const numbered = Buffer.from(
  withoutFirstSegment(rgb)
    .toString('latin1')
    .replace(/R(.{1,2})G(.{1,2})B/gs, '\x01$1\x02$2\x03'),
  'latin1',
);

test.each([
  ['JFIF', 'RGB', full, full],
  ['subsampling', 'RGB', withoutFirstSegment(subsampled), subsampled],
  ['an Adobe segment', 'YBR_FULL', rgb, rgb],
  ['nothing to go by', 'RGB', numbered, rgb],
  ['nothing to go by', 'YBR_FULL', withoutFirstSegment(full), full],
])('a stream with %s and the tag %s has its true colours', (_, photometric, jpeg, truth) => {
  const file = wrapInDicom(jpeg, { ...size, photometric, bits: [8, 8] }, '1.2.840.10008.1.2.4.50');
  expect(firstDifference(frameOf(file), djpeg(truth).data)).toBeUndefined();
});
