// Keeps the memo and the stored runs within their size limits. Imported data are never touched.
import type pg from 'pg';

/** About what a row and its index entries take beside the value. */
const ROW_BYTES = 200;
const MEMO_BYTES = `octet_length(value) + ${ROW_BYTES}`;
/** Evicting to below the cap leaves room, so that the next write does not call for another round. */
const KEPT_SHARE = 0.9;

export async function storedBytes(pool: pg.Pool): Promise<{ memo: number; runs: number }> {
  const { rows } = await pool.query<{ memo: number; runs: number }>(
    `SELECT (SELECT coalesce(sum(${MEMO_BYTES}), 0)::float8 FROM graunt.memo) AS memo,
       (SELECT coalesce(sum(bytes), 0)::float8 FROM graunt.run) AS runs`,
  );
  return rows[0];
}

/** Deletes the least recently used results. Returns how many. */
export async function evictMemo(pool: pg.Pool, cap: number): Promise<number> {
  const { rowCount } = await pool.query(
    `DELETE FROM graunt.memo WHERE key IN (
       SELECT key FROM graunt.memo WHERE key IN (
         SELECT key FROM (
           SELECT key, sum(${MEMO_BYTES}) OVER (ORDER BY used_at DESC, key) AS held FROM graunt.memo) AS newest
         WHERE held > $1)
       FOR UPDATE SKIP LOCKED)`,
    [cap * KEPT_SHARE],
  );
  return rowCount ?? 0;
}

/** Deletes the least recently used runs, but none that is active or had a listener in the last `unheardSeconds`. */
export async function evictRuns(pool: pg.Pool, cap: number, unheardSeconds: number): Promise<number> {
  const { rowCount } = await pool.query(
    `DELETE FROM graunt.run WHERE id IN (
       SELECT id FROM graunt.run
       WHERE state NOT IN ('QUEUED', 'RUNNING') AND extract(epoch FROM now() - heard_at) > $2 AND id IN (
         SELECT id FROM (SELECT id, sum(bytes) OVER (ORDER BY heard_at DESC, id) AS held FROM graunt.run) AS newest
         WHERE held > $1)
       FOR UPDATE SKIP LOCKED)`,
    [cap * KEPT_SHARE, unheardSeconds],
  );
  return rowCount ?? 0;
}
