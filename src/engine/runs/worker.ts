import { LRUCache } from 'lru-cache';
import { InputError } from '../../common/input-error.js';
import { type Chunk, type ChunkWorker, workOnChunks } from '../../store/runs/jobs.js';
import { savePart } from '../../store/runs/parts.js';
import { claimRun, endRun, readPlan, type RunKind } from '../../store/runs/run.js';
import { isUnreachable } from '../../store/unreachable.js';
import type { Engine } from '../engine.js';
import { ComputationError, StoppingError } from '../threads.js';
import type { Work } from './job.js';
import { SIMULATION } from './simulation.js';
import { VALIDATION } from './validation.js';

const WORK: Record<RunKind, Work<object, unknown>> = { SIMULATION, VALIDATION };
const MOST_ATTEMPTS = 5;

/** Takes chunks of any server's runs from the queue. */
export function startWorker(engine: Engine, concurrency: number): ChunkWorker {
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
    const workplace = { calculator: engine.calculator('background'), catalog, limits, describeFault };
    await savePart(pool, chunk, await WORK[stored.kind].perform(stored.plan, chunk, workplace));
  }

  return workOnChunks(pool, session, concurrency, async (chunk, attempt) => {
    try {
      // A chunk that kills its process would otherwise kill every worker in turn, for ever.
      if (attempt > MOST_ATTEMPTS) {
        const message = `Part of this run was begun ${MOST_ATTEMPTS} times and never finished. Ask again to resume it.`;
        log.error({ run: chunk.run }, message);
        await endRun(pool, chunk.run, 'FAILED', message);
        return;
      }
      await perform(chunk);
    } catch (error) {
      // What is thrown from here is tried again.
      if (error instanceof StoppingError || isUnreachable(error)) throw error;
      const reason = error instanceof InputError ? error.message : describeFault(error);
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
      await endRun(pool, chunk.run, 'FAILED', reason, error instanceof InputError ? error.code : null);
    }
  });
}
