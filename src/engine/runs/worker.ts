import { LRUCache } from 'lru-cache';
import { InputError } from '../../common/input-error.js';
import { DISK_FULL_MESSAGE, isDiskFull } from '../../store/errors.js';
import { type Chunk, type ChunkWorker, workOnChunks } from '../../store/runs/jobs.js';
import { savePart } from '../../store/runs/parts.js';
import { claimRun, endRun, isOver, readPlan, type RunKind, type RunState } from '../../store/runs/run.js';
import { RUN_CHANNEL } from '../../store/session.js';
import { isUnreachable } from '../../store/unreachable.js';
import type { MemoCalculator } from '../memo-calculator.js';
import type { DatasetCache } from '../dataset-cache.js';
import { JOB_TASK } from '../keys.js';
import { AbandonedError, ComputationError, StoppingError } from '../threads.js';
import { HANDLERS } from './handlers.js';
import type { RunServices } from './runs.js';

export interface WorkerServices extends RunServices {
  datasets: DatasetCache;
  calculator(poolName: 'background', client: string, signal: AbortSignal): MemoCalculator;
}

const MAX_ATTEMPTS = 5;

/** Takes chunks of the runs of any server of this version from the queue. */
export function startWorker(engine: WorkerServices, concurrency: number): ChunkWorker {
  const { database, session, limits, log } = engine;
  const { pool } = database;
  const plans = new LRUCache<string, { kind: RunKind; plan: object }>({
    max: 32,
    fetchMethod: (id) => readPlan(pool, id),
  });

  function describeFault(error: unknown): string {
    log.error({ err: error }, 'A chunk of a run failed');
    return 'The server failed to compute this. Its log has the cause.';
  }

  async function perform(chunk: Chunk, signal: AbortSignal): Promise<void> {
    if (!(await claimRun(pool, chunk.run, limits.unheardSeconds))) return;
    const [stored, catalog] = await Promise.all([plans.fetch(chunk.run), engine.datasets.catalog()]);
    if (!stored) return;
    const context = {
      calculator: engine.calculator('background', chunk.run, signal),
      catalog,
      limits,
      describeFault,
    };
    await savePart(pool, chunk, await HANDLERS[stored.kind].perform(stored.plan, chunk, context));
  }

  /** Stops the chunk's computations when its run is cancelled or fails, on whichever server. */
  async function performUnlessEnded(chunk: Chunk): Promise<void> {
    const ended = new AbortController();
    const onRunChange = (payload: string): void => {
      const [id, state] = payload.split(' ');
      if (id === chunk.run && isOver(state as RunState)) ended.abort();
    };
    session.on(RUN_CHANNEL, onRunChange);
    try {
      return await perform(chunk, ended.signal);
    } catch (error) {
      if (!(error instanceof AbandonedError)) throw error;
    } finally {
      session.off(RUN_CHANNEL, onRunChange);
      ended.abort();
    }
    // The run may have been resumed before the notification came. If it is still over, this returns at once.
    return performUnlessEnded(chunk);
  }

  return workOnChunks(pool, session, JOB_TASK, concurrency, async (chunk, attempt) => {
    try {
      // A chunk that kills its process would otherwise kill every worker in turn, for ever.
      if (attempt > MAX_ATTEMPTS) {
        const message = `Part of this run was begun ${MAX_ATTEMPTS} times and never finished. Ask again to resume it.`;
        log.error({ run: chunk.run }, message);
        await endRun(pool, chunk.run, 'FAILED', message);
        return;
      }
      await performUnlessEnded(chunk);
    } catch (error) {
      // The queue retries a job that throws.
      if (error instanceof StoppingError || isUnreachable(error)) throw error;
      if (isDiskFull(error)) {
        log.error({ err: error }, "The database's disk is full");
        await endRun(pool, chunk.run, 'FAILED', DISK_FULL_MESSAGE);
        return;
      }
      const reason = error instanceof InputError ? error.message : describeFault(error);
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
      await endRun(pool, chunk.run, 'FAILED', reason, error instanceof InputError ? error.code : null);
    }
  });
}
