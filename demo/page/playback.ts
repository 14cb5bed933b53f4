// Shows a file as it arrives, with the browser's own <img> beside it if that can open the file.
import 'stillcodec/web';
import type { StillProgressEvent } from 'stillcodec/web';
import { SAMPLES } from '../catalog.js';
import { showFacts, showWarnings } from './details.js';
import { byId, element, notify } from './dom.js';
import { sentenceOf } from './format.js';
import { slowed, type Route, type Showing, type Subject } from './subject.js';
import type { Timeline } from './timeline.js';
import { hideTone, showTone } from './tone.js';

const picture = byId('picture', 'still-image');
const ours = byId('ours', 'figure');
const theirs = byId('theirs', 'figure');

// The window and level that show the faint rods of the phantom.
const PHANTOM_TONE: [number, number] = [70, 1024];
// A smaller pyramid is more interesting to watch than to explore.
const ZOOM_PIXELS = 2 ** 24;

function compare({ alt, name }: Subject, { source, link }: Route, signal: AbortSignal): void {
  // Its own URL, or the browser would have one request wait for the other.
  const src =
    typeof source === 'string'
      ? source.replace(/\?rate=\d+$/, '$&&for=img')
      : URL.createObjectURL(source);
  const image = element('img', { src, alt: `${alt}, as the browser draws it` });
  const reveal = () => image.naturalWidth > 0 && (theirs.hidden = false);
  const hide = () => {
    theirs.hidden = true;
    ours.dataset.alone = '';
  };
  image.addEventListener('load', reveal, { signal });
  image.addEventListener('error', hide, { signal });
  picture.addEventListener('progress', reveal, { signal });
  signal.addEventListener('abort', () => {
    image.removeAttribute('src');
    image.remove();
    URL.revokeObjectURL(src);
    theirs.hidden = true;
    delete ours.dataset.alone;
  });
  byId('theirs-caption', 'figcaption').textContent =
    `The browser’s <img>${link ? ', not slowed' : ''}`;
  theirs.append(image);
  theirs.hidden = name !== SAMPLES.progressive.file;
}

async function load({ source, link }: Route, signal: AbortSignal): Promise<void> {
  if (typeof source !== 'string') {
    const response = new Response(source, { headers: { 'Content-Length': String(source.size) } });
    picture.srcObject = link ? slowed(response, link, signal) : source;
    return;
  }
  const response = link && (await fetch(source, { signal }).catch(() => undefined));
  if (signal.aborted) return;
  // The element explains a failure better than fetch() does.
  if (response?.ok) picture.srcObject = slowed(response, link, signal);
  else picture.src = source;
}

function report(timeline: Timeline, bytes: number, drew: boolean): void {
  const { error, info, warnings } = picture;
  showFacts(info, bytes);
  showWarnings(error && drew ? [error, ...warnings] : warnings);
  const failure = drew ? 'Stopped early. What arrived is kept.' : 'Nothing to show';
  const success = info
    ? 'Complete'
    : 'The browser has decoded this format. You can encode it below.';
  timeline.finish(error ? failure : success, !!error);
  if (error && !drew) notify(sentenceOf(error));
  // Its own <img> is there already.
  ours.hidden = !error && !info;
}

/** Calls `onPyramid` if the file turns out to be one for deep zoom. */
export async function play(showing: Showing, onPyramid: () => void) {
  const { subject, route, timeline, signal, page } = showing;
  signal.addEventListener('abort', () => {
    picture.removeAttribute('src');
    picture.srcObject = null;
    hideTone(picture);
    ours.hidden = true;
  });
  ours.hidden = false;
  picture.alt = subject.alt;
  picture.page = page;
  compare(subject, route, signal);

  let [bytes, drew] = [0, false];
  const onProgress = ({ stage, loaded, total }: StillProgressEvent) => {
    bytes = total || loaded;
    timeline.advance(stage, loaded, total);
    const { info } = picture;
    if (drew || !info) return;
    drew = true;
    showFacts(info, total);
    const isPhantom = subject.name === SAMPLES.deep.file;
    if (info.bitDepth > 8) showTone(picture, info.bitDepth, isPhantom ? PHANTOM_TONE : undefined);
    if (info.tiling?.type === 'pyramidal' && info.width * info.height > ZOOM_PIXELS) onPyramid();
  };
  picture.addEventListener('load', () => showing.onPages(picture.info?.pages ?? 1), { signal });
  picture.addEventListener('progress', onProgress, { signal });
  for (const type of ['load', 'error']) {
    picture.addEventListener(type, () => report(timeline, bytes, drew), { signal });
  }
  await load(route, signal);
}
