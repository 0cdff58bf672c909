// The docs' advice for a Postgres of one's own. It needs openssl, and pg_dump of Postgres 18 on the PATH.
import { execFile } from 'node:child_process';
import { chownSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openDatabase } from '../../src/store/database.js';
import { findBinaries } from '../../src/store/embedded/binaries.js';
import { textOf } from '../docs/pages.js';
import { newSimulation, sql, startPostgres, until, urlAs } from '../faults/support.js';
import { eventually } from '../support/client.js';
import { graunt, startServer } from '../support/server.js';

const BINARIES = findBinaries();
let postgres;

const shell = (command, env) =>
  promisify(execFile)('sh', ['-ec', command], {
    cwd: postgres.dataDir,
    env: { ...process.env, PATH: BINARIES + delimiter + process.env.PATH, ...env },
  });

async function createUser(name, { isOwner }) {
  await sql(postgres.url, `CREATE ROLE ${name} LOGIN PASSWORD 'secret'`);
  await sql(postgres.url, `CREATE DATABASE ${name} ${isOwner ? `OWNER ${name}` : ''}`);
  return urlAs(postgres.url, name, name);
}
const adminUrl = (database) => Object.assign(new URL(postgres.url), { pathname: database }).href;

beforeAll(async () => (postgres = await startPostgres()));
afterAll(() => postgres.close());

describe.skipIf(!existsSync(join(BINARIES, 'pg_dump')))("the docs' backup", () => {
  const [dump, restore, restoreIntoSchemas] = [
    ...textOf('docs/backups.md').matchAll(/```sh\n(pg_.*?)```/gs),
  ].map(([, command]) => command);
  const DATA = '{ populations { id revisions { number checksum importedAt } series { id } } }';
  let data;
  let run;

  beforeAll(async () => {
    const url = await createUser('first', { isOwner: true });
    const server = await startServer({ env: { DATABASE_URL: url, GRAUNT_THREADS: '0' } });
    try {
      data = await server.data(DATA);
      const subscription = (await newSimulation(server, { paths: 100 })).subscription('detach: true');
      ({ run } = await until(server.subscribe(subscription, {}, { admin: true }), () => true));
      // A grant to a role that the new cluster lacks, and another application's table.
      await sql(
        adminUrl('first'),
        `CREATE ROLE analyst; GRANT USAGE ON SCHEMA graunt TO analyst; GRANT SELECT ON graunt.country TO analyst;
         CREATE TABLE public.other ()`,
      );
      await shell(dump, { DATABASE_URL: url });
    } finally {
      await server.stop();
    }
    await sql(postgres.url, 'DROP DATABASE first WITH (FORCE)');
    await sql(postgres.url, 'DROP ROLE first, analyst');
  });

  async function expectRestored(url) {
    const server = await startServer({ env: { DATABASE_URL: url, GRAUNT_THREADS: '1' } });
    try {
      expect(await server.data(DATA)).toEqual(data);
      await eventually(
        async () => (await server.data(`{ run(id: "${run.id}") { state } }`)).run.state === 'DONE',
      );
    } finally {
      await server.stop();
    }
  }

  it('is restored under another user', async () => {
    const url = await createUser('second', { isOwner: true });
    await shell(restore, { NEW_DATABASE_URL: url });
    await expectRestored(url);
  });

  it('is restored into schemas that an administrator made', async () => {
    const url = await createUser('graunt_user', { isOwner: false });
    await sql(adminUrl('graunt_user'), /```sql\n(.*?)```/s.exec(textOf('docs/postgres.md'))[1]);
    await shell(restoreIntoSchemas, { NEW_DATABASE_URL: url });
    await expectRestored(url);
  });

  it('that the wrong user has restored is refused with the reason', async () => {
    const url = await createUser('third', { isOwner: true });
    await shell(restore, { NEW_DATABASE_URL: adminUrl('third') });
    await expect(openDatabase({ databaseUrl: url })).rejects.toThrow('ALTER SCHEMA graunt OWNER TO third');
    await sql(
      adminUrl('third'),
      'ALTER SCHEMA graunt OWNER TO third; ALTER SCHEMA graunt_jobs OWNER TO third',
    );
    await expect(openDatabase({ databaseUrl: url })).rejects.toThrow('Restore a backup as that user');
    expect((await graunt(['doctor'], { DATABASE_URL: url }).ended).stdout).toMatch(
      /^problem +schema .*belongs to graunt/m,
    );
  });
});

