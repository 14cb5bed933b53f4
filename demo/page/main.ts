// The ways of choosing what to show: the gallery, a file, an address, or the encoder's result.
import { probe } from 'stillcodec';
import { SAMPLES, type SampleName } from '../catalog.js';
import { byId, element, onFileChosen } from './dom.js';
import { setUpLoupe } from './loupe.js';
import { setUpRace } from './race.js';
import { setUpRecoding } from './recode.js';
import { setUpShrinking, shrink } from './shrink.js';
import type { Subject } from './subject.js';
import { rateFor, show } from './viewer.js';

/** The name of the package's file, which the build fills in. */
declare const TARBALL: string;

const FIRST_SAMPLE = 'pyramid';

// In bytes a second: each sample takes a few seconds.
const USUAL_RATE = 32_000;
const RATES: Partial<Record<SampleName, number>> = {
  fax: 0,
  layers: 7000,
  deep: 125_000,
  pyramid: 1_250_000,
};

const gallery = byId('gallery', 'nav');
let original: Subject;

function markInGallery(name?: string): void {
  for (const link of gallery.querySelectorAll('a')) {
    link.ariaCurrent = link.hash === `#${name ?? ''}` ? 'true' : null;
    if (link.ariaCurrent) gallery.scrollLeft = link.offsetLeft - gallery.clientWidth / 3;
  }
}

function showSample(name: SampleName): void {
  const { file, title, about, alt } = SAMPLES[name];
  original = { title, about, alt, name: file, source: `samples/${file}`, isSample: true };
  markInGallery(name);
  show(original, RATES[name] ?? USUAL_RATE);
}

function showOwn(subject: Subject, rate: number): void {
  markInGallery();
  history.replaceState(null, '', location.pathname + location.search);
  show(subject, rate);
  scrollTo(0, 0);
}

async function openFile(file: File): Promise<void> {
  const { name } = file;
  const subject = { title: name, about: 'From your device.', alt: name, name, source: file };
  original = subject;
  // A file of another kind shows nothing as it arrives, so slowing it would only be a wait.
  const rate = await probe(file).then(
    () => rateFor(file.size),
    () => 0,
  );
  if (original === subject) showOwn(subject, rate);
}

function openAddress(source: string): void {
  const name =
    source
      .replace(/[?#].*/, '')
      .split('/')
      .findLast(Boolean) ?? 'picture';
  original = { title: name, about: source, alt: name, name, source };
  showOwn(original, 0);
}

function sampleInAddress(): SampleName | undefined {
  const name = location.hash.slice(1);
  return Object.hasOwn(SAMPLES, name) ? (name as SampleName) : undefined;
}

for (const [name, { title, standard }] of Object.entries(SAMPLES)) {
  const thumbnail = element('img', { src: `samples/${name}-small.jpg`, alt: '' });
  gallery.append(
    element(
      'a',
      { href: `#${name}` },
      thumbnail,
      element('span', {}, title, element('small', {}, standard)),
    ),
  );
}

addEventListener('hashchange', () => {
  const name = location.hash ? sampleInAddress() : FIRST_SAMPLE;
  if (!name) return;
  showSample(name);
  scrollTo(0, 0);
});

onFileChosen(byId('file', 'input'), (file) => void openFile(file));

byId('url-form', 'form').onsubmit = (event) => {
  event.preventDefault();
  openAddress(byId('url', 'input').value.trim());
};

for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    const file = type === 'drop' && event.dataTransfer.files.item(0);
    if (!file) return;
    if ((event.target as Element).closest('#shrink, #shrunk')) void shrink(file);
    else void openFile(file);
  });
}

byId('install', 'code').textContent = `npm install ${new URL(TARBALL, location.href).href}`;
setUpLoupe();
setUpRace();
setUpShrinking();
setUpRecoding(
  () => original,
  (result, bytes) => showOwn(result, rateFor(bytes)),
);
showSample(sampleInAddress() ?? FIRST_SAMPLE);
