// One file on one surface, from its first byte to its last.
//
// The file is decoded in passes, each of which waits its turn in the queue. The first draws it as
// it arrives. Another starts from the bytes that were kept whenever the page needs other pixels,
// so no decoded picture is kept, and no canvas that nobody can see.
import type { Warning } from '../../npm/error.js';
import type { Info } from '../../npm/info.js';
import type { Size } from '../../npm/options/rect.js';
import { colorBinary } from '../../npm/wasm/binaries.js';
import { loadColor } from '../color.js';
import type { Mark, Patch, Tone } from '../messages.js';
import { sharedPool } from '../workers/pool.js';
import { queue, type Job } from '../workers/queue.js';
import { openInBrowser } from './browser-picture.js';
import { Download, type Opener } from './download.js';
import { readInfo } from './header.js';
import { conversionFor, forHeaders, type ViewerDecodeOptions } from './options.js';
import { Pass } from './pass.js';
import * as plans from './plan.js';
import type { Surface } from './surface.js';

// Each holds a decoder while it waits for the network. Further pictures wait for their last byte.
const MOST_STREAMING = 16;

/** The element, as its presentation sees it. */
export interface Audience {
  tone(): Tone;
  /** The place in the queue: the lowest goes first. */
  rank(): number;
  /** Whether pixels could soon be seen. The answer may take a layout. */
  isNear(): boolean;
  /** The file has given its size, and takes the place of the one before. */
  sized(): void;
  progress(mark: Mark, total?: number): void;
  /** Comes once. The canvas keeps whatever was drawn. */
  end(error?: Error): void;
  /** After the end: no pass is running or waiting. */
  settled(): void;
}

export class Presentation implements Job {
  info?: Info;
  warnings: Warning[] = [];
  ended = false;
  download: Download;
  private pass?: Pass;
  /** Of the pixels that are on the surface, or on their way to it. */
  private plan?: plans.Plan;
  /** The download was stopped at a lower level, which serves no scale above this. */
  finestScale = 1;
  private colorWarning?: Warning;
  /** Somebody who has set a window is likely to move it, which is quick while the samples stay. */
  private keepsSamples = false;
  private wasNear = false;
  private shownBytes = 0;
  private stopped = false;

  constructor(
    private readonly surface: Surface,
    private readonly open: Opener,
    readonly options: ViewerDecodeOptions,
    private readonly audience: Audience,
    earlier?: Download,
  ) {
    this.download = earlier ?? this.fetch();
    this.begin().catch((error: unknown) => this.end(error as Error));
  }

  get isSettled(): boolean {
    return this.ended && !queue.has(this) && this.pass?.isFinished !== false;
  }

  /** Natural pixels in one of the canvas, if that is finished. */
  get reduction(): number | undefined {
    return this.isSettled ? this.plan?.reduction : undefined;
  }

  /** Draws the picture again or gives its pixels back, if its place on the page calls for that. */
  adapt(): void {
    if (!this.info || this.stopped) return;
    const plan = this.planNow();
    const isSame = plan?.reduction === this.plan?.reduction;
    if (queue.has(this)) queue.review();
    else if (!plan && this.ended) this.giveBack();
    else if (plan && !(isSame && plan.convertTo === this.plan?.convertTo)) queue.add(this);
  }

  retone(): void {
    this.keepsSamples = true;
    if (this.pass) this.pass.setTone(this.audience.tone());
    else this.plan = undefined;
    this.adapt();
  }

  redraw(): void {
    if (this.info && !this.stopped) queue.add(this);
  }

  stop(): void {
    this.handOver()?.stop();
  }

  /** Stops all but the download, which it gives if that can serve another page of the file. */
  handOver(): Download | undefined {
    this.stopped = true;
    queue.remove(this);
    this.release();
    return this.download.isCut ? undefined : this.download;
  }

  rank(): number {
    // The lower levels of a file may be all that is needed, so nobody waits for its end.
    const canStart =
      this.download.ended ||
      (this.info as Info).layers > 1 ||
      (this.wasNear && sharedPool().waitingTasks < MOST_STREAMING);
    return canStart ? this.audience.rank() : Infinity;
  }

