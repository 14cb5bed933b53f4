// One encode: the C++ encoder, the rows on their way to it and the end of its life.
import { badArgument, StillcodecError, throwIfFailed, type Status } from '../error.js';
import type { Limits } from '../options/limits.js';
import type { Feed, Steps } from '../pacing.js';
import {
  encoderModule,
  type Encoded,
  type Piece,
  type RawEncoder,
  type RawOptions,
} from './binding.js';
import { rowBytes, type Layout } from './input.js';

// Pixels enter the heap in batches that are still in the cache when the encoder reads them, and
// that are whole rows of MCUs, which it need not copy again.
const BATCH_BYTES = 2 ** 17;
const MCU_ROWS = 16;

/** The smallest amount that the encoder takes: a row, or all the planes. */
function unitOf(layout: Layout): { bytes: number; rows: number } {
  if (!layout.planes) return { bytes: rowBytes(layout), rows: 1 };
  const sizes = layout.planes.map(
    (size) => rowBytes({ ...layout, ...size, channels: 1 }) * size.height,
  );
  return { bytes: sizes.reduce((sum, size) => sum + size), rows: layout.height };
}

function closerOf(state: { encoder?: RawEncoder }): () => void {
  return () => {
    state.encoder?.delete();
    state.encoder = undefined;
    encoderModule.trim();
  };
}

export interface Job {
  layout: Layout;
  raw: RawOptions;
  limits?: Limits;
  signal?: AbortSignal;
  /** Changes whole rows, or all the planes, in place on their way to the encoder. */
  adapt?: (samples: Uint8Array | Uint16Array) => void;
}

export class Session {
  /** Frees the C++ encoder. It holds no reference to the session, so it can outlive it. */
  readonly close: () => void;
  private readonly instance = encoderModule.get();
  private readonly state: { encoder?: RawEncoder };
  private readonly unit: { bytes: number; rows: number };
  private readonly totalBytes: number;
  private error?: StillcodecError;
  private capacity = 0;
  private filled = 0;
  private received = 0;

  constructor(private readonly job: Job) {
    job.signal?.throwIfAborted();
    const encoder = this.instance.exports.createEncoder(job.limits);
    if (!encoder) throw new StillcodecError('limit', 'the system is out of memory');
    this.state = { encoder };
    this.close = closerOf(this.state);
    this.unit = unitOf(job.layout);
    this.totalBytes = (this.unit.bytes * job.layout.height) / this.unit.rows;
  }

  start(): void {
    this.expect(this.encoder.start(this.job.layout, this.job.raw));
    const units = MCU_ROWS * Math.ceil(BATCH_BYTES / MCU_ROWS / this.unit.bytes);
    this.capacity = Math.min(units * this.unit.bytes, this.totalBytes);
    this.expect(this.encoder.reserveInput(this.capacity));
  }

  writeTables(): void {
    this.expect(this.encoder.writeTables(this.job.layout, this.job.raw));
  }

  /** Takes the next bytes of the picture, which may end within a row. */
  write(bytes: Uint8Array): void {
    const address = this.encoder.inputAddress();
    this.received += bytes.length;
    if (this.received > this.totalBytes) this.wrongLength();
    for (let start = 0; start < bytes.length;) {
      const part = bytes.subarray(start, start + this.capacity - this.filled);
      this.instance.heap.set(part, address + this.filled);
      start += part.length;
      this.filled += part.length;

      const size = this.filled - (this.filled % this.unit.bytes);
      if (size === 0) continue;
      this.job.adapt?.(this.samplesAt(address, size));
      this.expect(this.encoder.writeRows(size, (size / this.unit.bytes) * this.unit.rows));
      this.instance.heap.copyWithin(address, address + size, address + this.filled);
      this.filled -= size;
    }
  }

  /** As write() and finish(), in short steps. */
  *encodeInSteps(feed: Feed): Steps {
    for (let bytes; (bytes = feed.take(this.capacity));) {
      this.write(bytes);
      yield;
    }
    while (this.encoder.finishPart()) yield;
    this.finish();
  }

  addOmittedTiles(lengths: number[]): void {
    this.expect(this.encoder.addOmittedTiles(lengths));
  }

  finish(): void {
    const { encoder } = this; // An earlier error outranks a wrong length.
    const isWhole = this.job.raw.mayEndEarly
      ? this.filled === 0
      : this.received === this.totalBytes;
    if (!isWhole) this.wrongLength();
    this.expect(encoder.finish());
  }

  /** The order in which to put the output. Empty if that is the order that it came in. */
  fileOrder(): Piece[] {
    return this.encoder.fileOrder();
  }

  /** What has been written since the last call. */
  take(): Encoded {
    return this.encoder.takeOutput();
  }

  private get encoder(): RawEncoder {
    if (this.error) throw this.error;
    this.job.signal?.throwIfAborted();
    if (!this.state.encoder) throw badArgument('the encoder is closed');
    return this.state.encoder;
  }

  private samplesAt(address: number, size: number): Uint8Array | Uint16Array {
    const { heap } = this.instance;
    return this.job.layout.bitDepth > 8
      ? new Uint16Array(heap.buffer, address, size / 2)
      : heap.subarray(address, address + size);
  }

  private wrongLength(): void {
    const { width, height } = this.job.layout;
    const needed = `${width} x ${height} pixels need ${this.totalBytes}`;
    this.expect({ code: 'argument', message: `data has ${this.received} bytes, but ${needed}` });
  }

  private expect(status: Status): void {
    try {
      throwIfFailed(status);
    } catch (error) {
      this.error = error as StillcodecError;
      this.close();
      throw error;
    }
  }
}

/** For an encode that ends within `work`. */
export function inSession<T>(job: Job, work: (session: Session) => T): T {
  const session = new Session(job);
  try {
    return work(session);
  } finally {
    session.close();
  }
}
