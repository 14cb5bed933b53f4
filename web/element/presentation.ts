// One file on one surface: the page's half of painting/painter.ts.
//
// The file is decoded in passes. The first draws it as it arrives. Another starts from the bytes
// that were kept whenever the canvas needs a different resolution, so no decoded picture is kept.
import type { DecodeOptions } from '../../npm/decode/options.js';
import type { Size } from '../../npm/options/rect.js';
import type { Warning } from '../../npm/error.js';
import type { Info } from '../../npm/info.js';
import { toError, type Mark, type Patch, type Reply, type Tone } from '../messages.js';
import { sharedPool, type Task } from '../workers/pool.js';
import { Download, type Opener } from './download.js';
import { readInfo } from './header.js';
import { naturalSize, naturalSizeFor, outputFor, planFor, type Plan } from './plan.js';
import type { Surface } from './surface.js';

// Each costs the worker a few milliseconds, after which it hears its messages.
const CHUNK_BYTES = 2 ** 17;
// Animation frames stop in a hidden tab, where a picture must load all the same.
const FRAME_TIMEOUT = 200;

export type ViewerDecodeOptions = Omit<
  DecodeOptions,
  'output' | 'scale' | 'fit' | 'region' | 'into' | 'signal'
>;

export interface Listener {
  progress(mark: Mark, total?: number): void;
  /** Comes once. The canvas keeps whatever was drawn. */
  end(error?: Error): void;
}

interface Pass {
  plan: Plan;
  task: Task;
  nextChunk: () => Promise<Uint8Array | undefined>;
  finished?: boolean;
}

function onNextFrame(work: () => void): void {
  const run = () => {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    work();
  };
  const frame = requestAnimationFrame(run);
  const timer = setTimeout(() => document.hidden && run(), FRAME_TIMEOUT);
}

export class Presentation {
  info?: Info;
  warnings: Warning[] = [];
  private download?: Download;
  private pass?: Pass;
  /** Of the latest pass. */
  private plan?: Plan;
  /** The latest pass was stopped before its end. */
  private isStale = false;
  /** Somebody who has set a window is likely to move it, which is quick while the samples stay. */
  private keepsSamples = false;
  private shownBytes = 0;
  private ended = false;
  private stopped = false;

  constructor(
    private readonly surface: Surface,
    private readonly open: Opener,
    private readonly options: ViewerDecodeOptions,
    private tone: Tone,
    private readonly listener: Listener,
  ) {
    this.begin().catch((error: unknown) => this.end(error as Error));
  }

  /** Draws the picture again, if its size on the page calls for another resolution. */
  adapt(): void {
    const zoom = this.surface.zoom();
    if (!this.plan || zoom === undefined) return;
    if (this.isStale || this.planAt(zoom).reduction !== this.plan.reduction) this.redraw();
  }

  setTone(tone: Tone): void {
    this.tone = tone;
    this.keepsSamples = true;
    if (this.pass) this.pass.task.send({ kind: 'tone', tone });
    else if (this.plan) this.redraw();
  }

  redraw(): void {
    const { info } = this;
    if (!info || this.stopped) return;
    this.release();
    this.isStale = false;
    const plan = (this.plan = this.planAt(this.surface.zoom() ?? devicePixelRatio));
    const { scale, fit } = plan;
    const options = { orient: true, ...this.options, output: outputFor(info), scale, fit };
    const task = sharedPool().open((reply) => this.receive(pass, reply));
    const pass = (this.pass = { plan, task, nextChunk: this.bytes().cursor(CHUNK_BYTES) });
    const { tone, shownBytes } = this;
    task.send({ kind: 'paint', task: { options, tone, shownBytes } });
  }

  /** Frees the worker's share. The picture stays, and can be drawn again. */
  release(): void {
    if (this.pass) this.isStale = !this.pass.finished;
    this.pass?.task.send({ kind: 'stop' });
    this.pass?.task.close();
    this.pass = undefined;
  }

  stop(): void {
    this.stopped = true;
    this.release();
    this.download?.stop();
  }

  private bytes(): Download {
    return (this.download ??= new Download(this.open, this.options.limits?.maxMemory));
  }

  private async begin(): Promise<void> {
    const download = this.bytes();
    sharedPool().prepare();
    const info = await readInfo(download, this.options);
    if (this.stopped) return;
    this.info = info;
    this.setSize();
    this.redraw();
  }

  /** The headers, less an orientation that is not applied. */
  private get shown(): Info {
    const info = this.info as Info;
    return this.options.orient === false ? { ...info, orientation: 1 } : info;
  }

  private setSize(natural = naturalSize(this.shown)): void {
    this.surface.natural = natural;
    this.surface.refresh();
  }

  private planAt(zoom: number): Plan {
    return planFor(this.shown, this.surface.natural as Size, zoom);
  }

  private receive(pass: Pass, reply: Reply): void {
    if (reply.kind === 'hungry') void this.feed(pass);
    if (reply.kind === 'patch') {
      onNextFrame(() => this.pass === pass && this.paint(pass, reply.patch));
    }
    if (reply.kind === 'finished') this.finish(pass, reply.info, reply.warnings);
    if (reply.kind === 'failed') {
      pass.finished = true;
      this.release();
      this.end(this.download?.failure ?? toError(reply.failure));
    }
  }

  private async feed(pass: Pass): Promise<void> {
    const chunk = await pass.nextChunk();
    if (this.pass === pass) pass.task.send({ kind: 'chunk', chunk }, chunk && [chunk.buffer]);
  }

  private paint({ plan, task }: Pass, patch: Patch): void {
    this.setSize(naturalSizeFor(patch.canvas, plan, this.surface.natural as Size));
    // A picture that grows as it comes may outgrow its canvas.
    if (this.planAt(Infinity).reduction > plan.reduction) {
      this.redraw();
      return;
    }
    this.surface.paint(patch, plan.reduction);
    task.send({ kind: 'painted' });
    for (const mark of patch.marks) {
      this.shownBytes = Math.max(this.shownBytes, mark.bytesRead);
      if (!this.ended && !this.stopped) this.listener.progress(mark, this.download?.total);
    }
  }

  private finish(pass: Pass, info: Info, warnings: Warning[]): void {
    pass.finished = true;
    // A JBIG file can go on with finer layers, which its first header did not announce.
    const hasGrown = info.width !== this.info?.width && pass.plan.fit !== undefined;
    [this.info, this.warnings] = [info, warnings];
    this.setSize();
    this.surface.settle();
    // A connection that fails after the last byte of the picture has done no harm.
    const isCut = warnings.some(({ code }) => code === 'truncated');
    const failure = isCut ? this.download?.failure : undefined;
    this.download?.stop();
    // The decoder stopped at a lower level, so a finer pass has to fetch the file again.
    const isPartial = this.download?.length !== this.download?.total;
    if (pass.plan.scale < 1 && info.layers > 1 && isPartial) this.download = undefined;
    if (!this.keepsSamples) this.release();
    this.end(failure);
    if (hasGrown) this.redraw();
  }

  private end(error?: Error): void {
    if (this.ended || this.stopped) return;
    this.ended = true;
    if (error) this.download?.stop();
    if (error && this.shownBytes === 0) {
      this.stop();
      this.surface.broken = true;
      this.surface.natural = undefined;
      this.surface.refresh();
    }
    this.listener.end(error);
  }
}
