// Does the tasks that come through a port: in a worker, or on the main thread in place of one.
import { decodePixelsSync } from '../../npm/decode/decode.js';
import { Painter } from '../painting/painter.js';
import { toFailure, type Envelope, type Port, type Reply, type Request } from '../messages.js';

export function serve(port: Port): void {
  const painters = new Map<number, Painter>();

  port.onmessage = ({ data: { id, message: request } }: MessageEvent<Envelope<Request>>) => {
    const reply = (message: Reply, transfer?: Transferable[]) =>
      port.postMessage({ id, message }, { transfer });
    const fail = (error: unknown) => reply({ kind: 'failed', failure: toFailure(error) });
    try {
      if (request.kind === 'decode') {
        const image = decodePixelsSync(request.bytes, request.options);
        reply({ kind: 'image', image }, [image.data.buffer]);
      } else if (request.kind === 'paint') {
        const painter = new Painter(request.task, reply);
        painters.set(id, painter);
        painter.run().catch(fail);
      } else {
        painters.get(id)?.receive(request);
        if (request.kind === 'stop') painters.delete(id);
      }
    } catch (error) {
      fail(error);
    }
  };
}
