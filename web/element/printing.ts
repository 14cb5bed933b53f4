// Gives a picture enough pixels for paper, and fetches one that was waiting to come into view.
import { StillcodecError } from '../../npm/error.js';
import { fetchAtOnce, openAtOnce } from './at-once.js';
import { imageAtOnce } from './browser-picture.js';
import type { Loader } from './loader.js';

const DOTS_PER_CSS_PIXEL = 300 / 96;
// A picture that only the style for print shows is expected to be at most 8 inches wide.
const PAPER_DOTS = 2400;
// The largest canvas that every browser has.
const MAX_PIXELS = 2 ** 24;

export class Printing {
  /** Of the canvas that was made for this print. */
  private reduction?: number;
  private fetched?: ReturnType<typeof fetchAtOnce>;

  constructor(private readonly loader: Loader) {}

  prepare(): void {
    const { loader } = this;
    const { surface } = loader;
    try {
      if (!loader.presentation) this.fetch();
      const bytes =
        this.fetched?.bytes ?? (loader.presentation?.info && loader.presentation.download.bytes());
      if (bytes) this.draw(bytes);
    } catch (error) {
      // Any other failure leaves what is on the screen, and the load itself reports it.
      if (this.fetched && error instanceof StillcodecError && error.code === 'unrecognized') {
        surface.cover('paper', imageAtOnce(this.fetched.bytes, this.fetched.type));
      }
    }
  }

  finish(): void {
    this.loader.surface.uncover('paper');
    this.reduction = this.fetched = undefined;
  }

  private fetch(): void {
    const { loader } = this;
    const request = loader.choose();
    if (!request) return;
    try {
      // A request that is made at once cannot be given a referrer policy.
      if (!request.url || loader.host.referrerPolicy) return;
      const credentials = loader.host.crossOrigin === 'use-credentials';
      const { bytes, type } = (this.fetched = fetchAtOnce(request.url, credentials));
      request.open = () => Promise.resolve(new Blob([bytes as BlobPart], { type }));
      loader.surface.density = request.density;
    } finally {
      loader.start(request);
    }
  }

  private draw(bytes: Uint8Array): void {
    const { surface, presentation, options, tone } = this.loader;
    const still = openAtOnce(bytes, options, tone, this.fetched ? undefined : surface.natural);
    const { width, height } = still.natural;
    surface.resize(still.natural);
    surface.layout.refresh();
    const onScreen = surface.zoom();
    const wanted = onScreen
      ? (onScreen / devicePixelRatio) * DOTS_PER_CSS_PIXEL
      : PAPER_DOTS / width;
    // A canvas has up to twice the pixels that are asked for, across and down.
    const area = width * height;
    const zoom = Math.min(wanted, area > MAX_PIXELS ? Math.sqrt(MAX_PIXELS / area) / 2 : 1);
    const reduction = still.reductionAt(zoom);
    if (reduction >= (this.reduction ?? presentation?.reduction ?? Infinity)) return;
    surface.cover('paper', still.draw(zoom));
    this.reduction = reduction;
  }
}
