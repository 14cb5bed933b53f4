import { concat } from '../../npm/concat.js';
import { decode } from '../../npm/decode/decode.js';
import type { Image } from '../../npm/image.js';
import type { StreamDecoder } from '../../npm/tiled/tiled-image.js';
import { toError } from './messages.js';
import type { Pool } from './pool.js';

/** Decodes on the pool. An abort takes effect between the steps, as a tile is soon done. */
export function decoderOn(pool: Pool): StreamDecoder {
  return async (chunks, { signal, ...options }) => {
    // A caller's buffer cannot be filled from another thread.
    if (options.into) return decode(chunks, { ...options, signal });
    const parts = [];
    for await (const chunk of chunks) parts.push(chunk);
    signal?.throwIfAborted();
    const bytes = concat(parts);
    const image = await new Promise<Omit<Image, 'info'>>((resolve, reject) => {
      const task = pool.open((reply) => {
        task.close();
        if (reply.kind === 'image') resolve(reply.image);
        if (reply.kind === 'failed') reject(toError(reply.failure));
      });
      task.send({ kind: 'decode', bytes, options }, [bytes.buffer]);
    });
    signal?.throwIfAborted();
    return image;
  };
}
