// The properties of <still-image> that stand for its attributes.

// A server has no HTMLElement, and must be able to import this file.
const Base = (typeof HTMLElement === 'function' ? HTMLElement : Object) as typeof HTMLElement;

const REFERRER_POLICIES = [
  ...['no-referrer', 'no-referrer-when-downgrade', 'same-origin', 'origin', 'strict-origin'],
  ...['origin-when-cross-origin', 'strict-origin-when-cross-origin', 'unsafe-url'],
] as ReferrerPolicy[];

export function absoluteUrl(url: string, node: Node): string {
  try {
    return url && new URL(url, node.baseURI).href;
  } catch {
    return url;
  }
}

export function numberIn(element: Element, attribute: string): number | undefined {
  const value = parseFloat(element.getAttribute(attribute) ?? '');
  return Number.isFinite(value) ? value : undefined;
}

/** Frameworks clear a property by setting it to null or undefined, which removes the attribute. */
type Clear = null | undefined;

export class ReflectingElement extends Base {
  /** As an absolute URL. */
  get src(): string {
    return absoluteUrl(this.#get('src'), this);
  }
  set src(url: string | Clear) {
    this.#set('src', url);
  }

  /** As on `<img>`: files of several sizes, of which one is chosen for the screen. */
  get srcset(): string {
    return this.#get('srcset');
  }
  set srcset(candidates: string | Clear) {
    this.#set('srcset', candidates);
  }

  /** As on `<img>`: how wide it will be laid out, for `srcset`. */
  get sizes(): string {
    return this.#get('sizes');
  }
  set sizes(widths: string | Clear) {
    this.#set('sizes', widths);
  }

  /** The accessible name, also shown if there is no picture. An empty one marks a decoration. */
  get alt(): string {
    return this.#get('alt');
  }
  set alt(text: string | Clear) {
    this.#set('alt', text);
  }

  /** 'lazy' waits until it is within 800 pixels of the viewport, or the page is printed. */
  get loading(): 'eager' | 'lazy' {
    return this.#keyword('loading', ['lazy'] as const) ?? 'eager';
  }
  set loading(when: 'eager' | 'lazy' | Clear) {
    this.#set('loading', when);
  }

  /** As on `<img>`. It also orders the decoding. */
  get fetchPriority(): 'high' | 'low' | 'auto' {
    return this.#keyword('fetchpriority', ['high', 'low'] as const) ?? 'auto';
  }
  set fetchPriority(priority: 'high' | 'low' | 'auto' | Clear) {
    this.#set('fetchpriority', priority);
  }

  /** As on `<img>`. */
  get referrerPolicy(): ReferrerPolicy {
    return this.#keyword('referrerpolicy', REFERRER_POLICIES) ?? '';
  }
  set referrerPolicy(policy: ReferrerPolicy | Clear) {
    this.#set('referrerpolicy', policy);
  }

  /** 'use-credentials' sends cookies to another origin. */
  get crossOrigin(): 'anonymous' | 'use-credentials' | null {
    if (!this.hasAttribute('crossorigin')) return null;
    return this.#keyword('crossorigin', ['use-credentials'] as const) ?? 'anonymous';
  }
  set crossOrigin(mode: string | Clear) {
    this.#set('crossorigin', mode);
  }

  /** As laid out. Setting it sets the attribute. */
  get width(): number {
    return this.clientWidth;
  }
  set width(pixels: number | Clear) {
    this.#set('width', pixels);
  }

  /** As laid out. Setting it sets the attribute. */
  get height(): number {
    return this.clientHeight;
  }
  set height(pixels: number | Clear) {
    this.#set('height', pixels);
  }

  /** Of a TIFF file, from 0. */
  get page(): number {
    return Math.max(0, Math.trunc(numberIn(this, 'page') ?? 0));
  }
  set page(index: number | Clear) {
    this.#set('page', index);
  }

  /** The width of the range of samples that goes from black to white. By default, all of them. */
  get window(): number | undefined {
    const width = numberIn(this, 'window');
    return width !== undefined && width > 0 ? width : undefined;
  }
  set window(width: number | Clear) {
    this.#set('window', width);
  }

  /** The middle of that range. */
  get level(): number | undefined {
    return numberIn(this, 'level');
  }
  set level(middle: number | Clear) {
    this.#set('level', middle);
  }

  #get(name: string): string {
    return this.getAttribute(name) ?? '';
  }

  #keyword<Word>(name: string, words: readonly Word[]): Word | undefined {
    return words.find((word) => word === this.#get(name).toLowerCase());
  }

  #set(name: string, value: string | number | Clear): void {
    if (value === undefined || value === null) this.removeAttribute(name);
    else this.setAttribute(name, String(value));
  }
}