  start(): void {
    const info = this.info as Info;
    this.release();
    const wanted = (this.plan = this.planNow());
    if (!wanted && this.ended) {
      this.giveBack();
      return;
    }
    const plan = wanted ?? plans.planToCheck(info, this.options);
    if (plan.scale > this.finestScale) [this.download, this.finestScale] = [this.fetch(), 1];
    const options = plans.decodeOptionsFor(info, this.options, plan);
    // Where no pixels are left, a coarse picture is better than none.
    const shownBytes = this.ended && this.surface.isBlank ? 0 : this.shownBytes;
    const [tone, isTiff] = [this.audience.tone(), !!info.tiff];
    const task = { options, tone, shownBytes, draws: plan === wanted, isTiff };
    this.pass = new Pass(this.download, task, {
      paint: (patch) => this.paint(patch, wanted),
      finish: (info, warnings) => this.finish(plan, info, warnings),
      fail: (error) => {
        this.release();
        this.end(this.download.failure ?? error);
      },
    });
  }

  private fetch(): Download {
    const download = new Download(this.open, this.options.limits?.maxMemory);
    void download.ending.then(queue.review);
    return download;
  }

  private async begin(): Promise<void> {
    sharedPool().prepare();
    let info;
    try {
      info = await readInfo(this.download, forHeaders(this.options));
    } catch (error) {
      return this.leaveToBrowser(error as Error);
    }
    if (conversionFor(info, this.options, {})) this.colorWarning = await loadColor();
    if (this.stopped) return;
    this.info = info;
    this.takeOver(plans.naturalSize(this.shown));
    this.wasNear = this.audience.isNear();
    queue.add(this);
  }

  private async leaveToBrowser(refusal: Error): Promise<void> {
    const picture = await openInBrowser(this.download, refusal);
    if (this.stopped) {
      picture.remove();
      return;
    }
    this.takeOver(picture.size);
    this.surface.show(picture);
    this.end();
  }

  private takeOver(natural: Size): void {
    this.audience.sized();
    this.surface.takeOver(natural, () => this.download.ended);
  }

  private get shown(): Info {
    return plans.asShown(this.info as Info, this.options);
  }

  private planAt(zoom: number): plans.Plan {
    const plan = plans.planFor(this.shown, this.options, this.surface.natural as Size, zoom);
    if (!colorBinary.loaded) return plan;
    return { ...plan, convertTo: conversionFor(this.shown, this.options, this.audience.tone()) };
  }

  /** Undefined if no pixels are wanted. */
  private planNow(): plans.Plan | undefined {
    this.wasNear = this.audience.isNear();
    const zoom = this.wasNear ? this.surface.zoom() : undefined;
    return zoom === undefined ? undefined : this.planAt(zoom);
  }

  private release(): void {
    this.pass?.stop();
    this.pass = undefined;
  }

  private giveBack(): void {
    this.release();
    this.plan = undefined;
    this.surface.wipe();
    this.audience.settled();
  }

  private paint(patch: Patch, plan?: plans.Plan): void {
    if (plan) {
      this.surface.resize(plans.naturalSizeFor(patch.canvas, plan, this.surface.natural as Size));
      // A picture that grows as it comes may outgrow its canvas.
      if (this.planAt(Infinity).reduction > plan.reduction) {
        this.release();
        this.redraw();
        return;
      }
      this.surface.paint(patch, plan);
    }
    for (const mark of patch.marks) {
      if (mark.bytesRead > this.shownBytes && !this.ended && !this.stopped) {
        this.shownBytes = mark.bytesRead;
        this.audience.progress(mark, this.download.total);
      }
    }
  }

  private finish(plan: plans.Plan, info: Info, warnings: Warning[]): void {
    const { download, colorWarning } = this;
    // A JBIG file can go on with finer layers, which its first header did not announce.
    if (info.width !== this.info?.width && plan.fit) this.plan = undefined;
    [this.info, this.warnings] = [info, colorWarning ? [colorWarning, ...warnings] : warnings];
    this.surface.resize(plans.naturalSize(this.shown));
    this.surface.settle();
    // A connection that fails after the last byte of the picture has done no harm.
    const isCut = warnings.some(({ code }) => code === 'truncated');
    const failure = isCut ? download.failure : undefined;
    // Other pages are likely to be asked for.
    if ((info.pages ?? 1) === 1) download.stop();
    if (download.isCut && plan.scale < 1 && info.layers > 1) this.finestScale = plan.scale;
    if (!this.keepsSamples) this.release();
    // The element may have got a box since the pass began, and `load` promises the picture.
    if (!this.plan && !failure) this.adapt();
    if (queue.has(this)) return;
    this.end(failure);
    this.adapt();
  }

  private end(error?: Error): void {
    if (this.stopped) return;
    if (!this.ended) {
      this.ended = true;
      if (error) this.download.stop();
      if (error && this.shownBytes === 0) {
        this.stop();
        this.surface.clear(true);
      }
      this.audience.end(error);
    }
    if (this.isSettled) this.audience.settled();
  }
}
