// The race of the decoders, which starts when it comes into view.
import { EXTRAS, SAMPLES } from '../catalog.js';
import { byId, element, fetchFile } from './dom.js';
import { sentenceOf } from './format.js';
import type { Standings } from './race-worker.js';

const menu = byId('race-file', 'select');
const status = byId('race-status', 'span');

let worker: Worker | undefined;

function showStandings({ times, round, rounds }: Standings): void {
  const slowest = Math.max(...Object.values(times));
  const lanes = Object.entries(times).map(([name, time]) => {
    const bar = element('span', { className: 'bar' });
    bar.style.width = `${(100 * time) / slowest}%`;
    const figure = element('span', { className: 'time' }, `${time.toFixed(time < 20 ? 1 : 0)} ms`);
    return element('li', {}, element('span', {}, name), figure, bar);
  });
  byId('lanes', 'ol').replaceChildren(...lanes);
  if (round === 1) status.textContent = 'Racing…';
  if (round < rounds) return;
  status.textContent = `Finished, after ${rounds} rounds.`;
  worker?.terminate();
}

async function race(): Promise<void> {
  worker?.terminate();
  const own = (worker = new Worker(new URL('./race-worker.ts', import.meta.url), {
    type: 'module',
  }));
  const fail = (error: unknown) => (status.textContent = sentenceOf(error));
  status.textContent = 'Warming up…';
  own.onmessage = ({ data }: MessageEvent<Standings>) => showStandings(data);
  own.onerror = ({ message }) => fail(message || 'the race could not start');
  await fetchFile(`samples/${menu.value}`).then((file) => own.postMessage(file), fail);
}

export function setUpRace(): void {
  menu.append(
    new Option('Ordinary', EXTRAS.baseline),
    new Option('Progressive', SAMPLES.progressive.file),
  );
  menu.onchange = race;
  byId('race-form', 'form').onsubmit = (event) => {
    event.preventDefault();
    void race();
  };
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    if (!worker) void race();
  });
  observer.observe(byId('lanes', 'ol'));
}
