// Keeps the style sheets of the shadow tree in step with the picture and the page's CSS.
import type { Size } from '../../npm/options/rect.js';
import { baseRules, corrections, type Hints, type Styling } from './layout-rules.js';

// The frame takes the padding, so that the box in it is the host's content box. WebKit gets a
// percentage of the host's own height wrong, but not one of an absolute box.
const STYLE = `
  :host { display: inline-block; width: fit-content; contain: paint }
  :host([hidden]), [hidden] { display: none }
  svg { display: block; height: 0 }
  div, canvas, img { display: block; object-fit: inherit; object-position: inherit }
  .frame { position: absolute; inset: 0; padding: inherit }
  .frame * { width: 100%; height: 100% }
  .box { position: relative; overflow: clip }
  .box > * { position: absolute }
  .paper ~ * { display: none }
  .whole { z-index: 1; opacity: 0 }
  i { all: inherit; display: none; transition: none; animation: none }
`;

// Unlike a <style> element, a constructed sheet needs nothing of a Content Security Policy. But it
// serves only the document that it was made in.
const sharedSheets = new WeakMap<Document, CSSStyleSheet>();

// The elements that the running script has added.
const batch = new Set<Layout>();

function sheetOf({ CSSStyleSheet }: typeof globalThis, rules = ''): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rules);
  return sheet;
}

/** In the tree that is laid out. */
function parentOf(element: Element): Element | null {
  const { assignedSlot, parentElement, parentNode } = element;
  return assignedSlot ?? parentElement ?? (parentNode as Partial<ShadowRoot> | null)?.host ?? null;
}

function placeOf(host: Element, { position, justifySelf }: CSSStyleDeclaration): Styling['place'] {
  if (position === 'absolute' || position === 'fixed') return 'absolute';
  for (let parent = parentOf(host); parent; parent = parentOf(parent)) {
    const { display, flexDirection, justifyItems } = getComputedStyle(parent);
    if (display.includes('flex')) return flexDirection.startsWith('row') ? 'row' : 'column';
    const stretches = (justifySelf === 'auto' ? justifyItems : justifySelf) === 'stretch';
    if (display.includes('grid')) return stretches ? 'stretching grid' : 'grid';
    if (display !== 'contents') break;
  }
  return 'flow';
}

export class Layout {
  private readonly sizer = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
  /** It has no box, so it gives the host's lengths as they were written and not as laid out. */
  private readonly probe = document.createElement('i');
  private sheets?: { base: CSSStyleSheet; corrections: CSSStyleSheet };
  private natural?: Size;
  private base = '';
  /** The styling when the corrections were last made, and with them in force. */
  private seen = '';
  private ancestors?: MutationObserver;

  constructor(
    private readonly host: HTMLElement,
    private readonly root: ShadowRoot,
  ) {
    this.sizer.setAttribute('aria-hidden', 'true');
    root.append(this.sizer, this.probe);
  }

  /** Whether the padding is one that the frame cannot simply inherit. */
  get hasRelativePadding(): boolean {
    return getComputedStyle(this.probe).padding.includes('%');
  }

  /** Call it whenever the host enters a document. */
  adopt(view: typeof globalThis): void {
    if (batch.size === 0) queueMicrotask(() => Layout.correctBatch());
    batch.add(this);
    const shared = sharedSheets.get(view.document) ?? sheetOf(view, STYLE);
    sharedSheets.set(view.document, shared);
    if (this.root.adoptedStyleSheets.includes(shared)) return;
    this.sheets = { base: sheetOf(view), corrections: sheetOf(view) };
    this.root.adoptedStyleSheets = [shared, this.sheets.base, this.sheets.corrections];
    this.base = '';
  }

  /** `natural` is in CSS pixels, and undefined while text stands in place of the picture. */
  setNatural(natural: Size | undefined): void {
    this.natural = natural;
    const { width, height } = natural ?? { width: 0, height: 0 };
    for (const [name, value] of Object.entries({
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
    })) {
      this.sizer.setAttribute(name, String(value));
    }
    this.refresh();
  }

  /** Call it whenever the page's CSS may have changed. It takes no layout. */
  refresh(): void {
    this.setBase();
    if (!batch.has(this)) Layout.correct([this]);
  }

  private static correctBatch(): void {
    const layouts = [...batch];
    batch.clear();
    Layout.correct(layouts);
  }

  private setBase(): void {
    const base = baseRules(this.natural, this.hints);
    if (!this.sheets || base === this.base) return;
    this.sheets.base.replaceSync((this.base = base));
    this.seen = '';
  }

  private get hints(): Hints {
    return { width: this.host.getAttribute('width'), height: this.host.getAttribute('height') };
  }

  /** A reading after a change makes the browser work out styles, so all take each step together. */
  private static correct(layouts: Layout[]): void {
    const stale = layouts.filter(
      (each) => each.sheets && (!each.seen || !!each.ancestors || each.look() !== each.seen),
    );
    for (const each of stale) each.sheets?.corrections.replaceSync('');
    const rules = stale.map((each) =>
      each.host.isConnected && each.natural
        ? corrections(each.read(), each.natural, each.hints)
        : '',
    );
    stale.forEach((each, index) => each.sheets?.corrections.replaceSync(rules[index]));
    stale.forEach((each, index) => {
      each.seen = each.look();
      each.watchAncestors(rules[index].includes('!important'));
    });
  }

  private look(): string {
    return this.host.isConnected ? JSON.stringify(this.read()) : 'in no document';
  }

  private read(): Styling {
    const own = getComputedStyle(this.host);
    const { display, minWidth, aspectRatio, flexBasis } = own;
    const written = getComputedStyle(this.probe);
    const { width, height, minHeight, maxWidth, maxHeight } = written;
    const hasEdges = /[1-9]/.test(written.padding + written.borderWidth);
    const lengths = { width, height, minWidth, minHeight, maxWidth, maxHeight };
    return {
      display,
      ...lengths,
      aspectRatio,
      flexBasis,
      hasEdges,
      place: placeOf(this.host, own),
    };
  }

  // While a value is hidden, a change of it changes no size that could be observed.
  private watchAncestors(isNeeded: boolean): void {
    this.ancestors?.disconnect();
    this.ancestors = isNeeded ? new MutationObserver(() => this.refresh()) : undefined;
    for (let each = parentOf(this.host); each && this.ancestors; each = parentOf(each)) {
      this.ancestors.observe(each, { attributes: true });
    }
  }
}
