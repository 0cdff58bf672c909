import 'reflect-metadata';
import pg from 'pg';
import { DataSource } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { withExplicitTls } from './connection.js';
import { isOutOfSpace } from './embedded/disk.js';
import { openEmbeddedPostgres } from './embedded/index.js';
import { CatalogStateRow, CountryRow, PopulationRow, RevisionRow } from './entities.js';
import { migrate } from './migrate.js';
import {
  CONNECT_TIMEOUT_MS,
  IDLE_TIMEOUT_MS,
  IMPORT_LOCK_TIMEOUT_MS,
  LOCK_TIMEOUT_MS,
  QUERY_TIMEOUT_MS,
  QUEUE_TIMEOUT_MS,
  setTimeouts,
} from './timeouts.js';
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

/** The address to connect to. The embedded Postgres is started if need be, and runs until `close`. */
export async function locateDatabase({
  databaseUrl,
  dataDir,
}: DatabaseSettings): Promise<{ url: string; close(): Promise<void> }> {
  return databaseUrl
    ? { url: withExplicitTls(databaseUrl), close: async () => {} }
    : openEmbeddedPostgres(dataDir);
}

export async function openDatabase(settings: DatabaseSettings): Promise<Database> {
  const server = await locateDatabase(settings);
  const { url } = server;
  const pool = new Pool(
    {
      connectionString: url,
      max: 10,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: QUERY_TIMEOUT_MS,
      onConnect: (client) => setTimeouts(client, LOCK_TIMEOUT_MS),
    },
    () => !settings.databaseUrl && isOutOfSpace(settings.dataDir),
  );
  // A broken connection fails the statement that uses it, and the pool replaces it.
  // An 'error' event without a listener would end the process.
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
    extra: {
      keepAlive: true,
      keepAliveInitialDelayMillis: IDLE_TIMEOUT_MS,
      onConnect: (client: pg.ClientBase) => setTimeouts(client, IMPORT_LOCK_TIMEOUT_MS),
    },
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
    await migrate(url, pool, source);
    pool.options.connectionTimeoutMillis = QUEUE_TIMEOUT_MS;
    destroyers.push(trackConnections((source.driver as PostgresDriver).master));
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
