// The script of the page that `stillcodec view` serves.
import OpenSeadragon from 'openseadragon';
import { defineStillImage } from './element/define.js';
import { StillImageElement } from './element/still-image.js';
import { createTileSource } from './openseadragon.js';

const stage = document.querySelector('main') as HTMLElement;
const status = document.querySelector('output') as HTMLElement;
const src = new URL('image', location.href).href;

function say(text: string): void {
  status.textContent = text;
}

function showWhole(): void {
  const image = new StillImageElement();
  image.setAttribute('alt', document.title);
  image.addEventListener('load', () => say(image.warnings.at(0)?.message ?? ''));
  image.addEventListener('error', () => say(image.error?.message ?? 'The file cannot be shown'));
  image.addEventListener('click', () => stage.classList.toggle('enlarged'));
  image.setAttribute('src', src);
  stage.append(image);
}

async function showTiles(): Promise<void> {
  const tileSources = await createTileSource(src);
  const viewer = OpenSeadragon({ element: stage, showNavigationControl: false, tileSources });
  viewer.addHandler('tile-load-failed', ({ message }) => say(message));
}

defineStillImage();
if (stage.dataset.tiled === 'true') showTiles().catch(showWhole);
else showWhole();
