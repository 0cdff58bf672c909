import { setImmediate as nextTick } from 'node:timers/promises';
import { InputError } from '../../common/input-error.js';
import { isOver, type RunState } from '../../store/runs/run.js';
import { startRun } from '../../store/runs/start.js';
import { RUN_CHANNEL } from '../../store/session.js';
import { isUnreachable } from '../../store/unreachable.js';
import type { Engine } from '../engine.js';
import { keyOf } from '../keys.js';
import type { MemoStats } from '../memo.js';
import { StoppingError } from '../threads.js';
import type { RunAllowance } from './allowance.js';
import type { Job, Work } from './job.js';
import { type Progress, Watch } from './watch.js';

export interface Listening {
  signal: AbortSignal;
  memoStats: MemoStats;
  /** Null where the client may have any number of runs. */
  allowance: RunAllowance | null;
  /** Lets the run go on when nobody listens. */
  detach?: boolean;
}

/** Starts long runs, and follows them wherever their chunks are done. Equal jobs are one run. */
export class Runs {
  private readonly watches = new Map<string, Watch<unknown>>();
  private lastTurn: Promise<void> = Promise.resolve();
  private isClosed = false;

  constructor(private readonly engine: Engine) {
    engine.session.on(RUN_CHANNEL, (payload) => {
      const [id, state] = payload.split(' ');
      this.watches.get(id)?.news.ring();
      if (isOver(state as RunState)) this.watches.get(id)?.urgentNews.ring();
    });
  }

  /** Gives the present state, then each later one that the listener is ready for, up to the run's end. */
  async *follow<Plan, Part>(
    work: Work<Plan, Part>,
    job: Job<Plan>,
    listening: Listening,
  ): AsyncGenerator<Progress<Part>, void> {
    const { signal, memoStats, allowance, detach = false } = listening;
    const { database, memo, limits } = this.engine;
    const id = keyOf(work.kind, job.plan);
    const finished = memo.peek<Progress<Part>>(`run ${id}`);
    if (finished) {
      memoStats.hits++;
      return yield finished;
    }

    const { unheardSeconds } = limits;
    const start = (): Promise<boolean> =>
      startRun(database.pool, { id, kind: work.kind, ...job, detach, unheardSeconds });
    await allowance?.enter(id);
    let watch: Watch<Part> | undefined;
    try {
      memoStats[(await start()) ? 'misses' : 'hits']++;
      if (this.isClosed) throw new StoppingError();
      watch = this.join(id, work, start);
      for (let heard = 0; !signal.aborted;) {
        await watch.updated.wait(heard, { signal });
        await this.takeTurn();
        heard = watch.updated.rings;
        const { latest, isFinished } = watch;
        if (signal.aborted) return;
        if (this.isClosed) throw new StoppingError();
        if (!latest) throw new InputError('The run was deleted with its data. Import them again.');
        yield latest;
        if (isFinished) return;
      }
    } finally {
      if (watch) watch.listeners--;
      allowance?.leave(id, watch?.isFinished ?? false);
    }
  }

  /** The final result, for clients that cannot subscribe. */
  async finish<Plan, Part>(work: Work<Plan, Part>, job: Job<Plan>, listening: Listening): Promise<Part> {
    for await (const { run, result } of this.follow(work, job, listening)) {
      if (run.state === 'DONE' && result !== null) return result;
      if (run.state !== 'FAILED') continue;
      if (run.errorCode) throw new InputError(run.error ?? 'The run failed.', run.errorCode);
      throw new Error(`The run ${run.id} failed: ${run.error}`);
    }
    throw new InputError(
      'The run was cancelled. Ask again to resume it from its finished work.',
      'CANCELLED',
    );
  }

  /** Ends every watch, and whoever still listens is told to ask again. */
  close(): void {
    this.isClosed = true;
    for (const watch of this.watches.values()) {
      watch.listeners = 0;
      watch.urgentNews.ring();
      watch.news.ring();
      watch.updated.ring();
    }
  }

  /** Listeners are served one to a turn of the event loop, so that hundreds of them do not hold up a query. */
  private takeTurn(): Promise<void> {
    return (this.lastTurn = this.lastTurn.then(() => nextTick()));
  }

  private join<Part>(id: string, work: Work<unknown, Part>, resume: () => Promise<unknown>): Watch<Part> {
    const { database, memo, limits, log } = this.engine;
    const shared = this.watches.get(id) as Watch<Part> | undefined;
    if (shared && !shared.isFinished && shared.listeners > 0) {
      shared.listeners++;
      return shared;
    }
    const heartbeatMs = (limits.unheardSeconds * 1000) / 10;
    const watch = new Watch<Part>({ pool: database.pool, id, merge: work.merge, resume, heartbeatMs });
    watch.listeners = 1;
    this.watches.set(id, watch);
    void watch
      .follow((error) => isUnreachable(error) || log.warn({ err: error }, 'A run could not be read'))
      .then(() => {
        if (this.watches.get(id) === watch) this.watches.delete(id);
        if (watch.latest?.run.state === 'DONE' && !watch.latest.run.hasFaults)
          memo.remember(`run ${id}`, watch.latest);
      });
    return watch;
  }
}
