// The worker's half of showing a file: it decodes chunks, and sends what has changed as patches.
//
// It asks for each chunk and waits for each patch to be painted, so no queue of messages can grow.
// Decoding does not wait for painting: changes gather into one rectangle meanwhile.
import { decodeProgressive } from '../../npm/decode/decode.js';
import type { Image, Update } from '../../npm/image.js';
import type { Rect } from '../../npm/options/rect.js';
import type { Mark, PaintTask, Reply, Request } from '../messages.js';
import { pixelsOf } from './rows.js';

// A few milliseconds of putImageData().
const PATCH_PIXELS = 2 ** 20;

const NOTHING: Rect = { x: 0, y: 0, width: 0, height: 0 };
const isEmpty = ({ width, height }: Rect) => width <= 0 || height <= 0;

function union(a: Rect, b: Rect): Rect {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? b : a;
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  return { x, y, width, height: Math.max(a.y + a.height, b.y + b.height) - y };
}

export class Painter {
  private readonly controller = new AbortController();
  private deliver?: (chunk?: Uint8Array) => void;
  private image?: Image;
  /** All that has been decoded, and what has changed since `unsent` was taken. */
  private decoded = NOTHING;
  private dirty = NOTHING;
  /** The rest of a change that takes several patches. */
  private unsent = NOTHING;
  private marks: Mark[] = [];
  private state: 'catching up' | 'decoding' | 'decoded' | 'reported' = 'catching up';
  private awaitsPaint = false;

  constructor(
    private readonly task: PaintTask,
    private readonly reply: (message: Reply, transfer?: Transferable[]) => void,
  ) {}

  async run(): Promise<void> {
    const options = { ...this.task.options, signal: this.controller.signal };
    for await (const update of decodeProgressive(this.chunks(), options)) this.take(update);
  }

  receive(request: Request): void {
    if (request.kind === 'stop') this.controller.abort();
    if (request.kind === 'chunk') this.deliver?.(request.chunk);
    if (request.kind === 'painted') this.awaitsPaint = false;
    if (request.kind === 'tone') [this.task.tone, this.dirty] = [request.tone, this.decoded];
    this.flush();
  }

  private async *chunks(): AsyncGenerator<Uint8Array> {
    const ask = () => {
      this.reply({ kind: 'hungry' });
      return new Promise<Uint8Array | undefined>((resolve) => (this.deliver = resolve));
    };
    for (let next = ask(), chunk; (chunk = await next);) {
      next = ask(); // It travels while this one is decoded.
      yield chunk;
    }
  }

  private take({ image, dirty, stage, bytesRead, done }: Update): void {
    this.image = image;
    this.decoded = union(this.decoded, dirty);
    this.dirty = union(this.dirty, dirty);
    if (done) this.state = 'decoded';
    else if (bytesRead >= this.task.shownBytes) this.state = 'decoding';
    if (bytesRead > this.task.shownBytes) {
      const last = this.marks.at(-1)?.stage;
      if (last?.kind === stage.kind && last.index === stage.index) this.marks.pop();
      this.marks.push({ stage, bytesRead });
    }
    this.flush();
  }

  private flush(): void {
    const { image } = this;
    if (this.controller.signal.aborted) return;
    if (!image || this.awaitsPaint || this.state === 'catching up') return;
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
