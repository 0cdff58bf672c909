// Shares the event loop between operations. graphql-js builds an answer in one run of calls and microtasks, during
// which no timer fires and no socket is read. So each operation's work is queued as tasks, which run for SLICE_MS
// in each turn of the event loop. An operation that uses up a slice goes to the back of the line.
import { setImmediate as nextLoopTurn } from 'node:timers/promises';

const SLICE_MS = 10;

type Task = () => void;

/** First in, first out. Array.shift would copy a long array each time. */
class Queue {
  private incoming: Task[] = [];
  private outgoing: Task[] = [];

  push(task: Task): void {
    this.incoming.push(task);
  }

  shift(): Task | undefined {
    if (this.outgoing.length === 0) [this.outgoing, this.incoming] = [this.incoming.reverse(), this.outgoing];
    return this.outgoing.pop();
  }
}

/** The operations that have tasks, in the order in which they are served. */
const waiting = new Set<TaskQueue>();
let running: TaskQueue | null = null;
let slice: { end: number; over: Promise<void> } | null = null;
let isServing = false;

/** Called from a microtask, nextTick fires only when no microtask is left. */
const microtasksDone = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

async function serve(): Promise<void> {
  isServing = true;
  await microtasksDone();
  for (const queue of waiting) {
    while (slice && performance.now() > slice.end) await slice.over;
    const { end } = (slice ??= {
      end: performance.now() + SLICE_MS,
      over: nextLoopTurn().then(() => void (slice = null)),
    });
    running = queue;
    let ranOne: boolean;
    do {
      ranOne = queue.runNext();
      if (ranOne) await microtasksDone();
    } while (ranOne && performance.now() <= end);
    running = null;
    // A Set's iterator visits an item again if it is deleted and added.
    waiting.delete(queue);
    if (ranOne) waiting.add(queue);
  }
  isServing = false;
}

/** One operation's tasks. A task is whatever follows `await queue.turn()`, up to its next real wait. */
export class TaskQueue {
  private readonly urgent = new Queue();
  private readonly normal = new Queue();

  /** Whether the caller runs within this operation's slice, and some of it is left. */
  hasTime(overtimeMs = 0): boolean {
    return running === this && slice !== null && performance.now() <= slice.end + overtimeMs;
  }

  /** Resolves when it is this task's turn. Urgent tasks go before the operation's others. */
  turn(priority: 'urgent' | 'normal' = 'normal'): Promise<void> {
    return new Promise((resolve) => {
      this[priority].push(resolve);
      waiting.add(this);
      if (!isServing) void serve();
    });
  }

  /** For a long loop: `await tasks.pause()` goes on at once while the slice lasts. */
  readonly pause = (): Promise<void> | undefined => (this.hasTime() ? undefined : this.turn());

  /** False if there was none. */
  runNext(): boolean {
    const task = this.urgent.shift() ?? this.normal.shift();
    task?.();
    return task !== undefined;
  }
}
