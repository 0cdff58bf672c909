// Brings the database up to this version's schema, or says why it cannot.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { type DataSource, MigrationExecutor } from 'typeorm';
import { MIGRATIONS } from '../../migrations/index.js';
import { InputError } from '../common/input-error.js';
import { connectOrExplain, describeAddress } from './connection.js';
import { isLockTimeout, isPermissionDenied } from './errors.js';
import { JOBS_SCHEMA, migrateJobs } from './runs/jobs.js';
import { IDLE_TRANSACTION_TIMEOUT_MS, IMPORT_LOCK_TIMEOUT_MS } from './timeouts.js';

export const SCHEMAS = ['graunt', JOBS_SCHEMA];
const OLDEST_POSTGRES = 15;
const POLL_MS = 50;
const HEARTBEAT_MS = 2000;
/** While a migration waits for a table, the running servers' queries queue behind it. So it waits briefly, and retries. */
const TABLE_LOCK_TIMEOUT_MS = 500;
const RETRY_MS = 2000;

/** Throws for a Postgres that is too old. Returns its version. */
export async function checkPostgresVersion(client: pg.ClientBase, url: string): Promise<string> {
  const { rows } = await client.query<{ major: number; version: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major,
       split_part(current_setting('server_version'), ' ', 1) AS version`,
  );
  const [{ major, version }] = rows;
  if (major >= OLDEST_POSTGRES) return version;
  throw new InputError(
    `The database at ${describeAddress(url)} is Postgres ${major}. Graunt needs ${OLDEST_POSTGRES} or later.`,
  );
}

/** The schemas that are still to be made. Throws unless the user may make those, and may use the others. */
export async function checkSchemas(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query<{ name: string; user: string; isMissing: boolean; isAllowed: boolean }>(
    `SELECT name, quote_ident(current_user) AS user, pg_namespace.oid IS NULL AS "isMissing",
       coalesce(has_schema_privilege(pg_namespace.oid, 'USAGE'), has_database_privilege(current_database(), 'CREATE'))
         AS "isAllowed"
     FROM unnest($1::text[]) AS name LEFT JOIN pg_namespace ON nspname = name ORDER BY name`,
    [SCHEMAS],
  );
  const statements = rows
    .filter(({ isAllowed }) => !isAllowed)
    .map(({ name, user, isMissing }) =>
      isMissing ? `CREATE SCHEMA ${name} AUTHORIZATION ${user};` : `ALTER SCHEMA ${name} OWNER TO ${user};`,
    );
  if (statements.length === 0) return rows.filter(({ isMissing }) => isMissing).map(({ name }) => name);
  throw new InputError(
    `The database user ${rows[0].user} may not make or use Graunt's schemas. Have an administrator run: ${statements.join(' ')}`,
  );
}

/** The migrations that are still to be applied. Throws for a database of a newer Graunt. */
export async function checkMigrations(client: pg.ClientBase): Promise<string[]> {
  const { rowCount } = await client.query(`SELECT WHERE to_regclass('graunt.migrations') IS NOT NULL`);
  const applied = rowCount
    ? (await client.query<{ name: string }>('SELECT name FROM graunt.migrations')).rows.map(
        ({ name }) => name,
      )
    : [];
  const known = MIGRATIONS.map((Migration) => new Migration().name);
  const unknown = applied.find((name) => !known.includes(name));
  if (!unknown) return known.filter((name) => !applied.includes(name));
  throw new InputError(
    `The database was made by a newer version of Graunt (it has the migration ${unknown}), and was left as it is. Upgrade Graunt.`,
  );
}

export const OWNERSHIP_ADVICE = `The user in DATABASE_URL must own the schemas ${SCHEMAS.join(' and ')}, and all that is in them. Restore a backup as that user, or have an administrator hand them over.`;

async function applyMigrations(source: DataSource): Promise<void> {
  for (const deadline = Date.now() + IMPORT_LOCK_TIMEOUT_MS; ; await sleep(RETRY_MS)) {
    try {
      return await source.transaction(async ({ queryRunner }) => {
        await queryRunner?.query(`SET LOCAL lock_timeout = ${TABLE_LOCK_TIMEOUT_MS}`);
        await new MigrationExecutor(source, queryRunner).executePendingMigrations();
      });
    } catch (error) {
      if (!isLockTimeout(error)) throw error;
      if (Date.now() < deadline) continue;
      throw new InputError(
        'The database cannot be migrated while a backup or another long transaction holds its tables. Start again when that has ended.',
      );
    }
  }
}

/** Under a lock, since two processes that migrate at once collide. */
export async function migrate(url: string, pool: pg.Pool, source: DataSource): Promise<void> {
  const client = await connectOrExplain(pool, url);
  let heartbeat: NodeJS.Timeout | undefined;
  try {
    await checkPostgresVersion(client, url);
    // If this process freezes, its heartbeat stops and Postgres frees the lock.
    await client.query(`SET idle_session_timeout = ${IDLE_TRANSACTION_TIMEOUT_MS}`);
    const lock = `SELECT pg_try_advisory_lock(hashtextextended('graunt migrations', 0)) AS held`;
    while (!(await client.query<{ held: boolean }>(lock)).rows[0].held) await sleep(POLL_MS);
    // CREATE SCHEMA IF NOT EXISTS would need the right to create even where an administrator has made it.
    const missing = await checkSchemas(client);
    const pending = await checkMigrations(client);
    for (const schema of missing) await client.query(`CREATE SCHEMA ${schema}`);
    heartbeat = setInterval(() => void client.query('SELECT').catch(() => {}), HEARTBEAT_MS);
    await source.initialize();
    if (pending.length > 0) await applyMigrations(source);
    await migrateJobs(pool);
  } catch (error) {
    if (!isPermissionDenied(error)) throw error;
    throw new InputError(`The database refused: ${(error as Error).message}. ${OWNERSHIP_ADVICE}`);
  } finally {
    clearInterval(heartbeat);
    // Closing the connection frees the lock.
    client.release(true);
  }
}
