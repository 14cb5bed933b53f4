// Shares tasks between workers, which start when they are needed and end when they are idle.
// createPool(), the viewer and the command all stand on this, each with a script of its own.
import { StillcodecError } from '../error.js';
import type { Starter } from './embedded.js';
import { failedBy, type Failed } from './failure.js';
import { startLocalThread, type Port, type Thread, type Transfer } from './thread.js';

// WebAssembly memory never shrinks, so only the end of a worker gives it back.
const IDLE_MILLISECONDS = 20_000;

export interface Envelope<Message> {
  id: number;
  message: Message;
}

export interface Service {
  startWorker: Starter;
  /** What a worker does, for this thread to do where there is none. */
  serve: (port: Port) => void;
  /** Readies a thread for its first task. */
  brief?: (thread: Thread) => Promise<void>;
}

export interface Task<Request> {
  send(message: Request, transfer?: Transfer): void;
  /** A task is busy from its start. While it waits for bytes or a paint, it leaves room for others. */
  setBusy(isBusy: boolean): void;
  /** No reply comes after it. */
  close(): void;
  /** Closes it, and ends its worker at once. Any other task of that worker fails. */
  kill(): void;
}

interface Member<Reply> {
  thread: Promise<Thread>;
  tasks: Map<number, (reply: Reply | Failed) => void>;
  busy: Set<number>;
  idleTimer?: ReturnType<typeof setTimeout>;
}

const ignore = () => undefined;

export class Crew<Request, Reply> {
  /** Called when a task stops being busy. */
  onRoom?: () => void;
  private readonly members = new Set<Member<Reply>>();
  private nextId = 0;

  /** With a size of 0, this thread does the work. It becomes 0 if no worker can be started. */
  constructor(
    public size: number,
    private readonly service: Service,
  ) {}

  get busyTasks(): number {
    return this.count(({ busy }) => busy.size);
  }

  /** Tasks that are open but not busy. Each holds a decoder or a picture. */
  get waitingTasks(): number {
    return this.count(({ tasks, busy }) => tasks.size - busy.size);
  }

  /** Starts a worker ahead of its first task. */
  prepare(): void {
    if (this.members.size === 0) this.review(this.recruit());
  }

  open(onReply: (reply: Reply | Failed) => void): Task<Request> {
    const id = this.nextId++;
    const member = this.choose();
    const { tasks, busy, thread } = member;
    tasks.set(id, onReply);
    busy.add(id);
    this.review(member);
    const send = (message: Request, transfer?: Transfer) => {
      thread
        .then((port) => port.post({ id, message }, transfer))
        .catch((error: unknown) => tasks.get(id)?.(failedBy(error)));
    };
    const setBusy = (isBusy: boolean) => {
      if (isBusy && tasks.has(id)) busy.add(id);
      else if (busy.delete(id)) this.onRoom?.();
    };
    const close = () => {
      if (!tasks.delete(id)) return;
      busy.delete(id);
      this.review(member);
      this.onRoom?.();
    };
    const kill = () => {
      close();
      void this.dismiss(member, 'another of its tasks was aborted');
    };
    return { send, setBusy, close, kill };
  }

  /** Ends every worker, and fails the tasks that are open. */
  async close(): Promise<void> {
    await Promise.all([...this.members].map((member) => this.dismiss(member, 'it was closed')));
  }

  private count(of: (member: Member<Reply>) => number): number {
    return [...this.members].reduce((sum, member) => sum + of(member), 0);
  }

  private choose(): Member<Reply> {
    const leastBusy = [...this.members].sort((a, b) => a.busy.size - b.busy.size).at(0);
    const isFull = this.members.size >= this.size;
    return leastBusy && (isFull || leastBusy.busy.size === 0) ? leastBusy : this.recruit();
  }

  private recruit(): Member<Reply> {
    const start = async () => {
      const { startWorker, serve, brief } = this.service;
      const thread = (this.size > 0 && (await startWorker())) || startLocalThread(serve);
      if (!thread.isWorker) this.size = 0;
      thread.onMessage = ({ id, message }: Envelope<Reply>) => member.tasks.get(id)?.(message);
      thread.onDeath = (reason) => void this.dismiss(member, reason);
      await brief?.(thread).catch((error: unknown) => {
        void thread.terminate();
        throw error;
      });
      return thread;
    };
    const member: Member<Reply> = { thread: start(), tasks: new Map(), busy: new Set() };
    member.thread.catch(() => this.members.delete(member)); // Its tasks hear of it when they send.
    this.members.add(member);
    return member;
  }

  /** An idle worker does not keep Node alive, and is soon dismissed. */
  private review(member: Member<Reply>): void {
    clearTimeout(member.idleTimer);
    member.thread.then((thread) => {
      if (this.members.has(member)) thread.setWanted?.(member.tasks.size > 0);
    }, ignore);
    if (member.tasks.size > 0 || !this.members.has(member)) return;
    member.idleTimer = setTimeout(
      () => void this.dismiss(member, 'it was idle'),
      IDLE_MILLISECONDS,
    );
    (member.idleTimer as { unref?: () => void }).unref?.();
  }

  private async dismiss(member: Member<Reply>, reason: string): Promise<void> {
    if (!this.members.delete(member)) return;
    clearTimeout(member.idleTimer);
    const failed = failedBy(new StillcodecError('limit', `the worker has ended: ${reason}`));
    for (const onReply of [...member.tasks.values()]) onReply(failed);
    member.tasks.clear();
    this.onRoom?.();
    await member.thread.then((thread) => thread.terminate(), ignore);
  }
}
