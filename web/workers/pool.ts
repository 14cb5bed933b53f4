// The workers of a page's pictures. Their script can only decode and paint, so that a page which
// shows pictures downloads nothing of the encoder.
import { startWorker } from '#viewer-start';
import { countCores } from '../../npm/host.js';
import { decoderBinary } from '../../npm/wasm/binaries.js';
import { Crew, type Service, type Task as TaskOf } from '../../npm/workers/crew.js';
import type { Reply, Request } from '../messages.js';
import { serve } from './service.js';

export type Pool = Crew<Request, Reply>;
export type Task = TaskOf<Request>;

// A second task keeps a worker at work while the page answers the first.
const TASKS_PER_WORKER = 2;

const service: Service = {
  async startWorker() {
    // They load side by side. A failure of the decoder shows in brief().
    decoderBinary.load().catch(() => undefined);
    return startWorker();
  },
  serve,
  async brief(thread) {
    await decoderBinary.load();
    thread.post({ id: -1, message: { kind: 'decoder', module: decoderBinary.get() } });
  },
};

export const createViewerPool = (workers: number): Pool => new Crew(workers, service);

export const hasRoom = (pool: Pool) => pool.busyTasks < TASKS_PER_WORKER * Math.max(pool.size, 1);

let shared: Pool | undefined;

export const sharedPool = (): Pool => (shared ??= createViewerPool(Math.min(countCores(), 4)));
