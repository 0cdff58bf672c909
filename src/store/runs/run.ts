import type pg from 'pg';
import type { InputErrorCode } from '../../common/input-error.js';
import { RUN_CHANNEL } from '../session.js';

export const RUN_KINDS = ['SIMULATION', 'VALIDATION', 'COMPARISON'] as const;
export const RUN_STATES = ['QUEUED', 'RUNNING', 'PAUSED', 'DONE', 'FAILED', 'CANCELLED'] as const;
export type RunKind = (typeof RUN_KINDS)[number];
export type RunState = (typeof RUN_STATES)[number];

/** A long computation, counted in units: paths, grid cells or rows. */
export interface Run {
  id: string;
  kind: RunKind;
  state: RunState;
  done: number;
  total: number;
  /** How many parts are stored. They are numbered from 1 as they finish. */
  parts: number;
  hasFaults: boolean;
  secondsLeft: number | null;
  error: string | null;
  /** Null for an internal error. */
  errorCode: InputErrorCode | null;
}

export const isActive = (state: RunState): boolean => state === 'QUEUED' || state === 'RUNNING';
export const isOver = (state: RunState): boolean => !isActive(state) && state !== 'PAUSED';

export type Queryable = pg.Pool | pg.PoolClient;

/** Selects a Run from graunt.run. */
export const RUN_COLUMNS = `id, kind, state, done, total, parts, has_faults AS "hasFaults", error,
  error_code AS "errorCode", CASE
    WHEN state = 'DONE' THEN 0
    WHEN state = 'RUNNING' AND done > done_at_start
      THEN extract(epoch FROM clock_timestamp() - started_at)::float8 * (total - done) / (done - done_at_start)
  END AS "secondsLeft"`;

export async function notifyRunChanged(client: Queryable, { id, state }: Run): Promise<void> {
  await client.query('SELECT pg_notify($1, $2)', [RUN_CHANNEL, `${id} ${state}`]);
}

export async function readRun(client: Queryable, id: string): Promise<Run | null> {
  return (
    (await client.query<Run>(`SELECT ${RUN_COLUMNS} FROM graunt.run WHERE id = $1`, [id])).rows[0] ?? null
  );
}

/** The most recently started first. A run that an upgrade replaced is listed as its successor. */
export async function listRuns(pool: pg.Pool, states: readonly RunState[], first: number): Promise<Run[]> {
  const statement = `SELECT ${RUN_COLUMNS} FROM graunt.run WHERE state = ANY ($1) AND successor IS NULL
    ORDER BY started_at DESC LIMIT $2`;
  return (await pool.query<Run>(statement, [states, first])).rows;
}

export async function activeAmong(pool: pg.Pool, ids: string[]): Promise<string[]> {
  const statement = `SELECT id FROM graunt.run WHERE id = ANY ($1) AND state IN ('QUEUED', 'RUNNING')`;
  return (await pool.query<{ id: string }>(statement, [ids])).rows.map(({ id }) => id);
}

export async function countRuns(pool: pg.Pool): Promise<{ state: RunState; count: number }[]> {
  const statement = 'SELECT state, count(*)::int FROM graunt.run GROUP BY state';
  return (await pool.query<{ state: RunState; count: number }>(statement)).rows;
}

export async function readPlan(
  pool: pg.Pool,
  id: string,
): Promise<{ kind: RunKind; plan: object } | undefined> {
  return (
    await pool.query<{ kind: RunKind; plan: object }>('SELECT kind, plan FROM graunt.run WHERE id = $1', [id])
  ).rows[0];
}

/** Ends a run that is not over, and keeps its parts. Returns the run as it then stands. */
export async function endRun(
  pool: pg.Pool,
  id: string,
  state: 'CANCELLED' | 'FAILED',
  error: string | null,
  errorCode: InputErrorCode | null = null,
): Promise<Run | null> {
  const { rows } = await pool.query<Run>(
    `UPDATE graunt.run SET state = $2, error = $3, error_code = $4
     WHERE id = $1 AND state IN ('QUEUED', 'RUNNING', 'PAUSED')
     RETURNING ${RUN_COLUMNS}`,
    [id, state, error, errorCode],
  );
  if (rows.length === 0) return readRun(pool, id);
  await notifyRunChanged(pool, rows[0]);
  return rows[0];
}

/** Records that somebody still listens to these runs. */
export async function touchRuns(pool: pg.Pool, ids: string[]): Promise<void> {
  await pool.query(
    `UPDATE graunt.run SET heard_at = now()
     WHERE id IN (SELECT id FROM graunt.run WHERE id = ANY ($1) ORDER BY id FOR NO KEY UPDATE)`,
    [ids],
  );
}

/** Before a chunk: marks the run RUNNING, or PAUSED after `unheardSeconds` with no listener. True if it is RUNNING. */
export async function claimRun(pool: pg.Pool, id: string, unheardSeconds: number): Promise<boolean> {
  const due = `CASE WHEN NOT detached AND extract(epoch FROM now() - heard_at) > $2 THEN 'PAUSED' ELSE 'RUNNING' END`;
  const { rows } = await pool.query<Run>(
    `UPDATE graunt.run SET state = ${due} WHERE id = $1 AND state IN ('QUEUED', 'RUNNING') AND state <> ${due}
     RETURNING ${RUN_COLUMNS}`,
    [id, unheardSeconds],
  );
  if (rows[0]?.state === 'PAUSED') await notifyRunChanged(pool, rows[0]);
  return (rows[0] ?? (await readRun(pool, id)))?.state === 'RUNNING';
}
