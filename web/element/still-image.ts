// <still-image>: its attributes, properties and life in the document.
import type { FaxDecodeOptions } from '../../npm/decode/bilevel-options.js';
import type { Warning } from '../../npm/error.js';
import type { Info } from '../../npm/info.js';
import { USUAL_FAX_WIDTH } from '../../npm/options/fax.js';
import type { Tone } from '../messages.js';
import type { Opener } from './download.js';
import { progressEvent, type StillImageEventMap } from './events.js';
import { Presentation, type ViewerDecodeOptions } from './presentation.js';
import { Surface } from './surface.js';

const SOURCE_ATTRIBUTES = ['src', 'crossorigin', 'fax-scheme', 'fax-width'];
const TONE_ATTRIBUTES = ['window', 'level'];
const PROPERTIES = [
  ...['src', 'srcObject', 'alt', 'loading', 'width', 'height'],
  ...['window', 'level', 'decodeOptions'],
];

const LAZY_MARGIN = '800px';
const RESIZE_DELAY = 120;

// A server has no HTMLElement, and must be able to import this file.
const Base = (typeof HTMLElement === 'function' ? HTMLElement : Object) as typeof HTMLElement;

export class StillImageElement extends Base {
  static readonly observedAttributes = [
    ...SOURCE_ATTRIBUTES,
    ...TONE_ATTRIBUTES,
    ...['alt', 'width', 'height', 'loading', 'class', 'style'],
  ];

