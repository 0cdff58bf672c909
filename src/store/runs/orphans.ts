// An orphan is an unfinished run of another version, whose workers have all gone.
import type pg from 'pg';
import { inTransaction } from '../transaction.js';
import { JOBS_SCHEMA } from './jobs.js';
import { notifyRunChanged, type Run, RUN_COLUMNS, type RunKind } from './run.js';

export interface Orphan {
  id: string;
  kind: RunKind;
  plan: object;
  detached: boolean;
}

/** A task without a worker, and the jobs that wait for one. */
export interface UnservedTask {
  task: string;
  jobs: string[];
}

/** An idle worker looks for jobs every second. */
const UNSERVED_SECONDS = 3;

/** The tasks, other than `ownTask`, whose jobs have waited for a while with none of them running. */
export async function findUnservedTasks(pool: pg.Pool, ownTask: string): Promise<UnservedTask[]> {
  const { rows } = await pool.query<UnservedTask>(
    `SELECT task_identifier AS task, array_agg(id) AS jobs FROM ${JOBS_SCHEMA}.jobs
     WHERE task_identifier <> $1 GROUP BY task_identifier
     HAVING count(locked_by) = 0 AND min(created_at) < now() - make_interval(secs => $2)`,
    [ownTask, UNSERVED_SECONDS],
  );
  return rows;
}

export async function readOrphans(pool: pg.Pool, task: string): Promise<Orphan[]> {
  const statement = `SELECT id, kind, plan, detached FROM graunt.run WHERE task = $1 AND state IN ('QUEUED', 'RUNNING')`;
  return (await pool.query<Orphan>(statement, [task])).rows;
}

/** Pauses the orphan. From now on its id, and those of its own predecessors, stand for `successor`. */
export function setSuccessor(pool: pg.Pool, id: string, successor: string): Promise<void> {
  return inTransaction(pool, async (client) => {
    const { rows } = await client.query<Run>(
      `UPDATE graunt.run
       SET successor = $2, state = CASE WHEN state IN ('QUEUED', 'RUNNING') THEN 'PAUSED' ELSE state END
       WHERE id = $1 OR successor = $1 RETURNING ${RUN_COLUMNS}`,
      [id, successor],
    );
    for (const run of rows) await notifyRunChanged(client, run);
  });
}

/** The run with this id, or its successor if it has one. */
export async function readCurrentRun(pool: pg.Pool, id: string): Promise<Run | null> {
  const { rows } = await pool.query<Run>(
    `SELECT ${RUN_COLUMNS} FROM graunt.run WHERE id = (SELECT coalesce(successor, id) FROM graunt.run WHERE id = $1)`,
    [id],
  );
  return rows[0] ?? null;
}

export async function deleteJobs(pool: pg.Pool, jobs: string[]): Promise<void> {
  await pool.query(`SELECT FROM ${JOBS_SCHEMA}.complete_jobs($1)`, [jobs]);
}
