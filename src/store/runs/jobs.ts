// The queue of chunks, on graphile-worker.
import { EventEmitter } from 'node:events';
import {
  Logger,
  runMigrations,
  runTaskList,
  type Worker,
  type WorkerEvents,
  type WorkerPool,
} from 'graphile-worker';
import type pg from 'pg';
import type { Session } from '../session.js';

/** A range of a run's units, `end` excluded. Its chunks run one after another; different segments run in parallel. */
export interface Segment {
  start: number;
  end: number;
}

/** The payload of a job: compute units of the segment from `from` on, until the chunk's time is up. */
export interface Chunk {
  run: string;
  segment: Segment;
  from: number;
  /** Set where the run's client had several active runs already. */
  isSurplus?: boolean;
}

export const JOBS_SCHEMA = 'graunt_jobs';
/** Never reached. The worker fails the run after a few attempts: the queue would only drop the job, and the run would hang. */
const MAX_ATTEMPTS = 1000;
const SWEEP_MS = 1000;
/** A run with fewer parts than this may yet be a short one. */
const SHORT_RUN_PARTS = 16;
// A chunk's failure is logged where it happens.
const WORKER_OPTIONS = { schema: JOBS_SCHEMA, logger: new Logger(() => () => {}) };

/**
 * Without its table of migrations, graphile-worker would try to create its schema, which a user with restricted rights
 * may not even where it exists. So the table is made here, with the columns that graphile-worker would give it.
 */
export async function migrateJobs(pgPool: pg.Pool): Promise<void> {
  const { rowCount } = await pgPool.query(`SELECT WHERE to_regclass('${JOBS_SCHEMA}.migrations') IS NULL`);
  if (rowCount) {
    await pgPool.query(`CREATE TABLE ${JOBS_SCHEMA}.migrations (
      id int PRIMARY KEY, ts timestamptz NOT NULL DEFAULT now(), breaking boolean NOT NULL DEFAULT false)`);
  }
  await runMigrations({ ...WORKER_OPTIONS, pgPool });
}

/**
 * Lower goes first, and equals take turns. A run's first chunk leads, so that it shows something at once. Runs with
 * few `parts` follow, so that a short run does not wait for long ones. Surplus runs come after others' short runs.
 */
function priorityOf({ from, isSurplus }: Chunk, parts: number): number {
  if (parts >= SHORT_RUN_PARTS && from > 0) return 4;
  return (isSurplus ? 2 : 0) + (from === 0 ? 0 : 1);
}

export async function addChunkJobs(
  client: pg.PoolClient,
  task: string,
  chunks: Chunk[],
  parts: number,
): Promise<void> {
  const jobs = chunks.map((chunk) => ({
    identifier: task,
    payload: chunk,
    max_attempts: MAX_ATTEMPTS,
    priority: priorityOf(chunk, parts),
  }));
  await client.query(
    `SELECT count(*) FROM ${JOBS_SCHEMA}.add_jobs(ARRAY(
       SELECT json_populate_recordset(NULL::${JOBS_SCHEMA}.job_spec, $1)))`,
    [JSON.stringify(jobs)],
  );
}

/** graphile-worker would leave a killed worker's jobs locked for hours. A live worker holds a lock on its name. */
async function freeJobsOfDeadWorkers(pool: pg.Pool): Promise<void> {
  await pool.query(
    `SELECT ${JOBS_SCHEMA}.force_unlock_workers(ARRAY(
       SELECT locked_by FROM (SELECT DISTINCT locked_by FROM ${JOBS_SCHEMA}.jobs WHERE locked_by IS NOT NULL) AS busy
       WHERE pg_try_advisory_xact_lock(hashtextextended(locked_by, 0))))`,
  );
}

export async function countChunks(pool: pg.Pool): Promise<number> {
  return (await pool.query<{ count: number }>(`SELECT count(*)::int FROM ${JOBS_SCHEMA}.jobs`)).rows[0].count;
}

/** A worker that is told to stop while its fetch is failing would print a stack trace into the log. */
function quietEvents(): WorkerEvents {
  const released = new WeakSet<Worker>();
  return (new EventEmitter() as WorkerEvents)
    .on('worker:release', ({ worker }) => released.add(worker))
    .on('worker:getJob:error', ({ worker }) => released.has(worker) && worker.release(true));
}

export interface ChunkWorker {
  /** Takes no more chunks, and waits for the running ones. */
  stop(): Promise<void>;
}

/**
 * Runs a graphile-worker pool, and holds an advisory lock on its id to show that it is alive. After a lost connection
 * it is unknown which jobs the pool has locked, so a pool with a new id replaces it, and its jobs are freed like
 * those of a dead worker.
 */
export function workOnChunks(
  pool: pg.Pool,
  session: Session,
  task: string,
  concurrency: number,
  work: (chunk: Chunk, attempt: number) => Promise<void>,
): ChunkWorker {
  const running = new Set<Promise<void>>();
  let current: WorkerPool | null = null;

  function startPool(): void {
    const workerPool = runTaskList(
      {
        ...WORKER_OPTIONS,
        concurrency,
        events: quietEvents(),
        noHandleSignals: true,
        pollInterval: 1000,
        // Unbatched, a job that cannot be marked as done is an unhandled rejection, and ends the process.
        preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
      },
      { [task]: (payload, { job }) => work(payload as Chunk, job.attempts) },
      pool,
    );
    current = workerPool;
    void session.tryLock(workerPool.id).catch(() => {});
    const ended: Promise<void> = workerPool.promise
      .catch(() => {})
      .then(() => {
        if (current === workerPool) current = null;
        running.delete(ended);
        return session.unlock(workerPool.id);
      });
    running.add(ended);
  }

  function stopPool(): void {
    void Promise.resolve(current?.gracefulShutdown()).catch(() => {});
    current = null;
  }

  function restartPool(): void {
    stopPool();
    startPool();
  }

  startPool();
  session.on('reconnected', restartPool);
  const sweep = setInterval(() => {
    if (!session.isConnected) return;
    if (!current) startPool();
    void freeJobsOfDeadWorkers(pool).catch(() => {});
  }, SWEEP_MS);
  return {
    async stop() {
      clearInterval(sweep);
      session.off('reconnected', restartPool);
      stopPool();
      await Promise.all(running);
    },
  };
}
