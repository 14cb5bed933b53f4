// Does the tasks that come through a port: in a worker, or on the main thread in place of one.
import { decodePixelsSync } from '../../npm/decode/decode.js';
import { isTiffLoaded, loadTiff } from '../../npm/tiff/module.js';
import { colorBinary, decoderBinary } from '../../npm/wasm/binaries.js';
import type { Envelope } from '../../npm/workers/crew.js';
import { failedBy } from '../../npm/workers/failure.js';
import type { Port, Transfer } from '../../npm/workers/thread.js';
import { Painter } from '../painting/painter.js';
import type { Reply, Request } from '../messages.js';

export function serve(port: Port): void {
  const painters = new Map<number, Painter>();

  /** While the script for TIFF is being fetched, messages wait here in their order. */
  let waiting: Envelope<Request>[] | undefined;

  function handle(envelope: Envelope<Request>): void {
    if (waiting) {
      waiting.push(envelope);
      return;
    }
    const { id, message: request } = envelope;
    const reply = (message: Reply, transfer?: Transfer) => port.post({ id, message }, transfer);
    const close = () => {
      painters.get(id)?.close();
      painters.delete(id);
    };
    const fail = (error: unknown) => {
      close();
      reply(failedBy(error));
    };
    try {
      if (request.kind === 'decoder') {
        void decoderBinary.load(request.module); // A compiled module is taken at once.
      } else if (request.kind === 'color') {
        void colorBinary.load(request.module);
      } else if (request.kind === 'tiff') {
        if (!isTiffLoaded()) void holdDuring(loadTiff(request.module));
      } else if (request.kind === 'decode') {
        const image = decodePixelsSync(request.bytes, request.options);
        reply({ kind: 'image', image }, [image.data.buffer]);
      } else if (request.kind === 'paint') {
        painters.set(id, new Painter(request.task, reply, fail));
      } else if (request.kind === 'stop') {
        close();
      } else {
        painters.get(id)?.receive(request);
      }
    } catch (error) {
      fail(error);
    }
  }

  async function holdDuring(loading: Promise<void>): Promise<void> {
    const held: Envelope<Request>[] = (waiting = []);
    await loading;
    waiting = undefined;
    for (const envelope of held) handle(envelope);
  }

  port.onMessage = handle;
}
