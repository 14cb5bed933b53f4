// The shadow tree of the element: a canvas that is laid out as an <img> is, and the text in its place.
import type { Size } from '../../npm/decode/picture.js';
import type { Patch } from '../workers/messages.js';

// Every browser has canvases of this area, which is the most that Safari on iOS allows.
const SAFE_CANVAS_PIXELS = 2 ** 24;
let maxCanvasPixels = 2 ** 26;

const STYLE = `
  :host { display: inline-block; width: fit-content; overflow: clip }
  :host([hidden]), [hidden] { display: none }
  canvas { width: 100%; height: 100%; object-fit: inherit; object-position: inherit }
  canvas:not([hidden]) { display: block }
`;

/** A length as the width and height attributes of <img> take it. */
function lengthRule(property: string, attribute: string | null): string {
  const match = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(attribute ?? '');
  return match ? `${property}: ${match[1]}${match[2] || 'px'};` : '';
}

export class Surface {
  private readonly canvas = document.createElement('canvas');
  private readonly text = document.createElement('span');
  // Unlike a <style> element, a constructed sheet needs nothing of a Content Security Policy.
  private readonly sheet = new CSSStyleSheet();
  private rules = '';
  private reduction = 1;
  natural?: Size;
  /** The alternative text is shown, as there is no picture to come. */
  broken = false;

  constructor(private readonly host: HTMLElement) {
    const root = host.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [this.sheet];
    root.append(this.canvas, this.text);
    this.canvas.part.add('canvas');
    this.clear();
  }

  get maxCanvasPixels(): number {
    return maxCanvasPixels;
  }

  /** Brings the tree into line with the fields above and the attributes of the host. */
  refresh(): void {
    const { host, canvas, text, broken } = this;
    const alt = host.getAttribute('alt');
    canvas.hidden = broken;
    canvas.role = alt === '' ? 'none' : 'img';
    canvas.ariaLabel = alt === '' ? null : alt;
    text.textContent = broken ? alt : '';

    const given = ['width', 'height'].map((name) => host.getAttribute(name));
    const [width, height] = this.natural
      ? [this.natural.width, this.natural.height]
      : given.map((value) => Number(value) || 0);
    const shape = `contain: size; contain-intrinsic-size: ${width}px ${height}px; aspect-ratio: ${width} / ${height};`;
    const hints = lengthRule('width', given[0]) + lengthRule('height', given[1]);
    // Rules for :host yield to those of the page, as the attributes of <img> do.
    const rules = `${STYLE} :host { ${broken ? '' : shape} ${hints} }`;
    if (rules !== this.rules) this.sheet.replaceSync((this.rules = rules));
  }

  /** Device pixels in a natural one, as the picture is laid out. Undefined if it is not. */
  zoom(): number | undefined {
    const { canvas, natural } = this;
    const [across, down] = [canvas.clientWidth, canvas.clientHeight];
    if (!natural || across === 0) return undefined;
    const ratios = [
      across / natural.width,
      ...(natural.height * down ? [down / natural.height] : []),
    ];
    const fit = getComputedStyle(canvas).objectFit;
    const shrinks = fit === 'contain' || fit === 'scale-down';
    return devicePixelRatio * (fit === 'none' ? 1 : Math[shrinks ? 'min' : 'max'](...ratios));
  }

  /** Returns false if the browser has no canvas so large. `maxCanvasPixels` is then lower. */
  paint({ canvas: size, rect, pixels }: Patch, reduction: number): boolean {
    const { canvas } = this;
    if (canvas.width !== size.width || canvas.height !== size.height) {
      this.resize(size, this.reduction / reduction);
      if (size.width * size.height > SAFE_CANVAS_PIXELS && !this.holdsPixels()) {
        maxCanvasPixels = SAFE_CANVAS_PIXELS;
        this.clear();
        return false;
      }
    }
    this.reduction = reduction;
    if (pixels.length === 0) return true;
    canvas.getContext('2d')?.putImageData(new ImageData(pixels, rect.width), rect.x, rect.y);
    return true;
  }

  /** A canvas without a size takes no memory. */
  clear(): void {
    this.canvas.width = this.canvas.height = 0;
  }

  onContextRestored(listener: () => void): void {
    this.canvas.addEventListener('contextrestored', listener);
  }

  /** Resizing wipes a canvas, so its picture is carried over. */
  private resize({ width, height }: Size, factor: number): void {
    const { canvas } = this;
    const old = canvas.cloneNode() as HTMLCanvasElement;
    const hasPicture = old.width * old.height > 0;
    if (hasPicture) old.getContext('2d')?.drawImage(canvas, 0, 0);
    Object.assign(canvas, { width, height });
    if (!hasPicture) return;
    canvas.getContext('2d')?.drawImage(old, 0, 0, old.width * factor, old.height * factor);
    old.width = old.height = 0;
  }

  // A canvas that is too large raises no error: it just stays empty.
  private holdsPixels(): boolean {
    const { width, height } = this.canvas;
    const trial = document.createElement('canvas').getContext('2d');
    try {
      const context = this.canvas.getContext('2d');
      context?.fillRect(width - 1, height - 1, 1, 1);
      trial?.drawImage(this.canvas, width - 1, height - 1, 1, 1, 0, 0, 1, 1);
      context?.clearRect(width - 1, height - 1, 1, 1);
      return trial?.getImageData(0, 0, 1, 1).data[3] === 255;
    } catch {
      return false;
    }
  }
}
