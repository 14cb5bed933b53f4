// Tasks of one request and one answer. A worker has one at a time, so that it can be ended for it.
import { untilAbort } from '../abort.js';
import { Crew, type Envelope, type Service } from './crew.js';
import { errorOf, failedBy, type Failed } from './failure.js';
import { Gate } from './gate.js';
import type { Port, Transfer } from './thread.js';

/** A message, and the buffers in it that the sender can do without. */
export interface Parcel<T> {
  value: T;
  transfer?: Transfer;
}

interface Done<Result> {
  kind: 'done';
  value: Result;
}

export class Jobs<Request> {
  private readonly crew: Crew<Request, Done<unknown>>;
  private readonly gate: Gate;

  constructor(workers: number, service: Service) {
    this.crew = new Crew(workers, service);
    this.gate = new Gate(Math.max(workers, 1));
  }

  run<Result>(request: Parcel<Request>, signal?: AbortSignal): Promise<Result> {
    return this.gate.pass(() => this.runNow(request, signal), signal) as Promise<Result>;
  }

  close(): Promise<void> {
    return this.crew.close();
  }

  private async runNow({ value, transfer }: Parcel<Request>, signal?: AbortSignal) {
    let answer!: (reply: Done<unknown> | Failed) => void;
    const answered = new Promise<Done<unknown> | Failed>((resolve) => (answer = resolve));
    const task = this.crew.open(answer);
    task.send(value, transfer);
    const reply = await untilAbort(answered, signal).catch((reason: unknown) => {
      task.kill();
      throw reason;
    });
    // After an error that is not the codec's own, the worker's memory cannot be trusted.
    if (reply.kind === 'failed' && !reply.failure.code) task.kill();
    task.close();
    if (reply.kind === 'failed') throw errorOf(reply);
    return reply.value;
  }
}

/** The worker's side: a `serve` that answers each request with what `perform` makes of it. */
export function answering(
  perform: (request: never) => Promise<Parcel<unknown>>,
): (port: Port) => void {
  return (port) => {
    port.onMessage = ({ id, message }: Envelope<never>) => {
      perform(message)
        .then(({ value, transfer }) =>
          port.post({ id, message: { kind: 'done', value } }, transfer),
        )
        .catch((error: unknown) => port.post({ id, message: failedBy(error) }));
    };
  };
}
