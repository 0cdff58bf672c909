import { setImmediate as nextTick } from 'node:timers/promises';
import type { Logger } from 'pino';
import { InputError } from '../../common/input-error.js';
import type { Database } from '../../store/database.js';
import { DISK_FULL_MESSAGE, DiskFullError } from '../../store/errors.js';
import { isOver, type RunState } from '../../store/runs/run.js';
import { startRun } from '../../store/runs/start.js';
import { RUN_CHANNEL, type Session } from '../../store/session.js';
import { isUnreachable } from '../../store/unreachable.js';
import { JOB_TASK, runId } from '../keys.js';
import type { Limits } from '../limits.js';
import type { Memo, MemoStats } from '../memo.js';
import { StoppingError } from '../threads.js';
import type { RunQuota } from './quota.js';
import type { RunSpec, RunHandler } from './handler.js';
import { type Progress, RunWatcher } from './watcher.js';

export interface RunServices {
  database: Database;
  session: Session;
  memo: Memo;
  limits: Limits;
  log: Logger;
}

export interface FollowOptions {
  signal: AbortSignal;
  memoStats: MemoStats;
  /** Null where the client may have any number of runs. */
  runQuota: RunQuota | null;
  /** Lets the run go on when nobody listens. */
  detach?: boolean;
}

/** Starts long runs, and follows them wherever their chunks are done. Equal plans share one run. */
export class Runs {
  private readonly watchers = new Map<string, RunWatcher<unknown>>();
  private lastYield: Promise<void> = Promise.resolve();
  private isClosed = false;

  constructor(private readonly services: RunServices) {
    services.session.on(RUN_CHANNEL, (payload) => {
      const [id, state] = payload.split(' ');
      this.watchers.get(id)?.changed.notify();
      if (isOver(state as RunState)) this.watchers.get(id)?.ended.notify();
    });
  }

  /** Yields the current state, then later ones until the run ends. A slow listener skips states, but never the last. */
  async *follow<Plan, Part>(
    handler: RunHandler<Plan, Part>,
    spec: RunSpec<Plan>,
    options: FollowOptions,
  ): AsyncGenerator<Progress<Part>, void> {
    const { signal, memoStats, runQuota, detach = false } = options;
    const { database, memo, limits } = this.services;
    const id = runId(handler.kind, spec.plan);
    const finished = memo.peek<Progress<Part>>(`run ${id}`);
    if (finished) {
      memoStats.hits++;
      return yield finished;
    }

    const { unheardSeconds } = limits;
    const entry = await runQuota?.enter(id);
    const start = (): Promise<boolean> =>
      startRun(database.pool, {
        id,
        kind: handler.kind,
        task: JOB_TASK,
        ...spec,
        ...entry,
        detach,
        unheardSeconds,
      });
    let watcher: RunWatcher<Part> | undefined;
    try {
      memoStats[(await start()) ? 'misses' : 'hits']++;
      if (this.isClosed) throw new StoppingError();
      watcher = this.join(id, handler, start);
      for (let seen = 0; !signal.aborted;) {
        await watcher.updated.wait(seen, { signal });
        await this.yieldToEventLoop();
        seen = watcher.updated.count;
        const { latest, isFinished } = watcher;
        if (signal.aborted) return;
        if (this.isClosed) throw new StoppingError();
        if (!latest) throw new InputError('The run was deleted with its data. Import them again.');
        yield latest;
        if (isFinished) return;
      }
    } finally {
      if (watcher) watcher.listeners--;
      runQuota?.leave(id, watcher?.isFinished ?? false);
    }
  }

  /** The final result, for clients that cannot subscribe. */
  async finish<Plan, Part>(
    handler: RunHandler<Plan, Part>,
    spec: RunSpec<Plan>,
    options: FollowOptions,
  ): Promise<Part> {
    for await (const { run, result } of this.follow(handler, spec, options)) {
      if (run.state === 'DONE' && result !== null) return result;
      if (run.state !== 'FAILED') continue;
      if (run.errorCode) throw new InputError(run.error ?? 'The run failed.', run.errorCode);
      if (run.error === DISK_FULL_MESSAGE) throw new DiskFullError();
      throw new Error(`The run ${run.id} failed: ${run.error}`);
    }
    throw new InputError(
      'The run was cancelled. Ask again to resume it from its finished work.',
      'CANCELLED',
    );
  }

  /** Stops every watcher. The remaining listeners get a StoppingError. */
  close(): void {
    this.isClosed = true;
    for (const watcher of this.watchers.values()) {
      watcher.listeners = 0;
      watcher.ended.notify();
      watcher.changed.notify();
      watcher.updated.notify();
    }
  }

  /** Listeners are served one to a turn of the event loop, so that hundreds of them do not hold up a query. */
  private yieldToEventLoop(): Promise<void> {
    return (this.lastYield = this.lastYield.then(() => nextTick()));
  }

  private join<Part>(
    id: string,
    handler: RunHandler<unknown, Part>,
    resume: () => Promise<unknown>,
  ): RunWatcher<Part> {
    const { database, memo, limits, log } = this.services;
    const shared = this.watchers.get(id) as RunWatcher<Part> | undefined;
    if (shared && !shared.isFinished && shared.listeners > 0) {
      shared.listeners++;
      return shared;
    }
    const heartbeatMs = (limits.unheardSeconds * 1000) / 10;
    const watcher = new RunWatcher<Part>({
      pool: database.pool,
      id,
      merge: handler.merge,
      resume,
      heartbeatMs,
    });
    watcher.listeners = 1;
    this.watchers.set(id, watcher);
    void watcher
      .follow((error) => isUnreachable(error) || log.warn({ err: error }, 'A run could not be read'))
      .then(() => {
        if (this.watchers.get(id) === watcher) this.watchers.delete(id);
        if (watcher.latest?.run.state === 'DONE' && !watcher.latest.run.hasFaults)
          memo.remember(`run ${id}`, watcher.latest);
      });
    return watcher;
  }
}
