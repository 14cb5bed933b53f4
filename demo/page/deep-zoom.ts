// Shows a pyramid in OpenSeadragon, and marks on the timeline each range that is read.
import OpenSeadragon from 'openseadragon';
import type { RangeReader } from 'stillcodec';
import { createTileSource } from 'stillcodec/openseadragon';
import { showFacts, showWarnings } from './details.js';
import { byId } from './dom.js';
import { slowed, type Showing } from './subject.js';
import { startTour } from './tour.js';

const ZOOM_STEP = 2;

async function openSource({ route: { source, link }, timeline, signal, page }: Showing) {
  let size = 0;
  const note = (start: number, end: number, total: number) => {
    size = total;
    if (!signal.aborted && total > 0) timeline.mark(start, Math.min(end, total), total);
  };
  const readerOf = (blob: Blob): RangeReader => ({
    size: blob.size,
    async read(offset, length) {
      const part = new Response(blob.slice(offset, offset + length));
      const bytes = await slowed(part, link, signal).arrayBuffer();
      note(offset, offset + length, blob.size);
      return bytes;
    },
  });
  const tiles = await createTileSource(typeof source === 'string' ? source : readerOf(source), {
    signal,
    page,
    async fetch(url, init) {
      const response = await fetch(url, init);
      const range = /(\d+)-(\d+)\/(\d+)/.exec(response.headers.get('content-range') ?? '');
      if (range) note(Number(range[1]), Number(range[2]) + 1, Number(range[3]));
      return slowed(response, link, signal);
    },
  });
  return { tiles, size };
}

function connectButtons({ viewport }: OpenSeadragon.Viewer): void {
  const actions = {
    'zoom-in': () => viewport.zoomBy(ZOOM_STEP),
    'zoom-out': () => viewport.zoomBy(1 / ZOOM_STEP),
    'zoom-full': () => viewport.zoomTo(viewport.imageToViewportZoom(1 / devicePixelRatio)),
    'zoom-fit': () => viewport.goHome(),
  };
  for (const [id, act] of Object.entries(actions)) {
    byId(id, 'button').onclick = () => act().applyConstraints();
  }
}

export async function explore(showing: Showing): Promise<void> {
  const { subject, signal } = showing;
  const { tiles, size } = await openSource(showing);
  signal.throwIfAborted();
  showFacts(tiles.image.info, size);
  showWarnings(tiles.image.warnings);
  showing.onPages(tiles.image.info.pages ?? 1);

  const parts = [byId('zoom', 'div'), byId('zoom-buttons', 'div')];
  for (const part of parts) part.hidden = false;
  const viewer = OpenSeadragon({
    element: parts[0],
    tileSources: tiles,
    drawer: 'canvas',
    showNavigationControl: false,
    homeFillsViewer: !!subject.isSample,
    maxZoomPixelRatio: 2,
    maxTilesPerFrame: 8,
    visibilityRatio: 1,
    timeout: 600_000,
  });
  Object.assign(viewer.canvas, {
    role: 'application',
    ariaLabel: `${subject.alt}. Arrow keys pan, and plus and minus zoom.`,
  });
  viewer.addHandler('tile-load-failed', (event) => signal.aborted || showWarnings([event]));
  // The picture fills the screen, so the wheel scrolls the page until the picture is clicked.
  viewer.addHandler('canvas-scroll', (event) => {
    const zooms =
      document.activeElement === viewer.canvas || (event.originalEvent as WheelEvent).ctrlKey;
    if (!zooms) Object.assign(event, { preventDefaultAction: true, preventDefault: false });
  });
  if (subject.isSample) viewer.addOnceHandler('tile-loaded', () => startTour(viewer, signal));
  connectButtons(viewer);
  signal.addEventListener('abort', () => {
    viewer.imageLoader.clear();
    tiles.image.close();
    viewer.destroy();
    for (const part of parts) part.hidden = true;
  });
}
