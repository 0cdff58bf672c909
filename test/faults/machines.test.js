// Two servers with no threads for runs, and workers that come and go, on one database.
import { existsSync, rmSync } from 'node:fs';
import { Logger, runOnce } from 'graphile-worker';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { JOB_TASK } from '../../src/engine/keys.js';
import { forecastOf, metric } from '../server/support.js';
import { eventually } from '../support/client.js';
import { graunt, startServer } from '../support/server.js';
import {
  countryFile,
  isDone,
  isUnderWay,
  newSimulation,
  PATHS,
  runOf,
  SABOTAGE,
  SLOW,
  sql,
  STALLING,
  startPostgres,
  startWorker,
  until,
} from './support.js';

const UNHEARD = { GRAUNT_MAX_UNHEARD_SECONDS: '3' };
const workers = [];
let postgres;
let first;
let second;
let undisturbed;

async function hire(env) {
  workers.push(await startWorker(postgres.url, { ...UNHEARD, ...env }));
  return workers.at(-1);
}
const dismissAll = () => Promise.all(workers.splice(0).map((worker) => worker.stop('SIGKILL')));
const cancel = (id) => first.data(`mutation { cancelRun(id: "${id}") { state } }`, {}, { admin: true });

beforeAll(async () => {
  postgres = await startPostgres();
  const env = { ...UNHEARD, DATABASE_URL: postgres.url, GRAUNT_THREADS: '0' };
  [first, second] = await Promise.all([startServer({ env }), startServer({ env })]);
});
afterEach(() => [first, second].forEach((server) => server.disconnect()));
afterAll(async () => {
  await Promise.all([first?.stop(), second?.stop(), dismissAll()]);
  await postgres.close();
});

describe('two servers that start at once on an empty database', () => {
  it('load the sample once', async () => {
    const { populations } = await second.data('{ populations { revisions { number } } }');
    expect(new Set(populations.map(({ revisions }) => revisions.length))).toEqual(new Set([1]));
  });

  it('compute what both are asked once between them', async () => {
    const ask = (server, sex) => server.ask(forecastOf('lifeExpectancy { value lower upper }', { sex }));
    const alone = await ask(first, 'TOTAL');
    const [one, other] = await Promise.all([ask(first, 'MALE'), ask(second, 'MALE')]);
    expect(one.data).toEqual(other.data);
    expect(alone.extensions.memo.misses).toBeGreaterThan(3);
    // Only the plain series is not shared: a server that needs it makes it sooner than it could read it.
    const repeated = one.extensions.memo.misses + other.extensions.memo.misses - alone.extensions.memo.misses;
    expect([0, 1]).toContain(repeated);
  });

  it("tell their subscribers of each other's imports", async () => {
    const event = second.subscribe('subscription { populationUpdated { id } }').next();
    await eventually(() => metric(second.origin, 'graunt_open{kind="subscription"}'));
    let deaths = 0;
    const importing = setInterval(() => first.upload(countryFile('XAA', ++deaths)), 200);
    const { value } = await event.finally(() => clearInterval(importing));
    expect(value.data.populationUpdated.id).toMatch(/^XAA:/);
  });
});

