import { Piscina } from 'piscina';
import { InputError } from '../common/input-error.js';
import { limitError, type Limits } from './limits.js';
import type { Inputs, OperationName, Result } from './operations.js';
import type { Outcome, Task } from './thread.js';

/** A computation threw, or took its thread down. Trying it again would not help. */
export class ComputationError extends Error {}

/** The process is stopping. The work can be retried on another. */
export class StoppingError extends Error {}

export interface ThreadOptions {
  threads: number;
  /** Lowers the threads' priority in the operating system. */
  isBackground: boolean;
  limits: Limits;
}

/** One request's or one chunk's share of a pool. */
export interface Threads {
  run<Name extends OperationName>(operation: Name, ...inputs: Inputs<Name>): Promise<Result<Name>>;
}

const MAX_ATTEMPTS = 2;
/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

const fileOf = (name: string): string => new URL(name, import.meta.url).href;

/** One thread, which Piscina replaces when it dies or is ended. */
class Thread {
  private readonly piscina: Piscina<Task | null, Outcome>;
  private isLoaded = false;
  private isClosed = false;

  constructor(private readonly options: ThreadOptions) {
    this.piscina = new Piscina({
      filename: fileOf('thread.js'),
      minThreads: 1,
      maxThreads: 1,
      niceIncrement: options.isBackground ? 10 : 0,
      resourceLimits: { maxOldGenerationSizeMb: options.limits.threadMegabytes },
      recordTiming: false,
    });
    // An idle thread's death is no task's failure.
    this.piscina.on('error', () => (this.isLoaded = false));
  }

  /** A thread that dies may have run out of memory because of earlier tasks, so the task is retried on a new one. */
  async perform(task: Task, attempt = 1): Promise<Outcome> {
    if (this.isClosed) throw new StoppingError();
    const { limits } = this.options;
    const overdue = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    try {
      // Loading a new thread's code must not count against the task's time, or one timeout would cause the next.
      if (!this.isLoaded) await this.piscina.run(null, { filename: fileOf('thread-ready.js') });
      if (this.isClosed) throw new StoppingError();
      this.isLoaded = true;
      timer = setTimeout(() => overdue.abort(), Math.min(MAX_TIMER_MS, limits.computationSeconds * 1000));
      return await this.piscina.run(task, { signal: overdue.signal });
    } catch (error) {
      this.isLoaded = false;
      if (this.isClosed) throw new StoppingError();
      if (overdue.signal.aborted) throw limitError(limits, 'computationSeconds', 'more');
      if (attempt < MAX_ATTEMPTS) return this.perform(task, attempt + 1);
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
        throw limitError(limits, 'threadMegabytes', 'more');
      return { fault: String(error) };
    } finally {
      clearTimeout(timer);
    }
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.piscina.destroy();
  }
}

type Queue = ((thread: Thread) => void)[];

export class ThreadPool {
  private readonly all: Thread[];
  private readonly idle: Thread[];
  // There is a queue for each share, and they take turns, so that a small request does not wait for a large one.
  private readonly queues = new Set<Queue>();

  constructor(options: ThreadOptions) {
    this.all = Array.from({ length: options.threads }, () => new Thread(options));
    this.idle = [...this.all];
  }

  /** How many computations wait for a thread. */
  get waiting(): number {
    return [...this.queues].reduce((total, queue) => total + queue.length, 0);
  }

  share(): Threads {
    const queue: Queue = [];
    return {
      run: <Name extends OperationName>(operation: Name, ...inputs: Inputs<Name>) =>
        this.run({ operation, inputs }, queue) as Promise<Result<Name>>,
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((thread) => thread.close()));
  }

  private async run(task: Task, queue: Queue): Promise<unknown> {
    const thread =
      this.idle.pop() ??
      (await new Promise<Thread>((start) => {
        queue.push(start);
        this.queues.add(queue);
      }));
    try {
      const outcome = await thread.perform(task);
      if ('inputError' in outcome) throw new InputError(outcome.inputError, outcome.code);
      if ('fault' in outcome) throw new ComputationError(`${task.operation} failed: ${outcome.fault}`);
      return outcome.result;
    } finally {
      this.passOn(thread);
    }
  }

  private passOn(thread: Thread): void {
    const [queue] = this.queues;
    if (!queue) return void this.idle.push(thread);
    this.queues.delete(queue);
    queue.shift()?.(thread);
    if (queue.length > 0) this.queues.add(queue);
  }
}
