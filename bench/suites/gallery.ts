// A page of 120 thumbnails in Chromium, as <still-image> and as <img>.
// Each load is in a new page, so ours includes starting the workers and compiling the decoder.
import { cjpeg } from '../../tests/support/libjpeg.js';
import { inPage, openPage, peakMemoryOf, publish } from '../harness/chromium.js';
import type { FigureRow } from '../harness/rows.js';
import { once } from '../peers/load.js';
import { cut, photos } from '../photos.js';

const COUNT = 120;
const ROUNDS = 7;
// It holds them all, as <img> decodes only what is on the screen.
const VIEWPORT = { width: 1920, height: 1800 };

const sources = once(async () => {
  const files = photos({ quick: false }).map((photo, index) =>
    publish(`gallery${index}.jpg`, cjpeg(cut(photo, 1600, 960), '-quality', '85', '-progressive')),
  );
  const names = await Promise.all(files);
  return Array.from({ length: COUNT }, (_, index) => `${names[index % names.length]}?${index}`);
});

async function load(tag: 'still-image' | 'img', hidden: boolean) {
  const show = async () => inPage('showGallery', tag, await sources(), hidden);
  await sources();
  await openPage(VIEWPORT);
  const bytes = await peakMemoryOf(show);
  await openPage(VIEWPORT);
  return { bytes, ...(await show()) };
}

type Load = Awaited<ReturnType<typeof load>>;

function median(loads: Load[], figure: keyof Load): number {
  return loads.map((each) => each[figure]).sort((a, b) => a - b)[loads.length >> 1];
}

function rowsOf(name: string, hidden: boolean): FigureRow[] {
  const loads = once(async () => {
    const [ours, theirs]: Load[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(await load('still-image', hidden));
      theirs.push(await load('img', hidden));
    }
    return { ours, theirs };
  });
  const own = (figure: keyof Load, unit: number) => async () =>
    median((await loads()).ours, figure) / unit;
  const ratio = (figure: keyof Load) => async () =>
    (await own(figure, 1)()) / median((await loads()).theirs, figure);
  // A hidden <img> is never decoded, so it sets no target.
  const target = (atMost: number) => (hidden ? undefined : atMost);
  const rows: FigureRow[] = [
    { name: 'time', unit: 'ms', measure: own('milliseconds', 1) },
    { name: 'time', unit: '× <img>', measure: ratio('milliseconds'), atMost: target(1.2) },
    { name: 'peak memory', unit: 'MB', measure: own('bytes', 1e6) },
    { name: 'peak memory', unit: '× <img>', measure: ratio('bytes'), atMost: target(1) },
    {
      name: 'tasks over 50 ms',
      unit: 'tasks',
      measure: own('longTasks', 1),
      atMost: 0,
    },
  ];
  return rows.map((row) => ({ ...row, name: `${name}: ${row.name}`, slow: true }));
}

export default [...rowsOf('Gallery', false), ...rowsOf('Hidden gallery', true)];
