// The worker's half of showing a file: it decodes chunks, and sends what has changed as patches.
//
// It answers each chunk and waits for each patch to be painted, so no queue of messages can grow.
// Decoding does not wait for painting, and a preview is rendered only when it will be seen.
import { checkOptions } from '../../npm/decode/options.js';
import { Session, SLICE_BYTES } from '../../npm/decode/session.js';
import type { Transfer } from '../../npm/workers/thread.js';
import type { Image, Update } from '../../npm/image.js';
import type { Rect } from '../../npm/options/rect.js';
import { discard } from '../discard.js';
import type { Chunk, Mark, PaintTask, Reply, Request } from '../messages.js';
import { pixelsOf } from './rows.js';

// A few milliseconds of putImageData().
const PATCH_PIXELS = 2 ** 19;
// A preview waits this long in case the rest of the file is just behind.
const PREVIEW_DELAY = 16;
// Bytes that have arrived get no previews, unless they take longer than this to decode.
const LONGEST_BLANK = 500;

const NOTHING: Rect = { x: 0, y: 0, width: 0, height: 0 };
const isEmpty = ({ width, height }: Rect) => width <= 0 || height <= 0;

function union(a: Rect, b: Rect): Rect {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? b : a;
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  return { x, y, width, height: Math.max(a.y + a.height, b.y + b.height) - y };
}

export class Painter {
  private readonly session: Session;
  private image?: Image;
  /** All that has been rendered, and what has changed since `unsent` was taken. */
  private rendered = NOTHING;
  private dirty = NOTHING;
  /** The rest of a change that takes several patches. */
  private unsent = NOTHING;
  private marks: Mark[] = [];
  /** The marks of stages that are decoded but not yet rendered. */
  private unrendered: Mark[] = [];
  private state: 'decoding' | 'preview due' | 'decoded' | 'reported' = 'decoding';
  private awaitsPaint = false;
  private previewTimer?: ReturnType<typeof setTimeout>;
  private blankSince = performance.now();

  constructor(
    private readonly task: PaintTask,
    private readonly reply: (message: Reply, transfer?: Transfer) => void,
    private readonly fail: (error: unknown) => void,
  ) {
    this.session = new Session(checkOptions(task.options));
  }

  receive(request: Request): void {
    if (request.kind === 'chunk') this.decode(request.chunk);
    if (request.kind === 'painted') this.awaitsPaint = false;
    if (request.kind === 'tone') [this.task.tone, this.dirty] = [request.tone, this.rendered];
    this.flush();
  }

  close(): void {
    clearTimeout(this.previewTimer);
    this.session.close();
  }

  private decode({ bytes, next }: Chunk): void {
    const { session } = this;
    const advance = () => {
      while (session.advance()) this.note(session.progress(true));
    };
    for (let start = 0; start < bytes.length && !session.done; start += SLICE_BYTES) {
      session.feed(bytes.subarray(start, start + SLICE_BYTES));
      advance();
    }
    discard(bytes);
    const wantsMore = next !== 'end' && !session.done;
    if (wantsMore) {
      this.planPreview(next);
    } else {
      session.closeInput();
      advance();
      this.take(session.update('end'));
      this.state = 'decoded';
      this.close();
    }
    this.reply({ kind: 'fed', wantsMore });
  }

  private planPreview(next: Chunk['next']): void {
    const { draws, shownBytes } = this.task;
    if (!draws || this.session.progress(false).bytesRead < shownBytes) return;
    if (performance.now() - this.blankSince > LONGEST_BLANK && next === 'bytes') {
      this.state = 'preview due';
    } else if (next === 'wait') {
      this.previewTimer ??= setTimeout(() => {
        [this.state, this.previewTimer] = ['preview due', undefined];
        try {
          this.flush();
        } catch (error) {
          this.fail(error);
        }
      }, PREVIEW_DELAY);
    }
  }

  private note(mark: Mark): void {
    if (mark.bytesRead <= this.task.shownBytes) return;
    const last = this.unrendered.at(-1)?.stage;
    if (last?.kind === mark.stage.kind && last.index === mark.stage.index) this.unrendered.pop();
    this.unrendered.push(mark);
  }

  private take(update: Update | undefined): void {
    this.blankSince = performance.now();
    if (!update) return;
    const { image, dirty, stage, bytesRead } = update;
    this.image = image;
    if (this.task.draws) {
      this.rendered = union(this.rendered, dirty);
      this.dirty = union(this.dirty, dirty);
    }
    this.note({ stage, bytesRead });
    this.marks = this.marks.concat(this.unrendered.splice(0));
  }

  private flush(): void {
    if (this.awaitsPaint) return;
    if (this.state === 'preview due' && isEmpty(this.unsent)) {
      this.state = 'decoding';
      this.take(this.session.update());
    }
    const { image } = this;
    if (!image) return;
    if (isEmpty(this.unsent) && !isEmpty(this.dirty)) {
      [this.unsent, this.dirty] = [this.dirty, NOTHING];
    }
    if (!isEmpty(this.unsent) || this.marks.length > 0) {
      this.sendPatch(image);
    } else if (this.state === 'decoded') {
      this.state = 'reported';
      this.reply({ kind: 'finished', info: image.info, warnings: image.warnings });
    }
  }

  private sendPatch(image: Image): void {
    const canvas = { width: image.width, height: image.height };
    // A picture whose size was provisional may have shrunk.
    const { x, y } = this.unsent;
    const width = Math.max(0, Math.min(this.unsent.width, canvas.width - x));
    const rest = Math.max(0, Math.min(this.unsent.height, canvas.height - y));
    const height = Math.min(rest, Math.ceil(PATCH_PIXELS / width));
    this.unsent = { x, y: y + height, width, height: rest - height };

    const rect = { x, y, width, height };
    const pixels = pixelsOf(image, this.task.tone, rect);
    const patch = { canvas, rect, pixels, marks: this.marks.splice(0) };
    this.awaitsPaint = true;
    this.reply({ kind: 'patch', patch }, [pixels.buffer]);
  }
}
