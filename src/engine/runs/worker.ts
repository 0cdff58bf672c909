import { LRUCache } from 'lru-cache';
import { InputError } from '../../common/input-error.js';
import { type Chunk, type ChunkWorker, workOnChunks } from '../../store/runs/jobs.js';
import { savePart } from '../../store/runs/parts.js';
import { claimRun, endRun, readPlan, type RunKind } from '../../store/runs/run.js';
import { isUnreachable } from '../../store/unreachable.js';
import type { Calculator } from '../calculator.js';
import type { DatasetCache } from '../dataset-cache.js';
import { ComputationError, StoppingError } from '../threads.js';
import { HANDLERS } from './handlers.js';
import type { RunServices } from './runs.js';

interface WorkerServices extends RunServices {
  datasets: DatasetCache;
  calculator(poolName: 'background'): Calculator;
}

const MAX_ATTEMPTS = 5;

/** Takes chunks of any server's runs from the queue. */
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

  async function perform(chunk: Chunk): Promise<void> {
    if (!(await claimRun(pool, chunk.run, limits.unheardSeconds))) return;
    const [stored, catalog] = await Promise.all([plans.fetch(chunk.run), engine.datasets.catalog()]);
    if (!stored) return;
    const context = { calculator: engine.calculator('background'), catalog, limits, describeFault };
    await savePart(pool, chunk, await HANDLERS[stored.kind].perform(stored.plan, chunk, context));
  }

  return workOnChunks(pool, session, concurrency, async (chunk, attempt) => {
    try {
      // A chunk that kills its process would otherwise kill every worker in turn, for ever.
      if (attempt > MAX_ATTEMPTS) {
        const message = `Part of this run was begun ${MAX_ATTEMPTS} times and never finished. Ask again to resume it.`;
        log.error({ run: chunk.run }, message);
        await endRun(pool, chunk.run, 'FAILED', message);
        return;
      }
      await perform(chunk);
    } catch (error) {
      // The queue retries a job that throws.
      if (error instanceof StoppingError || isUnreachable(error)) throw error;
      const reason = error instanceof InputError ? error.message : describeFault(error);
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
      await endRun(pool, chunk.run, 'FAILED', reason, error instanceof InputError ? error.code : null);
    }
  });
}
