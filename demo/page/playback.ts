// Shows a file as it arrives, with the browser's own <img> of it beside it.
import type { Warning } from 'stillcodec';
import 'stillcodec/web';
import type { StillProgressEvent } from 'stillcodec/web';
import { SAMPLES } from '../catalog.js';
import { showFacts, showWarnings } from './details.js';
import { byId, element, notify } from './dom.js';
import { sentenceOf } from './format.js';
import { askForWidth, FAX_QUESTION, mayBeRawFax } from './raw-fax.js';
import { slowed, type Route, type Showing, type Subject } from './subject.js';
import { hideTone, showTone } from './tone.js';

const picture = byId('picture', 'still-image');
const ours = byId('ours', 'figure');
const theirs = byId('theirs', 'figure');

// The window and level that show the faint rods of the phantom.
const PHANTOM_TONE: [number, number] = [70, 1024];
const WRONG_WIDTH = 'The width is wrong, or the fax is damaged or cut short.';
// A smaller pyramid is more interesting to watch than to explore.
const ZOOM_PIXELS = 2 ** 24;

function compare({ alt }: Subject, { source, link }: Route, signal: AbortSignal): void {
  // Its own URL, or the browser would have one request wait for the other.
  const src =
    typeof source === 'string'
      ? source.replace(/\?rate=\d+$/, '$&&for=img')
      : URL.createObjectURL(source);
  const image = element('img', { src, alt: `${alt} (by the browser)` });
  const caption = byId('theirs-caption', 'figcaption');
  const fail = () => {
    caption.textContent = 'The browser’s <img> cannot open it';
    theirs.dataset.failed = '';
  };
  image.addEventListener('error', fail, { signal });
  signal.addEventListener('abort', () => {
    image.removeAttribute('src');
    image.remove();
    URL.revokeObjectURL(src);
    theirs.hidden = true;
    delete theirs.dataset.failed;
  });
  caption.textContent = `The browser’s <img>${link ? ', not slowed' : ''}`;
  theirs.append(image);
  theirs.hidden = false;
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

function describeLoss(warnings: readonly Warning[]): string | undefined {
  const losses = warnings.filter(({ pixelsLost }) => pixelsLost);
  if (losses.length === 0) return undefined;
  return losses.some(({ code }) => code === 'truncated')
    ? 'The file is cut short. This is all that it holds.'
    : 'The file is damaged. Parts of the picture may be wrong.';
}

/** Also beside a fax that is on show, as its width may have been wrong. Returns whether it asks. */
function offerFaxWidth(showing: Showing, error: Error | null): boolean {
  const { subject, signal } = showing;
  const isFax = subject.fax ?? (error && mayBeRawFax(error));
  if (!isFax || typeof subject.source === 'string') return false;
  askForWidth(subject.source, signal, (options) => {
    subject.fax = options;
    showing.replay();
  });
  return true;
}

function report(showing: Showing, bytes: number, drew: boolean): void {
  const { error, info, warnings } = picture;
  const { timeline } = showing;
  showFacts(info, bytes);
  showWarnings(error && drew ? [error, ...warnings] : warnings);
  const loss = describeLoss(warnings);
  if (error) timeline.finish(drew ? 'Stopped early. What arrived is kept.' : 'Nothing to show');
  else if (!info) timeline.finish('The browser has decoded this format. You can encode it below.');
  else if (loss) timeline.finish(showing.subject.fax ? WRONG_WIDTH : loss);
  else timeline.complete();
  const asks = offerFaxWidth(showing, error);
  if (error && !drew) notify(asks ? FAX_QUESTION : sentenceOf(error));
  // Without `info`, the <img> shows the same already.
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
  picture.decodeOptions = subject.fax ?? {};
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
    picture.addEventListener(type, () => report(showing, bytes, drew), { signal });
  }
  await load(route, signal);
}
