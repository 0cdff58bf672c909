// The slow fits here wait for a file, so the tests decide when each ends and nothing depends on the machine's speed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { range } from '../../src/math/vectors.js';
import { begin, forecastOf, logOf, metric, openSocket } from '../server/support.js';
import { eventually } from '../support/client.js';
import { removeFolder, scratchFolder, startServer } from '../support/server.js';
import { SABOTAGE, until } from './support.js';

const SLOW_YEARS = range(1975, 1999);
const folder = scratchFolder();
const record = join(folder, 'fits');
let server;
let smallYear = 2000;

/** The slow fits that have begun in this test, by their last year. */
const begun = () => readFileSync(record, 'utf8').split('\n').slice(0, -1).map(Number);
const finish = (year) => writeFileSync(`${record}-${year}`, '');
const upTo = (year, fields = 'lifeExpectancy { value lower }') =>
  forecastOf(fields, { series: `(to: ${year})` });
const allOf = (years) => `{ ${years.map((year) => `y${year}: ${upTo(year).slice(1, -1)}`).join(' ')} }`;
const ask = (query, address) =>
  begin(`${server.origin}/graphql`, { query, headers: { 'x-forwarded-for': address } });
const waiting = (count) =>
  eventually(
    async () => (await metric(server.origin, 'graunt_computations_waiting{pool="interactive"}')) === count,
  );

/** Takes both threads with slow fits, and leaves the rest in the queue. */
async function occupyThreads(years, send = (query) => ask(query, '192.0.2.1')) {
  await server.data(
    `{ ${years.map((year) => `y${year}: population(country: "DNK", sex: FEMALE) { series(to: ${year}) { warnings { code } } }`)} }`,
  );
  const request = await send(allOf(years));
  await eventually(() => begun().length === 2);
  await waiting(years.length - 2);
  // A request is heavy by the thread time that it has used.
  await sleep(200);
  return request;
}

async function expectForecast({ done }) {
  expect((await done).json.data.population.series.model.forecast.lifeExpectancy).toHaveLength(50);
}

beforeAll(async () => {
  const fits = JSON.stringify(Object.fromEntries(SLOW_YEARS.map((year) => [year, 'wait'])));
  const env = { ...SABOTAGE, SABOTAGE_FITS: fits, SABOTAGE_RECORD: record };
  server = await startServer({ env: { ...env, GRAUNT_THREADS: '1', GRAUNT_TRUSTED_PROXIES: '1' } });
});
beforeEach(() => writeFileSync(record, ''));
afterAll(async () => {
  await server.stop();
  removeFolder(folder);
});

it('a small query waits for one computation of a heavy one, and for none once that is abandoned', async () => {
  const heavy = await occupyThreads(range(1975, 1980));
  const small = ask(upTo(smallYear++), '192.0.2.2');
  await waiting(5);
  finish(begun()[0]);
  await expectForecast(small);

  await eventually(() => begun().length === 3);
  heavy.abort();
  await expectForecast(ask(upTo(smallYear++), '192.0.2.2'));
  await waiting(0);
  expect(begun()).toHaveLength(3);
});

it('work that a second request waits for is neither dropped, repeated nor left at the back of the queue', async () => {
  const years = range(1981, 1986);
  const heavy = await occupyThreads(years);
  const [first, second] = begun();
  const last = years.findLast((year) => !begun().includes(year));
  const sharing = [ask(upTo(second), '192.0.2.3'), ask(upTo(last), '192.0.2.3')];
  await eventually(async () => (await metric(server.origin, 'graunt_open{kind="request"}')) === 3);
  // Its answer shows that the two before it have read the catalog, and so have joined their fits.
  await server.data('{ countries { code } }');
  finish(last);
  finish(first);
  await expectForecast(sharing[1]);
  expect(begun()[2]).toBe(last);

  heavy.abort();
  await expectForecast(ask(upTo(smallYear++), '192.0.2.2'));
  finish(second);
  await expectForecast(sharing[0]);
  expect(begun().filter((year) => year === second)).toHaveLength(1);
});

it('a query that its WebSocket client completes is dropped too', async () => {
  const socket = await openSocket(server.origin);
  const id = await occupyThreads(range(1987, 1990), socket.start);
  socket.say({ id, type: 'complete' });
  await expectForecast(ask(upTo(smallYear++), '192.0.2.2'));
  expect(begun()).toHaveLength(2);
  socket.socket.close();
});

it('cancelRun stops a chunk that would never end, and the run can be resumed', async () => {
  const { id } = (await server.data(upTo(1991, 'id'))).population.series.model.forecast;
  const subscription = `subscription { simulation(forecast: "${id}", input: { paths: 100 }) { run { id state } } }`;
  const stream = server.subscribe(subscription);
  const { run } = await until(stream, () => true);
  await eventually(() => begun().length === 1);
  await server.data(`mutation { cancelRun(id: "${run.id}") { state } }`, {}, { admin: true });
  await until(stream, ({ state }) => state === 'CANCELLED');
  // There is one thread for runs, so this one ends only if the other has been stopped.
  await server.data(upTo(smallYear++, 'simulation(input: { paths: 100 }) { paths }'));

  finish(1991);
  await until(server.subscribe(subscription), ({ state }) => state === 'DONE');
});

it('logs no error for abandoned work', () => {
  expect(logOf(server).filter(({ level }) => level === 'error' || level === 'warn')).toEqual([]);
});
