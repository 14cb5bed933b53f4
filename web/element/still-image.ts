// <still-image>: its state, and its life in a document.
import type { Warning } from '../../npm/error.js';
import type { Info } from '../../npm/info.js';
import { ReflectingElement } from './attributes.js';
import type { StillImageEventMap } from './events.js';
import { Loader } from './loader.js';
import { fingerprint, type ViewerDecodeOptions } from './options.js';
import { Printing } from './printing.js';
import { offerWholePicture } from './saving.js';
import { canShow, Watcher, type WatchListener } from './watcher.js';

const SOURCE_ATTRIBUTES = [
  'src',
  'srcset',
  'crossorigin',
  'referrerpolicy',
  'fax-scheme',
  'fax-width',
];
const TONE_ATTRIBUTES = ['window', 'level'];
const STYLE_ATTRIBUTES = ['class', 'style', 'hidden'];
const PROPERTIES = [
  ...['src', 'srcset', 'sizes', 'srcObject', 'alt', 'loading', 'width', 'height'],
  ...['crossOrigin', 'referrerPolicy', 'fetchPriority', 'window', 'level', 'decodeOptions', 'page'],
];

/** The `<still-image>` tag: an `<img>` for every format of stillcodec, drawn as it arrives. */
export class StillImageElement extends ReflectingElement {
  /** For the browser. */
  static readonly observedAttributes = [
    ...SOURCE_ATTRIBUTES,
    ...TONE_ATTRIBUTES,
    ...STYLE_ATTRIBUTES,
    ...['sizes', 'alt', 'width', 'height', 'loading', 'page'],
  ];

  /** Also for `load`, `error` and `progress`. */
  declare addEventListener: (<Type extends keyof StillImageEventMap>(
    type: Type,
    listener: (this: StillImageElement, event: StillImageEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ) => void) &
    HTMLElement['addEventListener'];

  readonly #loader = new Loader(this);
  readonly #surface = this.#loader.surface;
  readonly #printing = new Printing(this.#loader);
  #optionsFingerprint = fingerprint({});

  constructor() {
    super();
    offerWholePicture(this.#loader);
  }

  /** A file to show in place of `src`. */
  get srcObject(): Blob | Response | null {
    return this.#loader.srcObject;
  }
  set srcObject(source: Blob | Response | null | undefined) {
    this.#loader.srcObject = source ?? null;
    this.#loader.reload();
  }

  /** Setting options that say something else loads the file again. */
  get decodeOptions(): ViewerDecodeOptions {
    return this.#loader.decodeOptions;
  }
  set decodeOptions(options: ViewerDecodeOptions | null | undefined) {
    const before = this.#optionsFingerprint;
    this.#optionsFingerprint = fingerprint((this.#loader.decodeOptions = options ?? {}));
    if (this.#optionsFingerprint !== before) this.#loader.reload();
  }

  /** The URL of the file on show, from `src` or `srcset`. */
  get currentSrc(): string {
    return this.#loader.currentSrc;
  }

  /** In CSS pixels, after orientation and pixel aspect. 0 until the headers have come. */
  get naturalWidth(): number {
    return Math.round(this.#surface.size?.width ?? 0);
  }
  /** As `naturalWidth`. */
  get naturalHeight(): number {
    return Math.round(this.#surface.size?.height ?? 0);
  }

  /** There is nothing to wait for: it has loaded, has failed or has no source. */
  get complete(): boolean {
    return this.#loader.presentation?.ended ?? !this.#loader.hasSource;
  }
  /** Undefined for a format that the browser has decoded. */
  get info(): Info | undefined {
    return this.#loader.presentation?.info;
  }
  /** Faults of the file that still left a picture. */
  get warnings(): readonly Warning[] {
    return this.#loader.presentation?.warnings ?? [];
  }
  /** Why the load has failed, if it has. */
  get error(): Error | null {
    return this.#loader.error;
  }

  /**
   * Loads the picture, even if the element is lazy or in no document, and draws it if it is in view.
   * It rejects with an EncodingError if that fails, or if the source changes first.
   */
  decode(): Promise<void> {
    return this.#loader.decode();
  }

  /** For the browser. */
  connectedCallback(): void {
    // A property that was set before the element was defined hides its accessor.
    for (const name of PROPERTIES.filter((each) => Object.hasOwn(this, each))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    const view = this.ownerDocument.defaultView;
    if (!this.isConnected || !canShow(view)) return;
    this.#surface.layout.adopt(view);
    this.#surface.refresh();
    this.#loader.watcher?.stop();
    this.#loader.watcher = new Watcher(this, view, this.#onPage);
    this.#loader.schedule();
  }

  /** For the browser. */
  disconnectedCallback(): void {
    this.#loader.watcher?.stop();
    this.#loader.watcher = undefined;
    queueMicrotask(() => {
      if (this.isConnected) return; // It was only moved.
      this.#surface.layout.refresh();
      this.#loader.leave();
    });
  }

  /** For the browser. */
  attributeChangedCallback(name: string): void {
    const loader = this.#loader;
    if (SOURCE_ATTRIBUTES.includes(name)) loader.reload();
    else if (TONE_ATTRIBUTES.includes(name)) loader.presentation?.retone();
    else if (name === 'loading') loader.schedule();
    else if (name === 'page') loader.turnPage();
    else if (name === 'sizes') loader.reselect();
    else if (STYLE_ATTRIBUTES.includes(name)) this.#restyle();
    else this.#surface.refresh();
  }

  #restyle(): void {
    this.#surface.layout.refresh();
    // A new object-fit changes no box, and yet may need other pixels.
    this.#loader.watcher?.expectChange();
  }

  readonly #onPage: WatchListener = {
    resizing: () => {
      this.#surface.layout.refresh();
      this.#surface.place();
      if (this.#surface.isBlank) this.#loader.presentation?.adapt();
    },
    resized: () => {
      this.#surface.place();
      this.#loader.reselect();
      this.#loader.presentation?.adapt();
    },
    moved: () => this.#loader.presentation?.adapt(),
    approached: () => this.#loader.start(),
    printing: () => this.#printing.prepare(),
    printed: () => this.#printing.finish(),
  };
}
