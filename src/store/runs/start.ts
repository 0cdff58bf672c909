import type pg from 'pg';
import { inTransaction } from '../transaction.js';
import { addChunkJobs, type Segment } from './jobs.js';
import { notifyRunChanged, type Run, RUN_COLUMNS, type RunKind } from './run.js';

export interface RunRequest {
  id: string;
  kind: RunKind;
  /** The name of its jobs in the queue, which decides the workers that may take them. */
  task: string;
  /** What a worker needs to compute any of its units. */
  plan: unknown;
  countries: string[];
  /** They cover all the units, in order. */
  segments: Segment[];
  detach: boolean;
  isSurplus?: boolean;
  /** A finished run with faults is computed again once it has had no listener for this long. */
  unheardSeconds: number;
}

/** Starts a run, resumes it from its finished parts, or joins it. True if this call queued jobs. */
export function startRun(
  pool: pg.Pool,
  { id, kind, task, plan, countries, segments, detach, isSurplus, unheardSeconds }: RunRequest,
): Promise<boolean> {
  return inTransaction(pool, async (client) => {
    await client.query(
      `DELETE FROM graunt.run
       WHERE id = $1 AND has_faults AND state = 'DONE' AND extract(epoch FROM now() - heard_at) > $2`,
      [id, unheardSeconds],
    );
    const text = JSON.stringify(plan);
    const { rows } = await client.query<Run>(
      `INSERT INTO graunt.run AS run (id, kind, state, plan, countries, total, detached, bytes, task)
       VALUES ($1, $2, 'PAUSED', $3, $4, $5, $6, $7, $8)
       ON CONFLICT (id) DO UPDATE
         SET heard_at = now(), detached = $6 OR (run.detached AND run.state IN ('QUEUED', 'RUNNING'))
       RETURNING ${RUN_COLUMNS}`,
      [id, kind, text, countries, segments[segments.length - 1].end, detach, text.length, task],
    );
    if (['QUEUED', 'RUNNING', 'DONE'].includes(rows[0].state)) return false;

    await client.query(
      `UPDATE graunt.run SET state = 'QUEUED', error = NULL, started_at = now(), done_at_start = done WHERE id = $1`,
      [id],
    );
    const finished = await client.query<{ to: number }>(
      'SELECT to_unit AS "to" FROM graunt.run_part WHERE run = $1',
      [id],
    );
    const chunks = segments.map((segment) => {
      const from = finished.rows.reduce(
        (far, { to }) => (to > far && to <= segment.end ? to : far),
        segment.start,
      );
      return { run: id, segment, from, isSurplus };
    });
    await addChunkJobs(
      client,
      task,
      chunks.filter(({ from, segment }) => from < segment.end),
      rows[0].parts,
    );
    await notifyRunChanged(client, { ...rows[0], state: 'QUEUED' });
    return true;
  });
}
