// Shares tasks between workers, which start when they are needed and end when they are idle.
import type { Envelope, Reply, Request } from '../messages.js';
import { toFailure } from '../messages.js';
import { startMainThread, startThread, type Thread } from './spawn.js';

// WebAssembly memory never shrinks, so only the end of a worker gives it back.
const IDLE_MILLISECONDS = 20_000;
// A second task keeps a worker at work while the page answers the first.
const TASKS_PER_WORKER = 2;

export interface Task {
  send(message: Request, transfer?: Transferable[]): void;
  /** A task is busy from its start. While it waits for bytes or a paint, it leaves room for others. */
  setBusy(isBusy: boolean): void;
  /** No reply comes after it. */
  close(): void;
}

interface Member {
  thread: Promise<Thread>;
  tasks: Map<number, (reply: Reply) => void>;
  busy: Set<number>;
  idleTimer?: ReturnType<typeof setTimeout>;
}

export class Pool {
  /** Called when a task stops being busy. */
  onRoom?: () => void;
  private readonly members = new Set<Member>();
  private nextId = 0;

  /** With a size of 0, the main thread does the work. */
  constructor(private size: number) {}

  get hasRoom(): boolean {
    return this.count(({ busy }) => busy.size) < TASKS_PER_WORKER * Math.max(this.size, 1);
  }

  /** Tasks that are open but not busy. Each holds a decoder or a picture. */
  get waitingTasks(): number {
    return this.count(({ tasks, busy }) => tasks.size - busy.size);
  }

  /** Starts a worker ahead of its first task. */
  prepare(): void {
    if (this.members.size === 0) this.retireWhenIdle(this.recruit());
  }

  open(onReply: (reply: Reply) => void): Task {
    const id = this.nextId++;
    const member = this.choose();
    const { tasks, busy, thread } = member;
    clearTimeout(member.idleTimer);
    tasks.set(id, onReply);
    busy.add(id);
    const send: Task['send'] = (message, transfer) => {
      thread
        .then(({ port }) => port.postMessage({ id, message }, { transfer }))
        .catch((error: unknown) => tasks.get(id)?.({ kind: 'failed', failure: toFailure(error) }));
    };
    const setBusy = (isBusy: boolean) => {
      if (isBusy && tasks.has(id)) busy.add(id);
      else if (busy.delete(id)) this.onRoom?.();
    };
    const close = () => {
      if (!tasks.delete(id)) return;
      busy.delete(id);
      this.retireWhenIdle(member);
      this.onRoom?.();
    };
    return { send, setBusy, close };
  }

  private count(of: (member: Member) => number): number {
    return [...this.members].reduce((sum, member) => sum + of(member), 0);
  }

  private choose(): Member {
    const leastBusy = [...this.members].sort((a, b) => a.busy.size - b.busy.size).at(0);
    const isFull = this.members.size >= this.size;
    return leastBusy && (isFull || leastBusy.busy.size === 0) ? leastBusy : this.recruit();
  }

  private recruit(): Member {
    const member: Member = {
      thread: this.size > 0 ? startThread() : startMainThread(),
      tasks: new Map(),
      busy: new Set(),
    };
    member.thread.then(
      ({ port, isWorker }) => {
        if (!isWorker) this.size = 0;
        port.onmessage = ({ data }: MessageEvent<Envelope<Reply>>) =>
          member.tasks.get(data.id)?.(data.message);
      },
      () => this.members.delete(member), // Its tasks hear of the failure when they send.
    );
    this.members.add(member);
    return member;
  }

  private retireWhenIdle(member: Member): void {
    if (member.tasks.size > 0) return;
    member.idleTimer = setTimeout(() => {
      if (this.members.delete(member)) void member.thread.then((thread) => thread.terminate());
    }, IDLE_MILLISECONDS);
  }
}

let shared: Pool | undefined;

export function sharedPool(): Pool {
  return (shared ??= new Pool(Math.min(navigator.hardwareConcurrency || 2, 4)));
}
