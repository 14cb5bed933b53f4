// Tells an element where it is on the page, and what happens to its window.
import { onNextFrame } from './frames.js';

// Distances from the viewport, in CSS pixels.
const LAZY_MARGIN = 800;
const KEEP_MARGIN = 2000;
// Without `scrollMargin`, an observer takes all that a scrolling box hides for far away.
const SURELY_NEAR = 1000;
const RESIZE_DELAY = 120;

export interface WatchListener {
  /** Its box or its window may have changed size. It may change its own size in turn. */
  resizing(): void;
  /** That has been over for a moment. */
  resized(): void;
  /** It has come near, or gone far away. */
  moved(): void;
  /** It is near enough for a lazy picture to load. */
  approached(): void;
  printing(): void;
  printed(): void;
}

/** A test's DOM, such as jsdom, has no layout. Nothing loads there, as with its own <img>. */
export function canShow(view: Window | null): view is Window & typeof globalThis {
  const needs = ['ResizeObserver', 'IntersectionObserver', 'matchMedia', 'ImageData'];
  return !!view && 'adoptedStyleSheets' in view.document && needs.every((name) => name in view);
}

/** In CSS pixels, or Infinity for an element with no box. It takes a layout. */
export function distanceFromScreen(element: Element): number {
  const rect = element.getClientRects().item(0);
  const view = element.ownerDocument.defaultView;
  if (!rect || !view) return Infinity;
  const gaps = [
    -rect.bottom,
    -rect.right,
    rect.top - view.innerHeight,
    rect.left - view.innerWidth,
  ];
  return Math.max(0, ...gaps);
}

export class Watcher {
  /** Observers report nothing in a hidden tab, where every picture counts as near. */
  zone: 'screen' | 'near' | 'far' = 'near';
  private readonly observers: { disconnect(): void }[] = [];
  private readonly controller = new AbortController();
  private resizeTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly host: HTMLElement,
    private readonly view: Window & typeof globalThis,
    private readonly listener: WatchListener,
  ) {
    this.watchPlace();
    this.watchSize();
    const { signal } = this.controller;
    view.addEventListener('resize', this.onResize, { signal });
    view.addEventListener('beforeprint', () => listener.printing(), { signal });
    view.addEventListener('afterprint', () => listener.printed(), { signal });
    // By then the page has its layout for paper, which may show a picture larger.
    const onMedium = ({ matches }: MediaQueryListEvent) => matches && listener.printing();
    view.matchMedia('print').addEventListener('change', onMedium, { signal });
  }

  get isNear(): boolean {
    return this.zone !== 'far' || distanceFromScreen(this.host) < SURELY_NEAR;
  }

  /** Calls `resized` once no more changes come. */
  expectChange(): void {
    clearTimeout(this.resizeTimer);
    this.resizeTimer = setTimeout(() => this.listener.resized(), RESIZE_DELAY);
  }

  /** Calls `approached` until it is stopped, which the function that it returns does. */
  awaitApproach(): () => void {
    const observer = this.observe(LAZY_MARGIN, null, (isIn) => isIn && this.listener.approached());
    return () => observer.disconnect();
  }

  stop(): void {
    for (const observer of this.observers) observer.disconnect();
    this.controller.abort();
    clearTimeout(this.resizeTimer);
  }

  // A size that changed inside the observer's call would be reported to the page as an error.
  private readonly onResize = () => {
    onNextFrame(() => this.controller.signal.aborted || this.listener.resizing());
    this.expectChange();
  };

  private observe(margin: number, root: Document | null, onChange: (isIn: boolean) => void) {
    const options = { root, rootMargin: `${margin}px`, scrollMargin: `${margin}px` };
    const observer = new this.view.IntersectionObserver(
      (entries) => onChange(entries[entries.length - 1].isIntersecting),
      options,
    );
    observer.observe(this.host);
    this.observers.push(observer);
    return observer;
  }

  private watchPlace(): void {
    const state = { isOnScreen: false, isNear: true };
    const update = (change: Partial<typeof state>) => {
      const { isOnScreen, isNear } = Object.assign(state, change);
      const before = this.zone;
      this.zone = isOnScreen ? 'screen' : isNear ? 'near' : 'far';
      if ((before === 'far') !== (this.zone === 'far')) this.listener.moved();
    };
    this.observe(0, null, (isOnScreen) => update({ isOnScreen }));
    // In a frame, a margin counts only if it is that of the frame's own document.
    this.observe(KEEP_MARGIN, this.view.document, (isNear) => update({ isNear }));
  }

  private watchSize(): void {
    const observer = new this.view.ResizeObserver(this.onResize);
    this.observers.push(observer);
    try {
      // This box changes with the browser's zoom as well. Safari does not know it.
      observer.observe(this.host, { box: 'device-pixel-content-box' });
    } catch {
      observer.observe(this.host);
    }
  }
}