describe('TLS with a private CA', () => {
  /** The certificate names localhost, and not the address 127.0.0.1. */
  const urlWith = (query, hostname = 'localhost') =>
    Object.assign(new URL(postgres.url), {
      hostname,
      search: query.replace(/(other-)?ca\.pem/, (file) => join(postgres.dataDir, file)),
    }).href;

  /** Whether both pools are encrypted. */
  async function isEncrypted(url) {
    const { pool, source, close } = await openDatabase({ databaseUrl: url });
    const statement = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
    const rows = [...(await pool.query(statement)).rows, ...(await source.query(statement))];
    await close();
    return rows.every(({ ssl }) => ssl);
  }

  beforeAll(async () => {
    await expect(isEncrypted(urlWith('sslmode=prefer'))).rejects.toThrow('Turn on TLS in Postgres');
    const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2';
    await shell(`
      for ca in ca other-ca; do openssl req -x509 ${key} -subj /CN=$ca -keyout $ca.key -out $ca.pem; done
      openssl req -x509 ${key} -subj /CN=db -addext subjectAltName=DNS:localhost -CA ca.pem -CAkey ca.key \\
        -keyout server.key -out server.crt`);
    const data = join(postgres.dataDir, 'postgres/data');
    for (const name of ['server.key', 'server.crt']) {
      writeFileSync(join(data, name), readFileSync(join(postgres.dataDir, name)), { mode: 0o600 });
      chownSync(join(data, name), statSync(data).uid, statSync(data).gid);
    }
    await sql(postgres.url, 'ALTER SYSTEM SET ssl = on');
    await sql(postgres.url, 'SELECT pg_reload_conf()');
    await eventually(async () => (await sql(postgres.url, 'SHOW ssl'))[0].ssl === 'on');
  });

  it.each([
    ['', 'localhost', false],
    ['sslmode=disable', 'localhost', false],
    ['sslmode=verify-full&sslrootcert=ca.pem', 'localhost', true],
    ['sslmode=require&sslrootcert=ca.pem', 'localhost', true],
    ['sslmode=verify-ca&uselibpqcompat=true&sslrootcert=ca.pem', '127.0.0.1', true],
    ['sslmode=require&uselibpqcompat=true', '127.0.0.1', true],
    ['sslmode=no-verify', '127.0.0.1', true],
  ])('connects with %j to %s', async (query, host, expected) => {
    expect(await isEncrypted(urlWith(query, host))).toBe(expected);
  });

  it.each([
    ...['allow', 'prefer', 'require', 'verify-ca', 'verify-full'].flatMap((mode) => [
      [`sslmode=${mode}`, 'localhost', 'Add sslrootcert=FILE'],
      [`sslmode=${mode}&sslrootcert=ca.pem`, '127.0.0.1', 'a name that is in its certificate'],
    ]),
    ['sslmode=verify-full&sslrootcert=system', 'localhost', 'Add sslrootcert=FILE'],
    ['sslmode=verify-ca&uselibpqcompat=true&sslrootcert=other-ca.pem', 'localhost', 'Add sslrootcert=FILE'],
    ['sslmode=require&sslrootcert=missing.crt', 'localhost', 'Check the files'],
  ])('refuses %j to %s, and says what to do', async (query, host, advice) => {
    await expect(isEncrypted(urlWith(query, host))).rejects.toThrow(advice);
  });

  it('serves a run, with nothing but its own lines in the log', async () => {
    const DATABASE_URL = urlWith('sslmode=require&sslrootcert=ca.pem');
    const server = await startServer({
      env: { DATABASE_URL, GRAUNT_THREADS: '1', GRAUNT_LOG_LEVEL: 'warn' },
    });
    const result = await (await newSimulation(server, { paths: 100 })).result(server).finally(server.stop);
    expect([result.paths, server.output.stderr]).toEqual([100, '']);
    expect((await graunt(['doctor'], { DATABASE_URL }).ended).stdout).toMatch(/^ok +encryption .*checked/m);
  });
});
