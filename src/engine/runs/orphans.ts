// Carries unfinished runs through an upgrade. Their stored parts hold the old version's numbers, which must not be
// merged with ours. So each is started again as a run of this version, and its old id then stands for the new run.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../common/input-error.js';
import {
  deleteJobs,
  findUnservedTasks,
  type Orphan,
  readOrphans,
  setSuccessor,
} from '../../store/runs/orphans.js';
import { endRun } from '../../store/runs/run.js';
import { startRun } from '../../store/runs/start.js';
import { isUnreachable } from '../../store/unreachable.js';
import { ALGORITHM_VERSION, algorithmVersionOf, JOB_TASK, runId } from '../keys.js';
import { HANDLERS } from './handlers.js';
import type { WorkerServices } from './worker.js';

const CHECK_MS = 2000;

async function adopt(
  { database: { pool }, datasets, limits, log }: WorkerServices,
  orphan: Orphan,
): Promise<void> {
  const { kind, plan, detached } = orphan;
  try {
    const spec = HANDLERS[kind].upgrade(plan, await datasets.catalog(), limits);
    const id = runId(kind, spec.plan);
    const { unheardSeconds } = limits;
    await startRun(pool, { id, kind, task: JOB_TASK, ...spec, detach: detached, unheardSeconds });
    await setSuccessor(pool, orphan.id, id);
    log.info({ run: orphan.id, successor: id }, 'A run of another version was started again under this one');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    await endRun(
      pool,
      orphan.id,
      'FAILED',
      `It could not go on after an upgrade: ${error.message}`,
      error.code,
    );
  }
}

async function adoptAll(services: WorkerServices): Promise<void> {
  const { pool } = services.database;
  for (const { task, jobs } of await findUnservedTasks(pool, JOB_TASK)) {
    // A newer version's plan may hold settings that this one would ignore.
    if (algorithmVersionOf(task) > ALGORITHM_VERSION) continue;
    // The jobs were listed first, so each belongs to a run that is adopted here or is no longer active.
    for (const orphan of await readOrphans(pool, task)) await adopt(services, orphan);
    await deleteJobs(pool, jobs);
  }
}

/** Until the signal aborts. Several workers may adopt one run at once: they start the same successor. */
export async function keepAdoptingOrphans(services: WorkerServices, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await adoptAll(services).catch((error: unknown) => {
      if (signal.aborted || isUnreachable(error)) return;
      services.log.warn({ err: error }, 'A run of another version could not be taken over');
    });
    await sleep(CHECK_MS, undefined, { signal }).catch(() => {});
  }
}
