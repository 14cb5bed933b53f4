// One run of a worker through a file: the page's half of painting/painter.ts.
import type { Warning } from '../../npm/error.js';
import type { Info } from '../../npm/info.js';
import { colorBinary, tiffBinary } from '../../npm/wasm/binaries.js';
import { errorOf } from '../../npm/workers/failure.js';
import { discard } from '../discard.js';
import type { PaintTask, Patch, Reply, Tone } from '../messages.js';
import { sharedPool, type Task } from '../workers/pool.js';
import type { Cursor, Download } from './download.js';
import { onNextFrame } from './frames.js';

// Each costs the worker some 20 milliseconds, after which it hears its messages.
const CHUNK_BYTES = 2 ** 19;

export interface PassListener {
  paint(patch: Patch): void;
  finish(info: Info, warnings: Warning[]): void;
  fail(error: Error): void;
}

export class Pass {
  isFinished = false;
  private isStopped = false;
  private readonly task: Task;
  private readonly cursor: Cursor;

  constructor(
    download: Download,
    task: PaintTask,
    private readonly listener: PassListener,
  ) {
    this.cursor = download.cursor(CHUNK_BYTES);
    this.task = sharedPool().open((reply) => this.receive(reply));
    if (task.options.convertTo) this.task.send({ kind: 'color', module: colorBinary.get() });
    if (task.isTiff) this.task.send({ kind: 'tiff', module: tiffBinary.get() });
    this.task.send({ kind: 'paint', task });
    void this.feed();
  }

  /** It works until stop(), also after the end of the file. */
  setTone(tone: Tone): void {
    this.task.send({ kind: 'tone', tone });
  }

  stop(): void {
    this.isStopped = true;
    this.task.send({ kind: 'stop' });
    this.task.close();
  }

  private receive(reply: Reply): void {
    if (reply.kind === 'fed') {
      if (reply.wantsMore) void this.feed();
      else this.task.setBusy(false);
    } else if (reply.kind === 'patch') {
      onNextFrame(() => this.paint(reply.patch), reply.patch.pixels.length);
    } else {
      this.isFinished = true;
      if (reply.kind === 'finished') this.listener.finish(reply.info, reply.warnings);
      if (reply.kind === 'failed') this.listener.fail(errorOf(reply));
    }
  }

  private async feed(): Promise<void> {
    this.task.setBusy(this.cursor.isReady());
    const chunk = await this.cursor.read();
    if (this.isStopped) return;
    this.task.setBusy(true);
    this.task.send({ kind: 'chunk', chunk }, [chunk.bytes.buffer]);
  }

  private paint(patch: Patch): void {
    if (this.isStopped) return;
    this.task.send({ kind: 'painted' });
    this.listener.paint(patch);
    discard(patch.pixels);
  }
}
