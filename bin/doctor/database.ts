// Only reads: a database is neither made nor migrated here.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { MIGRATIONS } from '../../migrations/index.js';
import { JOB_TASK } from '../../src/engine/keys.js';
import { connectOrExplain, describeAddress } from '../../src/store/connection.js';
import { locateDatabase } from '../../src/store/database.js';
import { freeBytes, isOutOfSpace } from '../../src/store/embedded/disk.js';
import {
  checkMigrations,
  checkPostgresVersion,
  checkSchemas,
  OWNERSHIP_ADVICE,
  SCHEMAS,
} from '../../src/store/migrate.js';
import { listProcesses } from '../../src/store/processes.js';
import { JOBS_SCHEMA } from '../../src/store/runs/jobs.js';
import { CONNECT_TIMEOUT_MS } from '../../src/store/timeouts.js';
import { describeFailure } from '../failure.js';
import type { Settings } from '../settings.js';
import { type Finding, isLoopback, ok, problem, type Verdict, warning } from './finding.js';

interface Subject {
  client: pg.PoolClient;
  url: string;
  settings: Settings;
}

const CONNECTIONS_PER_PROCESS = 15;
const LONG_TRANSACTION_SECONDS = 5;

const size = (bytes: number): string =>
  bytes < 2 ** 30 ? `${Math.round(bytes / 2 ** 20)} MB` : `${(bytes / 2 ** 30).toFixed(1)} GB`;

const firstRow = async <Row extends object>(
  client: pg.PoolClient,
  statement: string,
  values?: unknown[],
): Promise<Row> => (await client.query<Row>(statement, values)).rows[0];

const hasTable = async (client: pg.PoolClient, name: string): Promise<boolean> =>
  (await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [name])).rowCount === 1;

async function database({ client, url, settings }: Subject): Promise<Verdict> {
  const version = await checkPostgresVersion(client, url);
  const place = settings.databaseUrl
    ? `at ${describeAddress(url)}`
    : `embedded in ${resolve(settings.dataDir)}`;
  const { isReadOnly } = await firstRow<{ isReadOnly: boolean }>(
    client,
    `SELECT current_setting('transaction_read_only')::boolean AS "isReadOnly"`,
  );
  return isReadOnly
    ? problem(
        `Postgres ${version}, ${place}, is read-only. Give the primary's address, or see whether its disk is full.`,
      )
    : ok(`Postgres ${version}, ${place}.`);
}

async function encryption({ client }: Subject): Promise<Verdict> {
  const { host, connection } = client as unknown as pg.Client;
  const { encrypted, authorized } = connection.stream as { encrypted?: boolean; authorized?: boolean };
  if (authorized) return ok("TLS, with the server's certificate checked.");
  if (encrypted)
    return warning(
      "TLS, but any certificate is accepted. Add sslmode=verify-full and your provider's sslrootcert to DATABASE_URL.",
    );
  if (isLoopback(host) || host.startsWith('/')) return ok('None, and none is needed on this machine.');
  return warning('None. Unless the network is private, add sslmode=verify-full to DATABASE_URL.');
}

async function schema({ client }: Subject): Promise<Verdict> {
  await checkSchemas(client);
  const {
    rows: [foreign],
  } = await client.query<{ name: string; owner: string }>(
    `SELECT schemaname || '.' || tablename AS name, tableowner AS owner FROM pg_tables
     WHERE schemaname = ANY ($1) AND NOT pg_has_role(tableowner, 'USAGE') ORDER BY name LIMIT 1`,
    [SCHEMAS],
  );
  if (foreign) return problem(`${foreign.name} belongs to ${foreign.owner}. ${OWNERSHIP_ADVICE}`);
  const pending = await checkMigrations(client);
  if (pending.length === 0) return ok('Up to date.');
  if (pending.length === MIGRATIONS.length)
    return ok('The database is empty. The first start makes the tables.');
  return warning('It is from an older Graunt. The next start migrates it, so make a backup first.');
}

async function space({ client, settings: { databaseUrl, dataDir, limits } }: Subject): Promise<Verdict> {
  const { used, results } = await firstRow<{ used: number; results: number }>(
    client,
    `SELECT pg_database_size(current_database())::float8 AS used,
       (SELECT coalesce(sum(pg_total_relation_size(pg_class.oid)), 0)::float8
        FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
        WHERE nspname = 'graunt' AND relname IN ('memo', 'run_part')) AS results`,
  );
  const growth = Math.max(0, limits.memoBytes + limits.runBytes - results);
  const usage = `The database takes ${size(used)}, and stored results may add ${size(growth)}.`;
  if (databaseUrl)
    return ok(`${usage} Postgres does not tell its free space: see that its disk has that much.`);
  const free = freeBytes(dataDir);
  const found = `${usage} ${size(free)} are free.`;
  const advice = 'Free some space, or lower GRAUNT_MAX_MEMO_BYTES and GRAUNT_MAX_RUN_BYTES.';
  if (isOutOfSpace(dataDir)) return problem(`The disk is full. ${found} ${advice}`);
  return free < growth ? warning(`${found} ${advice}`) : ok(found);
}

