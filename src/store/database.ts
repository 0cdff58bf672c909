import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { DataSource } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { InputError } from '../common/input-error.js';
import { openEmbeddedPostgres } from './embedded/index.js';
import { CatalogStateRow, CountryRow, PopulationRow, RevisionRow } from './entities.js';
import { migrateJobs } from './runs/jobs.js';
import { CONNECT_TIMEOUT_MS, IDLE_TIMEOUT_MS, QUERY_TIMEOUT_MS, QUEUE_TIMEOUT_MS } from './timeouts.js';
import { trackConnections, Pool } from './unreachable.js';

export interface Database {
  url: string;
  /** For imported data, through its entities. */
  source: DataSource;
  /** For the memo and the runs, which use plain SQL. */
  pool: pg.Pool;
  /** Destroys every open connection, which fails the queries on them. For when the network drops their packets. */
  destroyConnections(): void;
  close(): Promise<void>;
}

export interface DatabaseSettings {
  /** Left out, the embedded Postgres in `dataDir` serves. */
  databaseUrl?: string;
  dataDir: string;
}

const OLDEST_POSTGRES = 15;
const MIGRATION_POLL_MS = 50;

/** Never shows the password. */
function describeAddress(url: string): string {
  const { hostname, port, pathname } = URL.canParse(url)
    ? new URL(url)
    : { hostname: '', port: '', pathname: '' };
  return `${hostname || 'localhost'}:${port || 5432}${pathname}`;
}

async function connect(pool: pg.Pool, url: string): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `Cannot reach the database at ${describeAddress(url)}: ${message || code}. Check DATABASE_URL, or unset it to use the embedded Postgres.`,
    );
  }
}

async function checkVersions(client: pg.PoolClient, url: string): Promise<void> {
  const { rows } = await client.query<{ major: number; migrated: boolean }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major,
       to_regclass('graunt.migrations') IS NOT NULL AS migrated`,
  );
  const [{ major, migrated }] = rows;
  if (major < OLDEST_POSTGRES) {
    throw new InputError(
      `The database at ${describeAddress(url)} is Postgres ${major}. Graunt needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  const applied = migrated
    ? (await client.query<{ name: string }>('SELECT name FROM graunt.migrations')).rows
    : [];
  const unknown = applied.find(({ name }) => !MIGRATIONS.some((Migration) => new Migration().name === name));
  if (unknown) {
    throw new InputError(
      `The database was made by a newer version of Graunt (it has the migration ${unknown.name}), and was left as it is. Upgrade Graunt.`,
    );
  }
}

/** Under a lock, since two processes that migrate at once collide. */
async function migrate({ url, source, pool }: Database): Promise<void> {
  const client = await connect(pool, url);
  try {
    const lock = `SELECT pg_try_advisory_lock(hashtextextended('graunt migrations', 0)) AS held`;
    while (!(await client.query<{ held: boolean }>(lock)).rows[0].held) await sleep(MIGRATION_POLL_MS);
    await checkVersions(client, url);
    await client.query('CREATE SCHEMA IF NOT EXISTS graunt');
    await source.initialize();
    await source.runMigrations({ transaction: 'all' });
    await migrateJobs(pool);
  } finally {
    // Closing the connection frees the lock.
    client.release(true);
  }
}

export async function openDatabase({ databaseUrl, dataDir }: DatabaseSettings): Promise<Database> {
  const server = databaseUrl
    ? { url: databaseUrl, close: async () => {} }
    : await openEmbeddedPostgres(dataDir);
  const { url } = server;
  const pool = new Pool({
    connectionString: url,
    max: 10,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
  });
  // A broken connection fails the statement that uses it, and the pool replaces it. An 'error' event without a listener would end the process.
  const ignore = (): void => {};
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  const source = new DataSource({
    type: 'postgres',
    driver: pg,
    url,
    schema: 'graunt',
    poolSize: 4,
    connectTimeoutMS: QUEUE_TIMEOUT_MS,
    poolErrorHandler: ignore,
    extra: { keepAlive: true, keepAliveInitialDelayMillis: IDLE_TIMEOUT_MS },
    installExtensions: false,
    entities: [CatalogStateRow, CountryRow, PopulationRow, RevisionRow],
    migrations: MIGRATIONS,
  });
  const destroyers = [trackConnections(pool)];
  const database: Database = {
    url,
    source,
    pool,
    destroyConnections: () => destroyers.forEach((destroy) => destroy()),
    async close() {
      await Promise.all([source.isInitialized && source.destroy(), pool.end()]);
      await server.close();
    },
  };
  try {
    await migrate(database);
    pool.options.connectionTimeoutMillis = QUEUE_TIMEOUT_MS;
    destroyers.push(trackConnections((source.driver as PostgresDriver).master));
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
