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
}

const SCHEMA = 'graunt_jobs';
/** Never reached. The worker fails the run after a few attempts: the queue would only drop the job, and the run would hang. */
const MAX_ATTEMPTS = 1000;
const SWEEP_MS = 1000;
/** A run with fewer parts than this may yet be a short one. */
const SHORT_RUN_PARTS = 16;
// A chunk's failure is logged where it happens.
const WORKER_OPTIONS = { schema: SCHEMA, logger: new Logger(() => () => {}) };

export const migrateJobs = (pgPool: pg.Pool): Promise<void> => runMigrations({ ...WORKER_OPTIONS, pgPool });

/**
 * A run's first chunk goes first, so that it shows something at once. Then come those of runs with few `parts`, so
 * that a short run does not wait for long ones. Others take turns.
 */
export async function addChunkJobs(client: pg.PoolClient, chunks: Chunk[], parts: number): Promise<void> {
  await client.query(
    `SELECT count(*) FROM ${SCHEMA}.add_jobs(ARRAY(
       SELECT ROW('chunk', chunk, NULL, NULL, $2::smallint, NULL,
         CASE chunk->>'from' WHEN '0' THEN 0 ELSE $3::int END, NULL)::${SCHEMA}.job_spec
       FROM json_array_elements($1) AS chunk))`,
    [JSON.stringify(chunks), MAX_ATTEMPTS, parts < SHORT_RUN_PARTS ? 1 : 2],
  );
}

/** graphile-worker would leave a killed worker's jobs locked for hours. A live worker holds a lock on its name. */
async function freeJobsOfDeadWorkers(pool: pg.Pool): Promise<void> {
  await pool.query(
    `SELECT ${SCHEMA}.force_unlock_workers(ARRAY(
       SELECT locked_by FROM (SELECT DISTINCT locked_by FROM ${SCHEMA}.jobs WHERE locked_by IS NOT NULL) AS busy
       WHERE pg_try_advisory_xact_lock(hashtextextended(locked_by, 0))))`,
  );
}

export async function countChunks(pool: pg.Pool): Promise<number> {
  return (await pool.query<{ count: number }>(`SELECT count(*)::int FROM ${SCHEMA}.jobs`)).rows[0].count;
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
      { chunk: (payload, { job }) => work(payload as Chunk, job.attempts) },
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
