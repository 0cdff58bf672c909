import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { vi } from 'vitest';
import { openEmbeddedPostgres } from '../../src/store/embedded/index.js';
import { forecastOf } from '../server/support.js';
import { graunt, removeFolder, scratchFolder } from '../support/server.js';

// Threads for runs give way to every other process, so on a busy machine these tests take many times as long.
vi.setConfig({ testTimeout: 180_000 });

export const SABOTAGE = { NODE_OPTIONS: `--import=${new URL('sabotage.js', import.meta.url)}` };
/** One thread, which does one chunk of a simulation and then hangs. */
export const STALLING = { ...SABOTAGE, SABOTAGE_CHUNK_MS: 'Infinity', GRAUNT_THREADS: '1' };
export const SLOW = { ...STALLING, SABOTAGE_CHUNK_MS: '150' };

export async function sql(url, statement, values) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return client
    .query(statement, values)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

export const postmasterOf = (dataDir) =>
  parseInt(readFileSync(join(dataDir, 'postgres/data/postmaster.pid'), 'utf8'));

/** An empty Postgres that belongs to no server. */
export async function startPostgres() {
  const dataDir = scratchFolder();
  const { url, close } = await openEmbeddedPostgres(dataDir);
  return { url, dataDir, close: () => close().then(() => removeFolder(dataDir)) };
}

export async function startWorker(url, env) {
  const worker = graunt(['worker'], { DATABASE_URL: url, GRAUNT_THREADS: '1', ...env });
  await worker.printed(/ready/);
  return {
    ...worker,
    stop(signal) {
      worker.child.kill(signal);
      return worker.ended;
    },
  };
}

/** Stands between a process and its Postgres, as a network does. */
export async function startRelay(url) {
  const target = new URL(url);
  const sockets = new Set();
  let isUp = true;
  const relay = createServer((near) => {
    if (!isUp) return near.destroy();
    const far = connect(target.port, target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('error', () => {}).once('close', () => sockets.delete(from) && to.destroy());
      from.pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  function cut() {
    isUp = false;
    for (const socket of sockets) socket.destroy();
  }
  return {
    url: Object.assign(new URL(url), { port: relay.address().port }).href,
    cut,
    /** Open connections carry nothing more, and neither end is told. */
    swallow() {
      isUp = false;
      for (const socket of sockets) socket.unpipe().resume();
    },
    mend: () => (isUp = true),
    close() {
      cut();
      relay.close();
    },
  };
}

export const PATHS = 12_500;
const FAN = 'paths fans { points { mean standardDeviation median lower upper } }';
let variants = 0;

/** Each call makes a new run with the same numbers, since only the count of sample paths differs. */
export async function newSimulation(server, { paths = PATHS, horizon = 10, fields = FAN } = {}) {
  const options = { forecast: `(horizon: ${horizon})` };
  const { id } = (await server.data(forecastOf('id', options))).population.series.model.forecast;
  const input = `input: { paths: ${paths}, samplePaths: ${++variants} }`;
  const query = forecastOf(`simulation(${input}) { ${fields} }`, options);
  return {
    query,
    result: async (from) => (await from.data(query)).population.series.model.forecast.simulation,
    subscription: (more = '') =>
      `subscription { simulation(forecast: "${id}", ${input} ${more}) { run { id state done error } simulation { ${fields} } } }`,
  };
}

/** Reads a simulation's updates up to the first that `isWanted`, and leaves the stream open. */
export async function until(updates, isWanted) {
  for (;;) {
    const { value, done } = await updates.next();
    if (done || value.errors) throw new Error(`The stream ended early: ${JSON.stringify(value)}`);
    if (isWanted(value.data.simulation.run)) return value.data.simulation;
  }
}

export const isUnderWay = ({ done }) => done > 0;
export const isDone = ({ state }) => state === 'DONE';

export const runOf = async (server, id) =>
  (await server.data('query ($id: ID!) { run(id: $id) { state done error } }', { id })).run;

/** A small country, whose death counts are scaled by `deaths`. */
export function countryFile(country, deaths = 1) {
  const rows = ['female', 'male'].flatMap((sex) =>
    [2000, 2001].flatMap((year) =>
      [0, 1, 2].map((age) => `${sex},${year},${age},${deaths * (10 + age)},10000`),
    ),
  );
  return {
    country,
    files: [{ name: 'small.csv', text: ['sex,year,age,deaths,exposure', ...rows].join('\n') }],
  };
}

/** The same Postgres, as a user whose password is "secret". */
export const urlAs = (url, username, database) =>
  Object.assign(new URL(url), { username, password: 'secret', pathname: database }).href;
