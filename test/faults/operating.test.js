// One server whose database user has no rights but its two schemas, and what an operator meets while it runs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/store/database.js';
import { textOf } from '../docs/pages.js';
import { forecastOf } from '../server/support.js';
import { eventually } from '../support/client.js';
import { graunt, startServer } from '../support/server.js';
import { countryFile, sql, startPostgres, urlAs } from './support.js';

let postgres;
let url;
let server;

const doctor = (env) => graunt(['doctor'], { DATABASE_URL: url, ...env }).ended;
const codes = async () => (await server.data('{ countries { code } }')).countries.map(({ code }) => code);
const waitersForLocks = async () =>
  (await sql(postgres.url, 'SELECT FROM pg_locks WHERE NOT granted')).length;

function importCommand(country, databaseUrl = url) {
  const file = join(postgres.dataDir, `${country}.csv`);
  writeFileSync(file, countryFile(country).files[0].text);
  return graunt(['import', file, '--country', country], { DATABASE_URL: databaseUrl });
}

beforeAll(async () => {
  postgres = await startPostgres();
  await sql(postgres.url, `CREATE ROLE graunt_user LOGIN PASSWORD 'secret'`);
  await sql(postgres.url, 'CREATE DATABASE restricted');
  url = urlAs(postgres.url, 'graunt_user', 'restricted');
});
afterAll(async () => {
  await server?.stop();
  await postgres.close();
});

it('starts in schemas that an administrator made, and until then says what the docs say', async () => {
  const [, statements] = /```sql\n(.*?)\n```/s.exec(textOf('docs/postgres.md'));
  await expect(openDatabase({ databaseUrl: url })).rejects.toThrow(statements.replace('\n', ' '));
  await sql(Object.assign(new URL(postgres.url), { pathname: 'restricted' }).href, statements);
  server = await startServer({ env: { DATABASE_URL: url, GRAUNT_THREADS: '1' } });
  expect(await codes()).toEqual(['DNK', 'FIN']);
});

it('sets timeouts on every connection, unless the operator has', async () => {
  const database = await openDatabase({ databaseUrl: `${url}&lock_timeout=7000` });
  const show = `SELECT current_setting('idle_in_transaction_session_timeout') AS idle, current_setting('lock_timeout') AS lock`;
  const rows = [...(await database.pool.query(show)).rows, ...(await database.source.query(show))];
  await database.close();
  expect(rows).toEqual(Array(2).fill({ idle: '20s', lock: '7s' }));
});

it.skipIf(process.platform === 'win32')(
  'reads go on while imports wait, and a suspended one loses its lock',
  async () => {
    const holder = new pg.Client(url);
    await holder.connect();
    await holder.query('BEGIN; SELECT FROM graunt.catalog_state FOR UPDATE');
    const suspended = importCommand('XSS', `${url}&idle_in_transaction_session_timeout=2000`);
    onTestFinished(() => {
      suspended.child.kill('SIGKILL');
      return holder.end();
    });
    await eventually(async () => (await waitersForLocks()) === 1);
    suspended.child.kill('SIGSTOP');
    const countries = ['XAA', 'XAB', 'XAC', 'XAD', 'XAE'];
    const uploads = Promise.all(countries.map((country) => server.upload(countryFile(country))));
    await eventually(async () => (await waitersForLocks()) > 1);

    // Nothing has read Denmark's numbers yet, so this needs a connection of the pool that the imports use.
    await server.data(forecastOf('lifeExpectancy { value }'));
    expect((await doctor()).stdout).toMatch(/^warning +locks .*pg_terminate_backend/m);
    expect(await waitersForLocks()).toBe(2);

    await holder.end();
    expect((await uploads).flatMap(({ errors }) => errors ?? [])).toEqual([]);
    suspended.child.kill('SIGCONT');
    expect(await suspended.ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/suspended. Run it again/),
    });
    expect(await codes()).toEqual(['DNK', 'FIN', ...countries]);
  },
);

it('says that the disk is full, to an import and to a run', async () => {
  const triggers = ['revision', 'run_part', 'memo'].map(
    (table) =>
      `CREATE TRIGGER full_disk BEFORE INSERT ON graunt.${table} EXECUTE FUNCTION graunt.full_disk()`,
  );
  await sql(
    url,
    `CREATE FUNCTION graunt.full_disk() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'; ${triggers.join(';')}`,
  );
  const full = expect.stringContaining('disk is full');
  expect((await server.upload(countryFile('XFF'))).errors).toMatchObject([{ message: full }]);
  const simulation = forecastOf('simulation(input: { paths: 10 }) { paths }', { sex: 'MALE' });
  expect((await server.ask(simulation)).errors).toMatchObject([{ message: full }]);
  await server.data(forecastOf('lifeExpectancy { value }', { sex: 'TOTAL' }));

  await sql(url, 'DROP FUNCTION graunt.full_disk CASCADE');
  expect((await server.ask(simulation)).errors).toBeUndefined();
});

it('doctor passes a sound installation, and names each wrong setting', async () => {
  const [sound, wrong, unreachable] = await Promise.all([
    doctor(),
    doctor({ PORT: 'eighty', GRAUNT_MAX_COST: '0', GRAUNT_THREDS: '2' }),
    doctor({ DATABASE_URL: url.replace('secret', 'wrong-secret') }),
  ]);
  expect(sound).toMatchObject({ code: 0, stderr: '', stdout: expect.stringMatching(/^(ok .*\n){8}$/) });
  expect(sound.stdout).toContain('Processes of this version: 1. Threads for runs: 1.');
  expect(wrong.code).toBe(1);
  expect(wrong.stdout).toMatch(
    /^problem .*PORT.*\nproblem .*GRAUNT_MAX_COST.*\nwarning .*GRAUNT_THREDS.*\n$/,
  );
  expect(unreachable).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^problem +database .*the password/m),
  });
  expect(unreachable.stdout).not.toContain('secret');
});
