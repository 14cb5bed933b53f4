// The large sample, which takes too long to make before the server starts.
import { createWriteStream } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { encodeStream, type Size } from 'stillcodec';
import { PYRAMID_SIZE, SAMPLES } from '../catalog.js';
import type { LazyFile } from '../server.js';
import { Stamp } from './cache.js';
import { drawJulia, SPIRAL } from './julia.js';

export class Pyramid implements LazyFile {
  progress = 0;
  private readonly file: string;
  private readonly stamp: Stamp;
  private made?: Promise<void>;

  constructor(
    folder: string,
    private readonly size: Size = PYRAMID_SIZE,
  ) {
    this.file = path.join(folder, SAMPLES.pyramid.file);
    this.stamp = new Stamp([this.file], size);
    if (this.stamp.isFresh) [this.progress, this.made] = [1, Promise.resolve()];
  }

  /** After a failure it can be tried again. */
  make(): Promise<void> {
    return (this.made ??= this.write().catch((error: unknown) => {
      [this.progress, this.made] = [0, undefined];
      throw error;
    }));
  }

  private async *rows(): AsyncGenerator<Uint8Array> {
    const bytes = 3 * this.size.width * this.size.height;
    for (const band of drawJulia({ ...this.size, ...SPIRAL })) {
      yield band;
      this.progress += (0.99 * band.length) / bytes;
      await setImmediate(); // The server goes on answering.
    }
  }

  private async write(): Promise<void> {
    const chunks = encodeStream({ ...this.size, channels: 3 }, this.rows(), {
      quality: 85,
      tiling: { type: 'pyramidal' },
      spiff: { entries: [{ type: 'title', text: 'A Julia set' }] },
    });
    const unfinished = `${this.file}.${process.pid}.part`;
    await pipeline(chunks, createWriteStream(unfinished));
    await rename(unfinished, this.file);
    this.stamp.renew();
    this.progress = 1;
  }
}
