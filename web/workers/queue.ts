// The one line in which all pictures of a page wait for the shared workers.
import { hasRoom, sharedPool } from './pool.js';

export interface Job {
  /** The lowest goes first, and of equals the oldest. Infinity means that it cannot start yet. */
  rank(): number;
  /** Opens a task on the shared pool, or finds that there is nothing left to do. */
  start(): void;
}

const jobs = new Set<Job>();
let isDue = false;

function dispatch(): void {
  isDue = false;
  while (hasRoom(sharedPool())) {
    let [first, lowest]: [Job | undefined, number] = [undefined, Infinity];
    for (const job of jobs) {
      const rank = job.rank();
      if (rank < lowest) [first, lowest] = [job, rank];
    }
    if (!first) return;
    jobs.delete(first);
    first.start();
  }
}

export const queue = {
  has: (job: Job) => jobs.has(job),
  remove: (job: Job) => jobs.delete(job),

  add(job: Job): void {
    sharedPool().onRoom = queue.review;
    jobs.add(job);
    queue.review();
  },

  /** Call it when a job may have become able to start. */
  review: (): void => {
    if (!isDue && jobs.size > 0) queueMicrotask(dispatch);
    isDue ||= jobs.size > 0;
  },
};
