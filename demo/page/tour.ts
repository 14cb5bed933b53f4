// Zooms from the whole picture into its middle, unless the visitor takes over.
import type OpenSeadragon from 'openseadragon';
import { byId } from './dom.js';

const PAUSE_MILLISECONDS = 1200;
// Longer movement would need a button to stop it (WCAG 2.2.2).
const MILLISECONDS = 4500;

export function startTour({ viewport }: OpenSeadragon.Viewer, signal: AbortSignal): void {
  if (matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  let isOn = true;
  for (const type of ['pointerdown', 'keydown', 'focusin']) {
    byId('stage', 'div').addEventListener(type, () => (isOn = false), { capture: true, signal });
  }
  const [whole, full] = [
    viewport.getHomeZoom(),
    viewport.imageToViewportZoom(1 / devicePixelRatio),
  ];
  const start = performance.now() + PAUSE_MILLISECONDS;
  const step = (now: number) => {
    if (!isOn || signal.aborted) return;
    const share = Math.min(1, Math.max(0, (now - start) / MILLISECONDS));
    const eased = (1 - Math.cos(Math.PI * share)) / 2;
    viewport.zoomTo(whole * (full / whole) ** eased, undefined, true);
    if (share < 1) requestAnimationFrame(step);
  };
  requestAnimationFrame(step);
}
