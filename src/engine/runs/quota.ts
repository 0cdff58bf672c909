import type pg from 'pg';
import { activeAmong } from '../../store/runs/run.js';
import { checkLimit, type Limits } from '../limits.js';

/** A new run goes ahead of long ones in the queue, but a client that starts hundreds must not fill its front. */
const MAX_FAVOURED_RUNS = 4;

/** Limits one client's runs. It counts those that the client listens to, and those it left that are still active. */
export class RunQuota {
  private readonly listeners = new Map<string, number>();

  constructor(
    private readonly pool: pg.Pool,
    private readonly limits: Limits,
  ) {}

  /** Throws where the run would exceed the limit. Each call that succeeds needs a `leave`. */
  async enter(id: string): Promise<{ isSurplus: boolean }> {
    const threshold = Math.min(MAX_FAVOURED_RUNS, this.limits.runs);
    if (!this.listeners.has(id) && this.listeners.size >= threshold) await this.forgetEnded();
    if (!this.listeners.has(id)) checkLimit(this.limits, 'runs', this.listeners.size + 1);
    this.listeners.set(id, (this.listeners.get(id) ?? 0) + 1);
    return { isSurplus: this.listeners.size > MAX_FAVOURED_RUNS };
  }

  leave(id: string, isOver: boolean): void {
    const others = (this.listeners.get(id) ?? 1) - 1;
    if (others === 0 && isOver) this.listeners.delete(id);
    else this.listeners.set(id, others);
  }

  private async forgetEnded(): Promise<void> {
    const left = [...this.listeners.keys()].filter((id) => this.listeners.get(id) === 0);
    const active = left.length > 0 ? await activeAmong(this.pool, left) : [];
    for (const id of left)
      if (this.listeners.get(id) === 0 && !active.includes(id)) this.listeners.delete(id);
  }
}
