// What an element is loading: it starts, replaces and ends presentations, and reports on them.
import type { FaxDecodeOptions } from '../../npm/decode/bilevel-options.js';
import { USUAL_FAX_WIDTH } from '../../npm/options/fax.js';
import type { Tone } from '../messages.js';
import { numberIn, type ReflectingElement } from './attributes.js';
import type { Download } from './download.js';
import { progressEvent } from './events.js';
import type { ViewerDecodeOptions } from './options.js';
import { Presentation, type Audience } from './presentation.js';
import { requestFor, requestForObject, startSoon, whenWhole, type FileRequest } from './request.js';
import { Surface } from './surface.js';
import { canShow, type Watcher } from './watcher.js';

const ZONE_RANKS = { screen: 0, near: 3, far: 6 };
const PRIORITY_RANKS = { high: -4, auto: 0, low: 1 };

interface Waiter {
  resolve(): void;
  reject(reason: unknown): void;
}

const undecodable = (reason: string) => new DOMException(reason, 'EncodingError');

export class Loader {
  readonly surface: Surface;
  presentation?: Presentation;
  /** While the element is in a document. */
  watcher?: Watcher;
  srcObject: Blob | Response | null = null;
  decodeOptions: ViewerDecodeOptions = {};
  error: Error | null = null;
  /** Of the file on show, which may be the one before `request`. */
  currentSrc = '';
  private request?: FileRequest;
  private readonly waiters: Waiter[] = [];
  private stopAwaiting?: () => void;

  constructor(readonly host: ReflectingElement) {
    this.surface = new Surface(host, () => this.presentation?.redraw());
  }

  get hasSource(): boolean {
    const isSet = (name: string) => !!this.host.getAttribute(name)?.trim();
    return this.srcObject !== null || isSet('src') || isSet('srcset');
  }

  get tone(): Tone {
    return { window: this.host.window, level: this.host.level };
  }

  get options(): ViewerDecodeOptions {
    const scheme = this.host.getAttribute('fax-scheme') as FaxDecodeOptions['scheme'] | null;
    if (!scheme) return { ...this.decodeOptions, page: this.host.page || this.decodeOptions.page };
    const fax = { scheme, width: numberIn(this.host, 'fax-width') ?? USUAL_FAX_WIDTH };
    return { format: 'fax', fax, ...this.decodeOptions };
  }

  /** The source has changed. The old picture stays until the new one has a size. */
  reload(): void {
    this.rejectWaiters('the source has changed');
    this.abandon();
    if (!this.hasSource || !this.surface.natural) {
      this.currentSrc = '';
      this.surface.clear();
    }
    this.schedule();
  }

  /** Another page of the same file, from the bytes that have come. */
  turnPage(): void {
    const { request, presentation } = this;
    if (!presentation || (presentation.options.page ?? 0) === (this.options.page ?? 0)) return;
    this.rejectWaiters('the page has changed');
    const download = presentation.handOver();
    this.presentation = undefined;
    this.error = null;
    this.start(request, download);
  }

  /** Starts the load if it is due, or has the watcher say when. */
  schedule(): void {
    this.stopAwaiting?.();
    if (!this.watcher || this.presentation || !this.hasSource) return;
    if (this.host.loading === 'lazy' && !this.srcObject) {
      this.stopAwaiting = this.watcher.awaitApproach();
    } else {
      startSoon(this.host, (isOnScreen) => {
        const isDue = this.host.loading === 'eager' || this.srcObject;
        if (this.watcher && isDue) this.start(this.choose(isOnScreen));
      });
    }
  }

  choose(isOnScreen?: boolean): FileRequest | undefined {
    return this.srcObject ? requestForObject(this.srcObject) : requestFor(this.host, isOnScreen);
  }

  start(request = this.choose(), download?: Download): void {
    if (!request || this.presentation) return;
    this.stopAwaiting?.();
    this.request = request;
    this.presentation = new Presentation(
      this.surface,
      request.open,
      this.options,
      this.audience,
      download,
    );
  }

  /** The window has changed, so another file of `srcset` may now be the right one. */
  reselect(): void {
    const { request, surface } = this;
    const chosen = this.presentation?.ended && this.host.srcset ? this.choose() : undefined;
    if (!chosen || !request) return;
    if (chosen.url !== request.url) {
      this.abandon();
      this.start(surface.natural ? whenWhole(chosen) : chosen);
    } else if (chosen.density !== request.density) {
      surface.density = request.density = chosen.density;
      surface.refresh();
    }
  }

  /** The element has left its document. */
  leave(): void {
    if (this.presentation?.ended) this.presentation.adapt();
    else if (this.waiters.length === 0) this.reload();
  }

  decode(): Promise<void> {
    return new Promise((resolve, reject) => {
      // As with <img>, the same script may still set the source.
      queueMicrotask(() => {
        this.waiters.push({ resolve, reject });
        if (canShow(window)) this.start();
        this.presentation?.adapt();
        if (!this.presentation) this.rejectWaiters('there is no picture to decode');
        else if (this.presentation.isSettled) this.audience.settled();
      });
    });
  }

  private abandon(): void {
    this.presentation?.stop();
    this.presentation = this.request = undefined;
    this.error = null;
  }

  private rejectWaiters(reason: string): void {
    for (const waiter of this.waiters.splice(0)) waiter.reject(undecodable(reason));
  }

  private readonly audience: Audience = {
    tone: () => this.tone,
    rank: () =>
      ZONE_RANKS[this.watcher?.zone ?? 'far'] +
      PRIORITY_RANKS[this.waiters.length > 0 ? 'high' : this.host.fetchPriority],
    isNear: () => this.waiters.length > 0 || (this.watcher?.isNear ?? false),
    sized: () => {
      this.currentSrc = this.request?.url ?? '';
      this.surface.density = this.request?.density ?? 1;
    },
    progress: (mark, total) => this.host.dispatchEvent(progressEvent(mark, total)),
    end: (error) => {
      this.currentSrc = this.request?.url ?? '';
      this.error = error ?? null;
      // A listener may set the next source, which must not spoil the promises for this one.
      this.audience.settled();
      const { message } = error ?? {};
      const event = error ? new ErrorEvent('error', { error, message }) : new Event('load');
      this.host.dispatchEvent(event);
    },
    settled: () => {
      if (this.error) this.rejectWaiters(this.error.message);
      for (const waiter of this.waiters.splice(0)) waiter.resolve();
    },
  };
}
