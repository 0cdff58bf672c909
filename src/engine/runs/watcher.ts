import type pg from 'pg';
import { readParts } from '../../store/runs/parts.js';
import { isOver, touchRuns, readRun, type Run } from '../../store/runs/run.js';
import { Notifier } from '../notifier.js';

/** A run, and what its parts so far add up to. */
export interface Progress<Part> {
  run: Run;
  result: Part | null;
}

export interface RunWatcherOptions<Part> {
  pool: pg.Pool;
  id: string;
  merge(merged: Part, part: Part): Part;
  /** Sets a run going again that was paused although somebody listens, as after an outage. */
  resume(): Promise<unknown>;
  heartbeatMs: number;
}

const UPDATE_MS = 100;
// Notifications can be lost with a connection, so the run is read this often in any case.
const POLL_MS = 1000;
const PARTS_AT_ONCE = 8;

/** Follows one run for all of a process's listeners. It holds only the latest state, so a slow listener costs nothing. */
export class RunWatcher<Part> {
  latest: Progress<Part> | null = null;
  listeners = 0;
  /** Tells the listeners that `latest` has changed. */
  readonly updated = new Notifier();
  /** Tells the watcher that the run has changed. It reads the run at most once every UPDATE_MS. */
  readonly changed = new Notifier();
  /** Tells the watcher that the run is over, so that the last update is not throttled. */
  readonly ended = new Notifier();
  isGone = false;

  constructor(private readonly options: RunWatcherOptions<Part>) {}

  get isFinished(): boolean {
    return this.isGone || (this.latest !== null && isOver(this.latest.run.state));
  }

  /** Ends when the run is over, or nobody listens. */
  async follow(onError: (error: unknown) => void): Promise<void> {
    let touchedAt = performance.now();
    while (this.listeners > 0) {
      const [changed, ended] = [this.changed.count, this.ended.count];
      try {
        await this.read();
        if (this.isFinished) return;
        if (this.latest?.run.state === 'PAUSED') await this.options.resume();
        if (performance.now() - touchedAt > this.options.heartbeatMs) {
          await touchRuns(this.options.pool, [this.options.id]);
          touchedAt = performance.now();
        }
      } catch (error) {
        onError(error);
      }
      if (this.latest?.result) await this.ended.wait(ended, { milliseconds: UPDATE_MS });
      await this.changed.wait(changed, { milliseconds: Math.min(POLL_MS, this.options.heartbeatMs) });
    }
  }

  private async read(): Promise<void> {
    const { pool, id, merge } = this.options;
    const run = await readRun(pool, id);
    if (!run) return this.markGone();
    const before = this.latest?.run;
    if (before?.state === run.state && before.parts === run.parts) return;
    let result: Part | null = this.latest?.result ?? null;
    for (let seen = before?.parts ?? 0; seen < run.parts; seen += PARTS_AT_ONCE) {
      const last = Math.min(run.parts, seen + PARTS_AT_ONCE);
      const parts = await readParts<Part>(pool, id, seen, last);
      if (parts.length < last - seen) return this.markGone();
      for (const part of parts) result = result === null ? part : merge(result, part);
    }
    this.latest = { run, result };
    this.updated.notify();
  }

  private markGone(): void {
    this.isGone = true;
    if (this.latest) {
      const error = 'The run was deleted with its data. Ask again for what is still stored.';
      this.latest = {
        run: { ...this.latest.run, state: 'FAILED', secondsLeft: null, error, errorCode: 'BAD_USER_INPUT' },
        result: null,
      };
    }
    this.updated.notify();
  }
}
