// One version of a picture in the element's box, and where `object-fit` puts it.
import type { Size } from '../../npm/options/rect.js';

export interface Layer {
  /** A <div> of canvases one below the other, or of one <img>. */
  readonly element: HTMLElement;
  /** Takes it off the page and frees its pixels. */
  remove(): void;
}

export function layerOf(content: HTMLCanvasElement | HTMLImageElement, free?: () => void): Layer {
  const element = document.createElement('div');
  element.append(content);
  return {
    element,
    remove() {
      element.remove();
      content.width = 0; // Safari holds the memory of a canvas long after its last use.
      free?.();
    },
  };
}

/** The scale at which `object-fit` draws a picture in a box. Undefined for 'fill'. */
export function fitScale(fit: string, box: Size, natural: Size): number | undefined {
  const ratios = [box.width / natural.width, box.height / natural.height];
  const scales: Partial<Record<string, number>> = {
    contain: Math.min(...ratios),
    cover: Math.max(...ratios),
    none: 1,
    'scale-down': Math.min(...ratios, 1),
  };
  return scales[fit];
}

/**
 * One canvas obeys object-fit and object-position by itself, unless they go by its size, which is
 * not the picture's. A stack always has to be placed. `natural` is in CSS pixels.
 */
export function place({ element }: Layer, box: Element, natural: Size): void {
  const { style } = element;
  const { objectFit, objectPosition } = getComputedStyle(box);
  const isPlaced = element.childElementCount > 1 || ['none', 'scale-down'].includes(objectFit);
  style.cssText = isPlaced ? 'object-fit: fill; object-position: 0 0' : '';
  if (!isPlaced) return;
  const room = { width: box.clientWidth, height: box.clientHeight };
  const scale = fitScale(objectFit, room, natural);
  if (scale === undefined) return;
  const [width, height] = [natural.width * scale, natural.height * scale];
  const [x, y] = objectPosition.match(/calc\(.*?\)|\S+/g) ?? [];
  const offset = (position = '50%', free = 0) =>
    position.replace(/[\d.]+%/g, (share) => `${(parseFloat(share) * free) / 100}px`);
  Object.assign(style, { width: `${width}px`, height: `${height}px` });
  Object.assign(style, {
    left: offset(x, room.width - width),
    top: offset(y, room.height - height),
  });
}