  declare addEventListener: (<Type extends keyof StillImageEventMap>(
    type: Type,
    listener: (this: StillImageElement, event: StillImageEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ) => void) &
    HTMLElement['addEventListener'];

  readonly #surface = new Surface(this, () => this.#presentation?.redraw());
  readonly #sizeWatcher = new ResizeObserver(() => {
    this.#surface.place();
    this.#onResize();
  });
  readonly #nearWatcher = new IntersectionObserver(
    (entries) => entries.some((entry) => entry.isIntersecting) && this.#start(),
    { rootMargin: LAZY_MARGIN },
  );
  #resizeTimer?: ReturnType<typeof setTimeout>;
  #presentation?: Presentation;
  #srcObject: Blob | Response | null = null;
  #decodeOptions: ViewerDecodeOptions = {};
  #ended = false;
  #error: Error | null = null;

  /** As an absolute URL. */
  get src(): string {
    const src = this.getAttribute('src') ?? '';
    try {
      return src && new URL(src, this.baseURI).href;
    } catch {
      return src;
    }
  }
  set src(url: string) {
    this.setAttribute('src', url);
  }

  /** A file to show in place of `src`. */
  get srcObject(): Blob | Response | null {
    return this.#srcObject;
  }
  set srcObject(source: Blob | Response | null) {
    this.#srcObject = source;
    this.#reset();
  }

  /** Setting it loads the file again. */
  get decodeOptions(): ViewerDecodeOptions {
    return this.#decodeOptions;
  }
  set decodeOptions(options: ViewerDecodeOptions | undefined) {
    this.#decodeOptions = options ?? {};
    this.#reset();
  }

  get alt(): string {
    return this.getAttribute('alt') ?? '';
  }
  set alt(text: string) {
    this.setAttribute('alt', text);
  }

  get loading(): 'eager' | 'lazy' {
    return this.getAttribute('loading')?.toLowerCase() === 'lazy' ? 'lazy' : 'eager';
  }
  set loading(when: 'eager' | 'lazy') {
    this.setAttribute('loading', when);
  }

  /** As laid out. Setting it sets the attribute. */
  get width(): number {
    return this.clientWidth;
  }
  set width(pixels: number) {
    this.#setNumber('width', pixels);
  }

  get height(): number {
    return this.clientHeight;
  }
  set height(pixels: number) {
    this.#setNumber('height', pixels);
  }

  /** The width of the range of samples that goes from black to white. By default, all of them. */
  get window(): number | undefined {
    const width = this.#number('window');
    return width !== undefined && width > 0 ? width : undefined;
  }
  set window(width: number | undefined) {
    this.#setNumber('window', width);
  }

  /** The middle of that range. */
  get level(): number | undefined {
    return this.#number('level');
  }
  set level(middle: number | undefined) {
    this.#setNumber('level', middle);
  }

  /** After orientation and pixel aspect. 0 until the headers have come. */
  get naturalWidth(): number {
    return this.#surface.natural?.width ?? 0;
  }
  get naturalHeight(): number {
    return this.#surface.natural?.height ?? 0;
  }

  /** There is nothing to wait for: it has loaded, has failed or has no source. */
  get complete(): boolean {
    return this.#ended || !this.#opener();
  }
  get info(): Info | undefined {
    return this.#presentation?.info;
  }
  get warnings(): readonly Warning[] {
    return this.#presentation?.warnings ?? [];
  }
  get error(): Error | null {
    return this.#error;
  }

  connectedCallback(): void {
    // A property that was set before the element was defined hides its accessor.
    for (const name of PROPERTIES.filter((each) => Object.hasOwn(this, each))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#surface.refresh();
    try {
      // This box changes with the browser's zoom as well. Safari does not know it.
      this.#sizeWatcher.observe(this, { box: 'device-pixel-content-box' });
    } catch {
      this.#sizeWatcher.observe(this);
    }
    this.#schedule();
  }

  disconnectedCallback(): void {
    this.#sizeWatcher.disconnect();
    this.#nearWatcher.disconnect();
    queueMicrotask(() => {
      if (this.isConnected) return; // It was only moved.
      if (this.#ended) this.#presentation?.release();
      else this.#reset();
    });
  }

  attributeChangedCallback(name: string): void {
    if (SOURCE_ATTRIBUTES.includes(name)) this.#reset();
    else if (TONE_ATTRIBUTES.includes(name)) this.#presentation?.setTone(this.#tone());
    else if (name === 'loading') this.#schedule();
    // These may change object-fit, which changes no box.
    else if (name === 'class' || name === 'style') this.#onResize();
    else this.#surface.refresh();
  }

  #number(name: string): number | undefined {
    const value = parseFloat(this.getAttribute(name) ?? '');
    return Number.isFinite(value) ? value : undefined;
  }

  #setNumber(name: string, value: number | undefined): void {
    if (value === undefined) this.removeAttribute(name);
    else this.setAttribute(name, String(value));
  }

  #tone(): Tone {
    return { window: this.window, level: this.level };
  }

  #options(): ViewerDecodeOptions {
    const scheme = this.getAttribute('fax-scheme') as FaxDecodeOptions['scheme'] | null;
    if (!scheme) return this.#decodeOptions;
    const fax = { scheme, width: this.#number('fax-width') ?? USUAL_FAX_WIDTH };
    return { format: 'fax', fax, ...this.#decodeOptions };
  }

  #opener(): Opener | undefined {
    const { src, srcObject } = this;
    // A body can be read only once, and a finer pass may need it again.
    if (srcObject) return () => Promise.resolve('ok' in srcObject ? srcObject.clone() : srcObject);
    const sendsCookies = this.getAttribute('crossorigin') === 'use-credentials';
    const credentials = sendsCookies ? 'include' : 'same-origin';
    return src ? (signal) => fetch(src, { credentials, signal }) : undefined;
  }

  #reset(): void {
    this.#presentation?.stop();
    this.#presentation = this.#surface.natural = undefined;
    this.#ended = this.#surface.broken = false;
    this.#error = null;
    this.#surface.clear();
    this.#surface.refresh();
    this.#schedule();
  }

  // The wait lets a script set several attributes for one load.
  #schedule(): void {
    queueMicrotask(() => {
      this.#nearWatcher.disconnect();
      if (!this.isConnected || this.#presentation) return;
      if (this.loading === 'lazy') this.#nearWatcher.observe(this);
      else this.#start();
    });
  }

  #start(): void {
    this.#nearWatcher.disconnect();
    const open = this.#opener();
    if (!open || this.#presentation) return;
    this.#presentation = new Presentation(this.#surface, open, this.#options(), this.#tone(), {
      progress: (mark, total) => this.dispatchEvent(progressEvent(mark, total)),
      end: (error) => {
        [this.#ended, this.#error] = [true, error ?? null];
        const { message } = error ?? {};
        this.dispatchEvent(error ? new ErrorEvent('error', { error, message }) : new Event('load'));
      },
    });
  }

  #onResize(): void {
    clearTimeout(this.#resizeTimer);
    this.#resizeTimer = setTimeout(() => {
      this.#surface.place();
      this.#presentation?.adapt();
    }, RESIZE_DELAY);
  }
}
