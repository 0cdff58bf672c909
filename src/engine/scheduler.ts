// Decides which computation gets the next free thread.
//
// A computation cannot be paused, so fairness is a matter of order. Each waiting request has a turn:
//
//   turn = the moment at which it began to wait + the thread time that it has used lately
//
// and the earliest goes first. So a light request passes a heavy one, and a heavy one is delayed by no more than it has
// used. The rule picks among each client's requests, and then, with the clients' own usage, among the clients.
//
// That alone is not enough. A forecast is a chain of short computations with a database read between each two, and in
// each gap a heavy request would take the thread back for a whole fit. So the last free thread is kept from much
// heavier requests while a light one is between two of its computations.
import { LRUCache } from 'lru-cache';
import type { CallInputs, CallName, CallResult } from './calls.js';
import type { Call } from './thread.js';
import { AbandonedError } from './threads.js';

/** Thread time counts half as much after this long. */
const HALF_LIFE_MS = 5000;
/** A thread is kept only from a request whose turn is this much later. */
const RESERVATION_MARGIN_MS = 100;
/** The longest that a thread is kept for a request's next computation. */
const RESERVATION_MS = 1000;
const MAX_TRACKED_CLIENTS = 10_000;

export interface Executor {
  /** Rejects with an AbandonedError once `signal` aborts. */
  perform(call: Call, signal: AbortSignal): Promise<unknown>;
}

/** Recent thread time, including that of the computations that are still running. */
class Usage {
  readonly running = new Set<{ startedAt: number }>();
  private finished = 0;
  private updatedAt = 0;

  /** Returns the function that stops the clock. */
  start(): () => void {
    const computation = { startedAt: performance.now() };
    this.running.add(computation);
    return () => {
      const now = performance.now();
      this.running.delete(computation);
      this.finished = this.decayed(now) + now - computation.startedAt;
      this.updatedAt = now;
    };
  }

  /** The turn of one who has waited since `since`. Time in which it had a thread is no waiting. */
  turn(since: number, now: number): number {
    let used = this.decayed(now);
    for (const { startedAt } of this.running) used += now - startedAt;
    return (this.running.size > 0 ? now : Math.max(since, this.updatedAt)) + used;
  }

  private decayed(now: number): number {
    return this.finished * 2 ** ((this.updatedAt - now) / HALF_LIFE_MS);
  }
}

/** One computation. Several requests may wait for it: it runs on the first turn of any, and is dropped when all have gone. */
export class Task {
  private readonly requesters = new Set<Requester>();
  private readonly stop = new AbortController();
  private stopTimer?: NodeJS.Timeout;
  /** Set while the task waits for a thread. */
  private queued: { start(executor: Executor): Promise<void>; drop(): void } | null = null;

  /** False where it was a requester already. */
  addRequester(requester: Requester): boolean {
    if (this.requesters.has(requester)) return false;
    this.requesters.add(requester);
    requester.tasks.add(this);
    clearTimeout(this.stopTimer);
    if (this.queued) requester.enqueue(this);
    return true;
  }

  removeRequester(requester: Requester, graceMs: number): void {
    this.requesters.delete(requester);
    if (this.requesters.size > 0) return;
    if (this.queued) this.queued.drop();
    else this.stopTimer = setTimeout(() => this.stop.abort(), graceMs).unref();
    this.queued = null;
  }

  run(call: Call): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const drop = (): void => reject(new AbandonedError());
      if (this.requesters.size === 0) return drop();
      const start = (executor: Executor): Promise<void> =>
        executor.perform(call, this.stop.signal).then(resolve, reject);
      this.queued = { start, drop };
      for (const requester of this.requesters) if (this.queued) requester.enqueue(this);
    });
  }

  /** For the scheduler. Resolves when the thread is free again. */
  async startOn(executor: Executor): Promise<void> {
    const { queued } = this;
    this.queued = null;
    for (const requester of this.requesters) requester.queue.delete(this);
    await queued?.start(executor);
  }

  /** Its creator calls this when the result is known, whether or not the task had to run. */
  release(): void {
    clearTimeout(this.stopTimer);
    for (const requester of this.requesters) requester.tasks.delete(this);
  }
}

/** One request's, or one chunk's, access to the threads. */
export class Requester {
  readonly usage = new Usage();
  /** All the tasks that it waits for. */
  readonly tasks = new Set<Task>();
  /** Those of them that are ready for a thread, oldest first. */
  readonly queue = new Set<Task>();
  /** When the queue last ceased to be empty. */
  waitingSince = 0;

  constructor(
    private readonly scheduler: Scheduler,
    readonly clientUsage: Usage,
    private readonly signal?: AbortSignal,
  ) {
    signal?.addEventListener('abort', () => this.abandon(), { once: true });
  }

