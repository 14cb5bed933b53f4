// The viewer: one subject at a time, at the chosen bandwidth.
import { SAMPLES } from '../catalog.js';
import { showFacts, showWarnings } from './details.js';
import { byId, notify } from './dom.js';
import { sentenceOf } from './format.js';
import { hidePager, showPager } from './pager.js';
import { play } from './playback.js';
import { routeTo, type Subject } from './subject.js';
import { Timeline } from './timeline.js';

const rateMenu = byId('rate', 'select');

let current: Subject | undefined;
let controller = new AbortController();
let rateIsChosen = false;

async function run(subject: Subject, zooms: boolean, page = 0): Promise<void> {
  controller.abort();
  const { signal } = (controller = new AbortController());
  byId('title', 'h2').textContent = subject.title;
  byId('about', 'p').textContent = subject.about;
  byId('ours', 'figure').hidden = true;
  notify();
  showFacts();
  showWarnings([]);
  const timeline = new Timeline();
  try {
    const route = await routeTo(subject, Number(rateMenu.value));
    const onPages = (count: number) =>
      showPager(page, count, (next) => void run(subject, false, next));
    const showing = { subject, route, timeline, signal, page, onPages, replay };
    const module = zooms ? await import('./deep-zoom.js') : undefined;
    signal.throwIfAborted();
    await (module ? module.explore(showing) : play(showing, () => void run(subject, true, page)));
  } catch (error) {
    if (signal.aborted) return;
    notify(sentenceOf(error));
    timeline.finish('Nothing to show');
  }
}

function replay(): void {
  hidePager();
  if (current) void run(current, !!current.isSample && current.name === SAMPLES.pyramid.file);
}

/** `rate` suits the subject, and is used until the visitor chooses one. */
export function show(subject: Subject, rate: number): void {
  current = subject;
  if (!rateIsChosen) rateMenu.value = String(rate);
  replay();
}

/** The slowest rate of the menu that brings this many bytes within a few seconds. */
export function rateFor(bytes: number): number {
  const rates = Array.from(rateMenu.options, ({ value }) => Number(value));
  return rates.find((rate) => bytes < 6 * rate) ?? 0;
}

byId('replay', 'button').onclick = replay;
rateMenu.onchange = () => {
  rateIsChosen = true;
  replay();
};
