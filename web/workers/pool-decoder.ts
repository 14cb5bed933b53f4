import { concat } from '../../npm/concat.js';
import { decodePixels } from '../../npm/decode/decode.js';
import type { Pixels } from '../../npm/decode/session.js';
import type { StreamDecoder } from '../../npm/tiled/tiled-image.js';
import { isTiff } from '../../npm/tiff/module.js';
import { colorBinary, tiffBinary } from '../../npm/wasm/binaries.js';
import { errorOf } from '../../npm/workers/failure.js';
import type { Pool } from './pool.js';

async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return concat(parts);
}

/** Decodes on the pool. An abort takes effect between the steps, as a tile is soon done. */
export function decoderOn(pool: Pool): StreamDecoder {
  return async (stream, { signal, ...options }) => {
    // A caller's buffer cannot be filled from another thread.
    if (options.into) return decodePixels(stream, { ...options, signal });
    const bytes = stream instanceof Uint8Array ? stream : await collect(stream);
    if (options.convertTo) await colorBinary.load();
    signal?.throwIfAborted();
    const image = await new Promise<Pixels>((resolve, reject) => {
      const task = pool.open((reply) => {
        task.close();
        if (reply.kind === 'image') resolve(reply.image);
        if (reply.kind === 'failed') reject(errorOf(reply));
      });
      if (options.convertTo) task.send({ kind: 'color', module: colorBinary.get() });
      if (isTiff(bytes)) task.send({ kind: 'tiff', module: tiffBinary.get() });
      task.send({ kind: 'decode', bytes, options }, [bytes.buffer]);
    });
    signal?.throwIfAborted();
    return image;
  };
}