async function connections({ client }: Subject): Promise<Verdict> {
  const { allowed, open } = await firstRow<{ allowed: number; open: number }>(
    client,
    `SELECT current_setting('max_connections')::int AS allowed, count(datname)::int AS open FROM pg_stat_activity`,
  );
  const processes = Math.max(1, (await listProcesses(client)).length);
  const needed = processes * CONNECTIONS_PER_PROCESS;
  const found = `${open} of ${allowed} are in use, and Graunt may need ${needed}.`;
  return needed > allowed || open + CONNECTIONS_PER_PROCESS > allowed
    ? warning(`${found} Raise max_connections, or run fewer processes.`)
    : ok(found);
}

async function locks({ client }: Subject): Promise<Verdict> {
  const {
    rows: [holder],
  } = await client.query<{ pid: number; seconds: number; state: string }>(
    `SELECT pid, extract(epoch FROM now() - xact_start)::int AS seconds, state FROM pg_stat_activity AS holder
     WHERE datname = current_database() AND backend_type = 'client backend'
       AND (EXISTS (SELECT FROM pg_stat_activity WHERE holder.pid = ANY (pg_blocking_pids(pid)))
         OR state = 'idle in transaction' AND state_change < now() - make_interval(secs => $1))
     ORDER BY xact_start LIMIT 1`,
    [LONG_TRANSACTION_SECONDS],
  );
  if (!holder) return ok('No transaction holds up others.');
  return warning(
    `Postgres process ${holder.pid} (${holder.state}) has held its locks for ${holder.seconds} s. If that is a suspended import, resume it, or run SELECT pg_terminate_backend(${holder.pid}).`,
  );
}

async function workers({ client, settings }: Subject): Promise<Verdict> {
  const processes = await listProcesses(client);
  const own = processes.filter(({ task }) => task === JOB_TASK);
  const threads = own.reduce((total, each) => total + (each.threads ?? 0), 0);
  const { chunks } = (await hasTable(client, `${JOBS_SCHEMA}.jobs`))
    ? await firstRow<{ chunks: number }>(client, `SELECT count(*)::int AS chunks FROM ${JOBS_SCHEMA}.jobs`)
    : { chunks: 0 };
  const found = `Processes of this version: ${own.length}. Threads for runs: ${threads}. Chunks in the queue: ${chunks}.`;
  const advice = 'Start graunt worker, or give a server GRAUNT_THREADS above 0.';
  if (threads === 0 && own.length > 0) return problem(`${found} No run can finish. ${advice}`);
  const others = processes.filter(({ task }) => task !== JOB_TASK);
  if (others.length > 0) {
    return warning(
      `${found} Processes of another version: ${others.length}. Finish the upgrade, so that all give the same numbers.`,
    );
  }
  return threads === 0 && (chunks > 0 || settings.threads === 0) ? warning(`${found} ${advice}`) : ok(found);
}

const CHECKS = { database, encryption, schema, space, connections, locks, workers };

async function runChecks(url: string, settings: Settings): Promise<Finding[]> {
  const timeouts = { connectionTimeoutMillis: CONNECT_TIMEOUT_MS, query_timeout: 2 * CONNECT_TIMEOUT_MS };
  const pool = new pg.Pool({ connectionString: url, ...timeouts });
  const client = (await connectOrExplain(pool, url)).on('error', () => {});
  const findings: Finding[] = [];
  for (const [topic, check] of Object.entries(CHECKS)) {
    const verdict = await check({ client, url, settings }).catch((error) => problem(describeFailure(error)));
    findings.push({ topic: topic as keyof typeof CHECKS, ...verdict });
  }
  client.release(true);
  await pool.end();
  return findings;
}

export async function databaseFindings(settings: Settings): Promise<Finding[]> {
  const folder = resolve(settings.dataDir);
  if (!settings.databaseUrl && !existsSync(join(folder, 'postgres', 'data'))) {
    const text = `There is none in ${folder}. The first start makes one. If yours is elsewhere, set GRAUNT_DATA_DIR or DATABASE_URL.`;
    return [{ topic: 'database', ...warning(text) }];
  }
  try {
    const server = await locateDatabase(settings);
    return await runChecks(server.url, settings).finally(server.close);
  } catch (error) {
    return [{ topic: 'database', ...problem(describeFailure(error)) }];
  }
}
