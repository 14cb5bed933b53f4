// Timing. Contenders take turns, so that a change in the machine's speed touches them all alike.
import type { Row, Settings, SpeedRow, Work } from './rows.js';

export interface SpeedResult {
  name: string;
  /** Megapixels a second. */
  ours: number;
  peers: { name: string; speed: number }[];
  rival: string;
  ratio: number;
  target?: number;
}

export interface FigureResult {
  name: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

export type Result = SpeedResult | FigureResult;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function time(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

const timeOnce = (work: Work) => ('run' in work ? time(work.run) : work.milliseconds());

// V8 optimizes hot code in the background, which takes a moment as well as a few calls.
async function warmUp(work: Work, milliseconds: number): Promise<void> {
  if (!('run' in work)) return;
  for (const end = performance.now() + milliseconds; performance.now() < end;) await work.run();
}

// In a fixed order, whoever follows a peer that has emptied the heap always pays to map it again,
// and whoever comes next always finds it mapped.
function shuffled(count: number): number[] {
  const keys = Array.from({ length: count }, () => Math.random());
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

async function race(row: SpeedRow, settings: Settings): Promise<SpeedResult> {
  const { pixels, ours, peers: all } = await row.prepare(settings);
  const peers = all.filter((peer) => !settings.quick || peer.kind === row.against);
  const contenders: Work[] = [typeof ours === 'function' ? { run: ours } : ours, ...peers];
  for (const work of contenders) await warmUp(work, settings.quick ? 150 : 300);

  const times = contenders.map((): number[] => []);
  for (let round = 0; round < (settings.quick ? 5 : 21); round++) {
    for (const index of shuffled(contenders.length)) {
      // Three long runs are as steady as many short ones.
      if (round < 3 || times[index][0] < 500) times[index].push(await timeOnce(contenders[index]));
    }
  }

  const [speed, ...speeds] = times.map((samples) => pixels / 1000 / median(samples));
  const measured = peers.map(({ name }, index) => ({ name, speed: speeds[index] }));
  const rival = measured
    .filter((_, index) => peers[index].kind === row.against)
    .sort((a, b) => b.speed - a.speed)
    .at(0);
  if (!rival) throw new Error(`there is no peer of the kind ${row.against}`);
  const { name, target } = row;
  return {
    name,
    ours: speed,
    peers: measured,
    rival: rival.name,
    ratio: speed / rival.speed,
    target,
  };
}

export async function measure(row: Row, settings: Settings): Promise<Result> {
  if ('prepare' in row) return race(row, settings);
  const { name, unit, atMost, atLeast } = row;
  return { name, value: await row.measure(settings), unit, atMost, atLeast };
}
