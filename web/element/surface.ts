// The shadow tree of the element: a box that is laid out as an <img> is, or the text in its place.
import type { Size } from '../../npm/options/rect.js';
import type { Patch } from '../messages.js';
import { fitScale, Sheet } from './sheet.js';

const STYLE = `
  :host { display: inline-block; width: fit-content; min-width: 0; min-height: 0; overflow: clip }
  div, canvas { display: block; width: 100%; height: 100%; object-fit: inherit; object-position: inherit }
  div { position: relative; overflow: clip }
  div div { position: absolute }
  :host([hidden]), [hidden] { display: none }
`;

/** A length as the width and height attributes of <img> take it. */
function lengthRule(property: string, attribute: string | null): string {
  const match = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(attribute ?? '');
  return match ? `${property}: ${match[1]}${match[2] || 'px'};` : '';
}

export class Surface {
  private readonly box = document.createElement('div');
  private readonly text = document.createElement('span');
  // Unlike a <style> element, a constructed sheet needs nothing of a Content Security Policy.
  private readonly styles = new CSSStyleSheet();
  private rules = '';
  /** The last is painted on. Those below it show through until it is finished. */
  private readonly sheets: Sheet[] = [];
  private reduction?: number;
  natural?: Size;
  /** The alternative text is shown, as there is no picture to come. */
  broken = false;

  /** `onWiped` is called if the browser takes the pixels away, as it may when short of memory. */
  constructor(
    private readonly host: HTMLElement,
    onWiped: () => void,
  ) {
    const root = host.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [this.styles];
    root.append(this.box, this.text);
    this.box.addEventListener('contextrestored', onWiped, { capture: true });
  }

  /** Brings the tree into line with the fields above and the attributes of the host. */
  refresh(): void {
    const { host, box, text, broken } = this;
    const alt = host.getAttribute('alt');
    box.hidden = broken;
    box.role = alt === '' ? 'none' : 'img';
    box.ariaLabel = alt === '' ? null : alt;
    text.textContent = broken ? alt : '';

    const given = ['width', 'height'].map((name) => host.getAttribute(name));
    const [width, height] = this.natural
      ? [this.natural.width, this.natural.height]
      : given.map((value) => Number(value) || 0);
    const shape = `contain: size; contain-intrinsic-size: ${width}px ${height}px; aspect-ratio: ${width} / ${height};`;
    const hints = lengthRule('width', given[0]) + lengthRule('height', given[1]);
    // Rules for :host yield to those of the page, as the attributes of <img> do.
    const rules = `${STYLE} :host { ${broken ? '' : shape} ${hints} }`;
    if (rules !== this.rules) this.styles.replaceSync((this.rules = rules));
  }

  /** Device pixels in a natural one, as the picture is laid out. Undefined if it is not. */
  zoom(): number | undefined {
    const { box, natural } = this;
    const room = { width: box.clientWidth, height: box.clientHeight };
    if (!natural || room.width === 0) return undefined;
    if (natural.height * room.height === 0) return (devicePixelRatio * room.width) / natural.width;
    const scale = fitScale(getComputedStyle(box).objectFit, room, natural);
    return (
      devicePixelRatio *
      (scale ?? Math.max(room.width / natural.width, room.height / natural.height))
    );
  }

  paint(patch: Patch, reduction: number): void {
    if (reduction !== this.reduction) {
      this.reduction = reduction;
      this.sheets.push(new Sheet());
      this.box.append(this.sheets[this.sheets.length - 1].element);
    }
    if (this.sheets[this.sheets.length - 1].paint(patch)) this.place();
  }

  /** Call it when the box or its object-fit may have changed. */
  place(): void {
    for (const sheet of this.sheets) if (this.natural) sheet.place(this.box, this.natural);
  }

  /** The last sheet is finished. */
  settle(): void {
    for (const sheet of this.sheets.splice(0, this.sheets.length - 1)) sheet.remove();
  }

  clear(): void {
    for (const sheet of this.sheets.splice(0)) sheet.remove();
    this.reduction = undefined;
  }
}
