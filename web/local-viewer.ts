// The script of the page that `stillcodec view` serves.
import OpenSeadragon from 'openseadragon';
import { defineStillImage } from './element/define.js';
import { StillImageElement } from './element/still-image.js';
import { createTileSource } from './openseadragon.js';
import { addPager } from './pager.js';

const stage = document.querySelector('main') as HTMLElement;
const status = document.querySelector('output') as HTMLElement;
const src = new URL('image', location.href).href;

function say(text: string): void {
  status.textContent = text;
}

defineStillImage();
const image = new StillImageElement();
image.alt = document.title;
image.addEventListener('load', () => say(image.warnings.at(0)?.message ?? ''));
image.addEventListener('error', () => say(image.error?.message ?? 'The file cannot be shown'));
image.addEventListener('click', () => stage.classList.toggle('enlarged'));

let shown = new AbortController();

function showWhole(page: number): void {
  image.page = page;
  if (image.isConnected) return;
  image.src = src;
  stage.append(image);
}

async function showTiles(page: number, signal: AbortSignal): Promise<void> {
  const tileSources = await createTileSource(src, { page, signal });
  signal.throwIfAborted();
  image.remove();
  const viewer = OpenSeadragon({ element: stage, showNavigationControl: false, tileSources });
  viewer.addHandler('tile-load-failed', ({ message }) => signal.aborted || say(message));
  signal.addEventListener('abort', () => {
    viewer.destroy();
    tileSources.image.close();
  });
}

const tiledPages = JSON.parse(stage.dataset.tiled ?? '[]') as boolean[];

function show(page: number): void {
  shown.abort();
  const { signal } = (shown = new AbortController());
  say('');
  if (tiledPages[page]) showTiles(page, signal).catch(() => signal.aborted || showWhole(page));
  else showWhole(page);
}

if (tiledPages.length > 1) {
  addPager(document.querySelector('nav') as Element, tiledPages.length, show);
}
show(0);
