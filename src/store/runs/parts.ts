import type pg from 'pg';
import { pack, unpack } from '../binary.js';
import { inTransaction } from '../transaction.js';
import { addChunkJobs, type Chunk } from './jobs.js';
import { notifyRunChanged, isActive, type Run, RUN_COLUMNS, type RunState } from './run.js';

/** The result of one chunk. */
export interface ChunkResult<Part> {
  part: Part;
  /** The first unit that it did not compute. */
  to: number;
  /** Some units failed for a reason that may pass, such as a thread's time limit. */
  hasFaults?: boolean;
}

/**
 * Stores the result of the units from `chunk.from` up to `to`, and queues the rest of the segment. Of two workers
 * that did the same chunk only the first stores it, so no unit is counted or queued twice.
 */
export function savePart(
  pool: pg.Pool,
  chunk: Chunk,
  { part, to, hasFaults = false }: ChunkResult<unknown>,
): Promise<void> {
  const value = pack(part);
  return inTransaction(pool, async (client) => {
    const locked = await client.query<{ state: RunState; parts: number; task: string }>(
      'SELECT state, parts, task FROM graunt.run WHERE id = $1 FOR NO KEY UPDATE',
      [chunk.run],
    );
    const [run] = locked.rows;
    if (!run || !isActive(run.state)) return;
    const inserted = await client.query(
      `INSERT INTO graunt.run_part (run, from_unit, to_unit, sequence, value) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT DO NOTHING`,
      [chunk.run, chunk.from, to, run.parts + 1, value],
    );
    if (!inserted.rowCount) return;
    const { rows } = await client.query<Run>(
      `UPDATE graunt.run
       SET parts = parts + 1, done = done + $2, bytes = bytes + $3, has_faults = has_faults OR $4,
         state = CASE WHEN done + $2 = total THEN 'DONE' ELSE 'RUNNING' END
       WHERE id = $1 RETURNING ${RUN_COLUMNS}`,
      [chunk.run, to - chunk.from, value.length, hasFaults],
    );
    if (to < chunk.segment.end) await addChunkJobs(client, run.task, [{ ...chunk, from: to }], rows[0].parts);
    await notifyRunChanged(client, rows[0]);
  });
}

/** The parts numbered above `after`, up to and including `last`. */
export async function readParts<Part>(
  pool: pg.Pool,
  run: string,
  after: number,
  last: number,
): Promise<Part[]> {
  const { rows } = await pool.query<{ value: Buffer }>(
    'SELECT value FROM graunt.run_part WHERE run = $1 AND sequence > $2 AND sequence <= $3 ORDER BY sequence',
    [run, after, last],
  );
  return rows.map(({ value }) => unpack<Part>(value));
}