  get isAbandoned(): boolean {
    return this.signal?.aborted ?? false;
  }

  newTask(): Task {
    if (this.isAbandoned) throw new AbandonedError();
    const task = new Task();
    task.addRequester(this);
    return task;
  }

  /** Computes without the memo. */
  async run<Name extends CallName>(operation: Name, ...inputs: CallInputs<Name>): Promise<CallResult<Name>> {
    const task = this.newTask();
    return (await task.run({ operation, inputs }).finally(() => task.release())) as CallResult<Name>;
  }

  enqueue(task: Task): void {
    if (this.queue.size === 0) this.waitingSince = performance.now();
    this.queue.add(task);
    this.scheduler.admit(this);
  }

  private abandon(): void {
    this.queue.clear();
    for (const task of this.tasks) task.removeRequester(this, this.scheduler.graceMs);
    this.tasks.clear();
    this.scheduler.remove(this);
  }
}

/** How much later `a`'s turn is than `b`'s. One with nothing in its queue is taken to ask now. */
function delayBehind(a: Requester, b: Requester, now: number): number {
  const level = a.clientUsage === b.clientUsage ? 'usage' : 'clientUsage';
  const turnOf = (each: Requester): number =>
    each[level].turn(each.queue.size > 0 ? each.waitingSince : now, now);
  return turnOf(a) - turnOf(b);
}

export class Scheduler {
  private readonly idle: Executor[];
  private readonly clients = new LRUCache<string, Usage>({ max: MAX_TRACKED_CLIENTS });
  /** Those that may have a task in their queue. */
  private readonly requesters = new Set<Requester>();
  /** Those whose computation has just ended, each with the timer that ends its reservation. */
  private readonly reservations = new Map<Requester, NodeJS.Timeout>();

  constructor(
    private readonly executors: readonly Executor[],
    /** How long an abandoned computation may go on before it is stopped. */
    readonly graceMs: number,
  ) {
    this.idle = [...executors];
  }

  /** How many computations wait for a thread. */
  get waiting(): number {
    return new Set([...this.requesters].flatMap(({ queue }) => [...queue])).size;
  }

  /** Abort `signal` when the request ends for any reason. Without one, its work is never dropped. */
  requester(client: string, signal?: AbortSignal): Requester {
    const clientUsage = this.clients.get(client) ?? new Usage();
    this.clients.set(client, clientUsage);
    return new Requester(this, clientUsage, signal);
  }

  admit(requester: Requester): void {
    this.requesters.add(requester);
    this.dispatch();
  }

  remove(requester: Requester): void {
    this.requesters.delete(requester);
    this.endReservation(requester);
  }

  private dispatch(): void {
    while (this.idle.length > 0) {
      const now = performance.now();
      const next = this.nextInTurn(now);
      if (!next || (this.idle.length === 1 && this.isReservedAgainst(next, now))) return;
      void this.startNextTask(next, this.idle.pop() as Executor);
    }
  }

  private nextInTurn(now: number): Requester | undefined {
    const earlier = (a: Requester | undefined, b: Requester): Requester =>
      a && delayBehind(a, b, now) <= 0 ? a : b;
    const byClient = new Map<Usage, Requester>();
    for (const requester of this.requesters) {
      if (requester.queue.size === 0) this.requesters.delete(requester);
      else byClient.set(requester.clientUsage, earlier(byClient.get(requester.clientUsage), requester));
    }
    return [...byClient.values()].reduce<Requester | undefined>(earlier, undefined);
  }

  private isReservedAgainst(next: Requester, now: number): boolean {
    return [...this.reservations.keys()].some(
      (other) => other.usage.running.size === 0 && delayBehind(next, other, now) > RESERVATION_MARGIN_MS,
    );
  }

  private async startNextTask(requester: Requester, executor: Executor): Promise<void> {
    const [task] = requester.queue;
    const clocks = [requester.usage.start(), requester.clientUsage.start()];
    await task.startOn(executor);
    for (const stop of clocks) stop();
    this.idle.push(executor);
    this.reserveFor(requester);
    this.dispatch();
  }

  private reserveFor(requester: Requester): void {
    // Keeping the only thread idle would stop all other work.
    if (this.executors.length === 1 || requester.isAbandoned) return;
    clearTimeout(this.reservations.get(requester));
    this.reservations.set(
      requester,
      setTimeout(() => this.endReservation(requester), RESERVATION_MS).unref(),
    );
  }

  private endReservation(requester: Requester): void {
    clearTimeout(this.reservations.get(requester));
    if (this.reservations.delete(requester)) this.dispatch();
  }
}
