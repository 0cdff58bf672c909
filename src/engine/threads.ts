import { Piscina } from 'piscina';
import { InputError } from '../common/input-error.js';
import { limitError, type Limits } from './limits.js';
import type { Outcome } from './outcome.js';
import type { Call } from './thread.js';

/** A computation threw, or took its thread down. Trying it again would not help. */
export class ComputationError extends Error {}

/** The process is stopping. The work can be retried on another. */
export class StoppingError extends Error {}

/** Everyone who waited for the computation has gone, so it was dropped. */
export class AbandonedError extends Error {}

/** Throws what the thread caught. `name` says in the log what failed. */
export function resultOf<Result>(outcome: Outcome<Result>, name: string): Result {
  if ('inputError' in outcome) throw new InputError(outcome.inputError, outcome.code);
  if ('fault' in outcome) throw new ComputationError(`${name} failed: ${outcome.fault}`);
  return outcome.result;
}

export interface ThreadOptions {
  /** Lowers the threads' priority in the operating system. */
  isBackground: boolean;
  limits: Limits;
}

const MAX_ATTEMPTS = 2;
/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

const fileOf = (name: string): string => new URL(name, import.meta.url).href;

/** One thread, which Piscina replaces when it dies or is ended. */
export class Thread {
  private readonly piscina: Piscina<Call | null, Outcome>;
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

  /** Aborting `abandoned` terminates the thread, which is the only way to stop synchronous code. */
  async perform(call: Call, abandoned: AbortSignal): Promise<unknown> {
    return resultOf(await this.attempt(call, abandoned, 1), call.operation);
  }

  /** A thread that dies may have run out of memory because of earlier calls, so the call is retried on a new one. */
  private async attempt(call: Call, abandoned: AbortSignal, attempt: number): Promise<Outcome> {
    if (this.isClosed) throw new StoppingError();
    const { limits } = this.options;
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    let timer: NodeJS.Timeout | undefined;
    try {
      // Loading a new thread's code must not count against the call's time, or one timeout would cause the next.
      if (!this.isLoaded) await this.piscina.run(null, { filename: fileOf('thread-ready.js') });
      if (this.isClosed) throw new StoppingError();
      this.isLoaded = true;
      abandoned.throwIfAborted();
      abandoned.addEventListener('abort', abort);
      timer = setTimeout(abort, Math.min(MAX_TIMER_MS, limits.computationSeconds * 1000));
      return await this.piscina.run(call, { signal: stop.signal });
    } catch (error) {
      this.isLoaded = false;
      if (this.isClosed) throw new StoppingError();
      if (abandoned.aborted) throw new AbandonedError();
      if (stop.signal.aborted) throw limitError(limits, 'computationSeconds', 'more');
      if (attempt < MAX_ATTEMPTS) return this.attempt(call, abandoned, attempt + 1);
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
        throw limitError(limits, 'threadMegabytes', 'more');
      return { fault: String(error) };
    } finally {
      clearTimeout(timer);
      abandoned.removeEventListener('abort', abort);
    }
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.piscina.destroy();
  }
}
