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

export async function storedKeys(pool: pg.Pool, keys: string[]): Promise<Set<string>> {
  if (keys.length === 0) return new Set();
  const { rows } = await pool.query<{ key: string }>('SELECT key FROM graunt.memo WHERE key = ANY ($1)', [
    keys,
  ]);
  return new Set(rows.map(({ key }) => key));
}

export interface MemoRow {
  key: string;
  countries: string[];
  value: Uint8Array;
}

/** Nothing is kept of a country that was deleted while its result was computed. */
export async function writeMemo(pool: pg.Pool, given: MemoRow[]): Promise<void> {
  if (given.length === 0) return;
  // The values travel in one buffer, since pg would send a list of buffers as hexadecimal text.
  let end = 0;
  const rows = given.map(({ key, countries, value: { length } }) => {
    end += length;
    return { key, countries, start: end - length, length };
  });
  // In the order of their keys, or two statements with the same keys could each wait for the other.
  await pool.query({
    name: 'write memo',
    text: `INSERT INTO graunt.memo (key, countries, value)
      SELECT key, countries, substring($2::bytea FROM start + 1 FOR length)
      FROM (SELECT * FROM json_to_recordset($1) AS (key text, countries text[], start int, length int) ORDER BY key) AS given
      WHERE countries <@ ARRAY(SELECT code FROM graunt.country WHERE code = ANY (given.countries))
      ON CONFLICT DO NOTHING`,
    values: [JSON.stringify(rows), Buffer.concat(given.map(({ value }) => value))],
  });
}
