// Does the tasks that come through a port: in a worker, or on the main thread in place of one.
import { decodePixelsSync } from '../../npm/decode/decode.js';
import { colorBinary } from '../../npm/wasm/binaries.js';
import { Painter } from '../painting/painter.js';
import { toFailure, type Envelope, type Port, type Reply, type Request } from '../messages.js';

export function serve(port: Port): void {
  const painters = new Map<number, Painter>();

  port.onmessage = ({ data: { id, message: request } }: MessageEvent<Envelope<Request>>) => {
    const reply = (message: Reply, transfer?: Transferable[]) =>
      port.postMessage({ id, message }, { transfer });
    const close = () => {
      painters.get(id)?.close();
      painters.delete(id);
    };
    const fail = (error: unknown) => {
      close();
      reply({ kind: 'failed', failure: toFailure(error) });
    };
    try {
      if (request.kind === 'color') {
        void colorBinary.load(request.module); // A compiled module is taken at once.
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
  };
}
