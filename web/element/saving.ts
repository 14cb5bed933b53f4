// "Save image" and "Copy image" take the canvas under the pointer, which may be one strip or a
// reduced copy. So before a context menu opens, an unseen canvas of the whole picture covers them.
import { openAtOnce } from './at-once.js';
import type { Loader } from './loader.js';

export function offerWholePicture(loader: Loader): void {
  const { host, surface } = loader;

  function cover(): void {
    const { presentation } = loader;
    const isWhole = presentation?.reduction === 1 && !surface.isStacked;
    if (!presentation?.info || isWhole || surface.isCovered('whole')) return;
    try {
      const bytes = presentation.download.bytes();
      // Of a pyramid, only the levels that have been fetched.
      const zoom = presentation.finestScale;
      surface.cover(
        'whole',
        openAtOnce(bytes, presentation.options, loader.tone, surface.natural).draw(zoom),
      );
    } catch {
      return; // The menu then offers what is on the screen.
    }
    // Nothing tells when the menu closes, but by the next press it has.
    host.ownerDocument.addEventListener('pointerdown', () => surface.uncover('whole'), {
      capture: true,
      once: true,
    });
  }

  // Firefox has chosen the menu's target before `contextmenu`, which a key or a long touch sends.
  host.addEventListener('pointerdown', (event) => (event.button === 2 || event.ctrlKey) && cover());
  host.addEventListener('contextmenu', cover);
}
