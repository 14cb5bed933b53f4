// In Chromium: decoding beside the browser's own, tiles on workers, and <still-image> under load.
// The time of every contender in a race includes one call into the page.
import { encode } from 'stillcodec';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { inPage, openPage, publish } from '../harness/chromium.js';
import type { FigureRow, Peer, Race, Row, Settings, SpeedRow } from '../harness/rows.js';
import { once } from '../peers/load.js';
import { countPixels, cut, photos, Q85 } from '../photos.js';

const PROGRESSIVE = [...Q85, '-progressive'];
// 20 Mbit/s.
const RATE = 2_500_000;

function decodeRow(name: string, args: string[]): SpeedRow {
  async function prepare(settings: Settings): Promise<Race> {
    const pictures = photos(settings);
    const names = await Promise.all(
      pictures.map((each, index) => publish(`${index}${args.join('')}`, cjpeg(each, ...args))),
    );
    const by = (way: 'stillcodec' | 'bitmap' | 'pixels') => () => inPage('decodeAll', names, way);
    const peers: Peer[] = [
      { name: 'createImageBitmap', kind: 'native', run: by('bitmap') },
      { name: 'the same and getImageData', kind: 'native', run: by('pixels') },
    ];
    return { pixels: countPixels(pictures), ours: by('stillcodec'), peers };
  }
  return { name: `Chromium: decode ${name}`, against: 'native', prepare };
}

const large = once(() => cut(photos({ quick: true })[0], 6000, 4000));

// The main thread cuts out the tiles and takes their pixels, so it wants a core of its own.
async function prepareTiles(): Promise<Race> {
  const options = { quality: 85, tiling: { type: 'simple' }, container: 'spiff' } as const;
  const file = await publish('tiles.spf', await encode(large(), options));
  const on = (workers: number) => () => inPage('readTiles', file, workers);
  // Each worker compiles its own scripts, on the very core that another one needs.
  for (let round = 0; round < 10; round++) await on(1 + (round % 2))();
  const peers: Peer[] = [{ name: 'one worker', kind: 'self', run: on(1) }];
  return { pixels: countPixels([large()]), ours: on(2), peers };
}

const largeFile = once(() => cjpeg(large(), ...PROGRESSIVE));

/** In a new page, so the times include fetching and compiling the decoder. */
const loadAt = (width: string) =>
  once(async () => {
    const name = await publish('large.jpg', largeFile());
    await openPage();
    return inPage('watchLoad', `${name}?rate=${RATE}`, width);
  });

const [fitted, unscaled] = [loadAt('100%'), loadAt('auto')];

const figure = (name: string, unit: string, measure: FigureRow['measure'], atMost?: number) => ({
  name: `<still-image>, 24 MP at 20 Mbit/s: ${name}`,
  unit,
  measure,
  atMost,
});

export default [
  decodeRow('q85 4:2:0', Q85),
  decodeRow('q95 4:4:4', ['-quality', '95', '-sample', '1x1']),
  decodeRow('q85 4:2:0 with restarts', [...Q85, '-restart', '1']),
  decodeRow('progressive', PROGRESSIVE),
  {
    name: 'Chromium: 256 × 256 tiles on two workers',
    against: 'self',
    target: 1.7,
    prepare: prepareTiles,
  },
  figure('first picture', 'kB', async () => (await fitted()).first.bytes / 1000),
  figure('whole file', 'kB', () => largeFile().length / 1000),
  figure('first picture', 'ms', async () => (await fitted()).first.milliseconds),
  figure('whole file', 'ms', async () => (await fitted()).milliseconds),
  figure('tasks over 50 ms', 'tasks', async () => (await fitted()).longTasks, 0),
  figure('longest stall', 'ms', async () => (await fitted()).longestStall),
  figure('tasks over 50 ms, unscaled', 'tasks', async () => (await unscaled()).longTasks, 0),
  figure('longest stall, unscaled', 'ms', async () => (await unscaled()).longestStall),
] satisfies Row[];
