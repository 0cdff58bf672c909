import type pg from 'pg';

/** In the order of `keys`; undefined where there is none. */
export async function readMemo(pool: pg.Pool, keys: readonly string[]): Promise<(Buffer | undefined)[]> {
  // The time of use guides eviction, for which an hour is precise enough.
  const { rows } = await pool.query<{ key: string; value: Buffer }>({
    name: 'read memo',
    text: `WITH used AS (
        UPDATE graunt.memo SET used_at = now() WHERE key IN (
          SELECT key FROM graunt.memo WHERE key = ANY ($1) AND used_at < now() - interval '1 hour'
          FOR UPDATE SKIP LOCKED))
      SELECT key, value FROM graunt.memo WHERE key = ANY ($1)`,
    values: [keys],
  });
  const found = new Map(rows.map(({ key, value }) => [key, value]));
  return keys.map((key) => found.get(key));
}

export interface MemoRow {
  key: string;
  countries: string[];
  value: Uint8Array;
}

/** Several rows, with all their values in one buffer. pg would send a list of buffers as hexadecimal text. */
export interface MemoRows {
  rows: { key: string; countries: string[]; start: number; length: number }[];
  bytes: Uint8Array;
}

export function joinMemoRows(given: readonly MemoRow[]): MemoRows {
  const bytes = new Uint8Array(given.reduce((total, { value }) => total + value.length, 0));
  let end = 0;
  const rows = given.map(({ key, countries, value }) => {
    bytes.set(value, end);
    end += value.length;
    return { key, countries, start: end - value.length, length: value.length };
  });
  return { rows, bytes };
}

/** Nothing is kept of a country that was deleted while its result was computed. */
export async function writeMemo(pool: pg.Pool, { rows, bytes }: MemoRows): Promise<void> {
  // In the order of their keys, or two statements with the same keys could each wait for the other.
  await pool.query({
    name: 'write memo',
    text: `INSERT INTO graunt.memo (key, countries, value)
      SELECT key, countries, substring($2::bytea FROM start + 1 FOR length)
      FROM (SELECT * FROM json_to_recordset($1) AS (key text, countries text[], start int, length int) ORDER BY key) AS given
      WHERE countries <@ ARRAY(SELECT code FROM graunt.country WHERE code = ANY (given.countries))
      ON CONFLICT DO NOTHING`,
    values: [JSON.stringify(rows), Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)],
  });
}