describe('a run', () => {
  it('waits for a worker of its own version, and is then one run for the listeners of both servers', async () => {
    const simulation = await newSimulation(first);
    const streams = [first, second].map((server) => server.subscribe(simulation.subscription()));
    for (const stream of streams) expect((await until(stream, () => true)).run.state).toBe('QUEUED');
    // Workers of version 0.1.0 and of a later one ask the queue for these tasks.
    const taken = [];
    const take = (chunk) => taken.push(chunk);
    const queue = {
      connectionString: postgres.url,
      schema: 'graunt_jobs',
      logger: new Logger(() => () => {}),
    };
    await runOnce(
      { ...queue, noHandleSignals: true },
      { chunk: take, [JOB_TASK.replace(/\d+/, '999')]: take },
    );
    expect(taken).toEqual([]);
    const doctor = await graunt(['doctor'], { DATABASE_URL: postgres.url }).ended;
    expect([doctor.code, doctor.stdout]).toEqual([
      1,
      expect.stringMatching(/^problem +workers .*Start graunt worker/m),
    ]);
    await hire(SLOW);
    const [one, other] = await Promise.all(streams.map((stream) => until(stream, isDone)));
    expect(one).toEqual(other);
    expect(one.simulation.paths).toBe(PATHS);
    expect((await first.data('{ runs { id } }')).runs).toEqual([{ id: one.run.id }]);
    undisturbed = one.simulation;
  });

  it('that is short passes long ones', async () => {
    const long = [];
    for (let i = 0; i < 3; i++) {
      const stream = first.subscribe(
        (await newSimulation(first, { paths: 1_000_000, horizon: 200 })).subscription(),
      );
      long.push((await until(stream, isUnderWay)).run.id);
    }
    expect((await (await newSimulation(second, { paths: 2000 })).result(second)).paths).toBe(2000);
    for (const id of long) expect((await runOf(second, id)).done).toBeLessThan(100_000);
    await Promise.all(long.map(cancel));
  });

  it("is not overtaken by a client's surplus runs", async () => {
    await dismissAll();
    const ids = [];
    for (const server of [first, first, first, first, first, second]) {
      const stream = server.subscribe((await newSimulation(server, { paths: 1000 })).subscription());
      ids.push((await until(stream, () => true)).run.id);
    }
    const queue = `SELECT payload->>'run' AS run FROM graunt_jobs._private_jobs
      WHERE payload->>'run' = ANY ($1) ORDER BY priority, run_at`;
    // Each server counts a client's runs for itself, so the last run stands for another client's.
    const order = (await sql(postgres.url, queue, [ids.slice(4)])).map(({ run }) => run);
    expect(order).toEqual([ids[5], ids[5], ids[4], ids[4]]);
    await Promise.all(ids.map(cancel));
    await hire(SLOW);
  });

  it('whose worker is stopped by a signal is finished by another', async () => {
    const stream = first.subscribe((await newSimulation(first)).subscription());
    await until(stream, isUnderWay);
    expect(await workers.pop().stop('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
    await hire();
    expect((await until(stream, isDone)).simulation).toEqual(undisturbed);
  });
});

describe('with no listener', () => {
  it('a run pauses and can be resumed, and a detached one goes on', async () => {
    await dismissAll();
    const [left, detached] = [await newSimulation(first), await newSimulation(first)];
    const streams = [
      first.subscribe(left.subscription()),
      first.subscribe(detached.subscription('detach: true'), {}, { admin: true }),
    ];
    const ids = await Promise.all(streams.map(async (stream) => (await until(stream, () => true)).run.id));
    first.disconnect();
    const unheard = `SELECT FROM graunt.run WHERE id = ANY ($1) AND heard_at < now() - interval '3 seconds'`;
    await eventually(async () => (await sql(postgres.url, unheard, [ids])).length === 2);
    await hire();

    await eventually(async () => isDone(await runOf(second, ids[1])));
    expect((await runOf(second, ids[0])).state).toBe('PAUSED');
    expect(await detached.result(second)).toEqual(undisturbed);
    expect(await left.result(second)).toEqual(undisturbed);
  });
});

describe('a worker in mid-run', () => {
  /** Leaves a worker that holds chunks, beside another that has done all the rest. */
  async function stall() {
    await dismissAll();
    const stalled = await hire(STALLING);
    const stream = first.subscribe((await newSimulation(first)).subscription());
    const { run } = await until(stream, isUnderWay);
    await hire();
    await eventually(async () => (await sql(postgres.url, 'SELECT FROM graunt_jobs.jobs')).length <= 2);
    const { done } = await runOf(first, run.id);
    expect(done).toBeLessThan(PATHS);
    return { stalled, stream, done };
  }

  it('that is killed is replaced within 10 seconds', async () => {
    const { stalled, stream, done } = await stall();
    await stalled.stop('SIGKILL');
    const killedAt = Date.now();
    const next = await until(stream, (run) => run.done > done);
    expect(Date.now() - killedAt).toBeLessThan(10_000);
    expect((isDone(next.run) ? next : await until(stream, isDone)).simulation).toEqual(undisturbed);
  });

  it.skipIf(process.platform === 'win32')(
    'that freezes, as when its machine is gone, is replaced',
    async () => {
      const { stalled, stream } = await stall();
      stalled.child.kill('SIGSTOP');
      expect((await until(stream, isDone)).simulation).toEqual(undisturbed);
    },
  );

  it('that dies for the fifth time on one chunk fails the run, which can be asked for again', async () => {
    await dismissAll();
    const simulation = await newSimulation(first);
    const stream = first.subscribe(simulation.subscription());
    await until(stream, () => true);
    await sql(postgres.url, `UPDATE graunt_jobs._private_jobs SET attempts = 5 WHERE payload->>'from' = '0'`);
    await hire();
    const { run } = await until(stream, ({ state }) => state === 'FAILED');
    expect(run.error).toContain('begun 5 times');
    expect(await simulation.result(second)).toEqual(undisturbed);
  });
});

describe('a comparison', () => {
  /** Its Danish rows are computed. The Finnish ones, whose fit ends in 2013, hang. */
  async function stall(year) {
    await dismissAll();
    const stalled = await hire({
      ...SABOTAGE,
      SABOTAGE_FITS: '{"2013":"spin"}',
      SABOTAGE_RECORD: `${postgres.dataDir}/spun`,
    });
    const input = `{ populations: ["DNK:FEMALE", "DNK:MALE", "FIN:FEMALE", "FIN:MALE"], series: { from: ${year} }, model: { method: LEE_MILLER }, years: [2030] }`;
    const stream = first.subscribe(
      `subscription { comparison(input: ${input}) { run { id state } rows { population { id } failure points { value } } } }`,
    );
    const { run, rows } = (await stream.next()).value.data.comparison;
    await eventually(() => existsSync(`${postgres.dataDir}/spun`));
    rmSync(`${postgres.dataDir}/spun`);
    async function rest() {
      let state;
      for await (const { data } of stream) {
        rows.push(...data.comparison.rows);
        ({ state } = data.comparison.run);
      }
      return { state, rows };
    }
    return { stalled, id: run.id, rest };
  }

  it('whose worker is killed is finished by another, and sends each row once', async () => {
    const { stalled, rest } = await stall(1980);
    await stalled.stop('SIGKILL');
    await hire();
    const { state, rows } = await rest();
    expect(state).toBe('DONE');
    expect(rows.map(({ population }) => population.id).sort()).toEqual([
      'DNK:FEMALE',
      'DNK:MALE',
      'FIN:FEMALE',
      'FIN:MALE',
    ]);
    for (const { points } of rows) expect(points[0].value).toBeGreaterThan(75);
  });

  it('can be cancelled', async () => {
    const { id, rest } = await stall(1981);
    await cancel(id);
    const { state, rows } = await rest();
    expect(state).toBe('CANCELLED');
    expect(rows.length).toBeLessThan(4);
  });
});

it('a database from a newer version is refused, and left as it is', async () => {
  await sql(postgres.url, `INSERT INTO graunt.migrations (timestamp, name) VALUES (9999999999999, 'Later')`);
  const env = { DATABASE_URL: postgres.url, PORT: '0', GRAUNT_ADMIN_TOKEN: 'any' };
  for (const { code, stderr } of await Promise.all(
    ['serve', 'worker'].map((name) => graunt([name], env).ended),
  ))
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^graunt: .*newer version of Graunt.*\n$/)]);
  expect((await first.data('{ country(code: "DNK") { name } }')).country.name).toBe('Denmark');
});
