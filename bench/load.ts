// Holds many subscribers and mixed queries on one server, and then times a grid with one worker process and with two.
//   npm run bench:load -- [--seconds 120] [--subscribers 500]
import { once } from 'node:events';
import { availableParallelism, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type Client, createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { sortedQuantile } from '../src/math/vectors.js';
import { printed, type ScratchServer, scratchServer } from './server.js';

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '120' }, subscribers: { type: 'string', default: '500' } },
});
const [SECONDS, SUBSCRIBERS] = [Number(values.seconds), Number(values.subscribers)];
if (!(SECONDS >= 8 && SUBSCRIBERS >= 1)) throw new Error('Give at least 8 seconds and 1 subscriber.');

const QUERY_CLIENTS = 8;
const PAUSE_MS = 50;
/** Subscribers share this many simulations at a time. Each is followed by one with a new seed. */
const RUNS_AT_ONCE = 4;
/** Memory may be this much larger in the last quarter than in the second. A short run is still warming up in its second. */
const MAX_MEMORY_GROWTH = SECONDS >= 600 ? 1.05 : 1.25;

const forecast = (fields: string, to = 2010): string =>
  `{ population(country: "DNK", sex: FEMALE) { series(to: ${to}) { model(method: LEE_CARTER) { forecast { ${fields} } } } } }`;

const QUERIES: Record<string, (turn: number) => string> = {
  catalog: () => '{ populations { id firstYear lastYear } }',
  'memoized forecast': () => forecast('lifeExpectancy { year value lower upper }'),
  'matrix of rates': () => '{ population(country: "FIN", sex: MALE) { series { rates { values } } } }',
  // Its interest is new each time, so it is always computed.
  'new annuity': (turn) =>
    forecast(`indicator(input: { measure: ANNUITY, age: 65, interest: ${0.02 + turn / 1e7} }) { value }`),
};

const quantile = (values: number[], share: number): number =>
  sortedQuantile(Float64Array.from(values).sort(), share);

/** Without a token: the admin token would lift the limits on each client. */
async function ask(origin: string, query: string): Promise<void> {
  const response = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
  });
  const { errors } = (await response.json()) as { errors?: unknown[] };
  if (errors) throw errors[0];
}

interface MetricsSample {
  resident: number;
  heap: number;
  subscriptions: number;
}

async function sample(origin: string): Promise<MetricsSample> {
  const lines = (await (await fetch(`${origin}/metrics`)).text()).split('\n');
  const read = (name: string): number =>
    Number(lines.find((line) => line.startsWith(`${name} `))?.split(' ')[1]);
  return {
    resident: read('process_resident_memory_bytes') / 2 ** 20,
    heap: read('nodejs_heap_size_used_bytes') / 2 ** 20,
    subscriptions: read('graunt_open{kind="subscription"}'),
  };
}

async function holdLoad({ origin, ask: askAsAdmin }: ScratchServer): Promise<boolean> {
  type Found = { population: { series: { model: { forecast: { id: string } } } } };
  const { id } = (await askAsAdmin<Found>(forecast('id'))).population.series.model.forecast;
  const end = performance.now() + SECONDS * 1000;
  const isRunning = (): boolean => performance.now() < end;
  const errors: unknown[] = [];
  const noteError = (error: unknown): void => void errors.push(error);
  const latencies = new Map(Object.keys(QUERIES).map((name) => [name, [] as number[]]));
  const samples: MetricsSample[] = [];
  const counts = { updates: 0, finished: 0, turns: 0 };

  async function listen(socket: Client, group: number): Promise<void> {
    for (let seed = group; isRunning(); seed += RUNS_AT_ONCE) {
      const query = `subscription { simulation(forecast: "${id}", input: { paths: 50000, seed: ${seed} }) {
        run { state done } simulation { fans { points { median lower upper } } } } }`;
      let state;
      for await (const update of socket.iterate<{ simulation: { run: { state: string } } }>({ query })) {
        if (update.errors) throw update.errors[0];
        counts.updates++;
        state = update.data?.simulation.run.state;
        if (!isRunning()) return;
      }
      if (state !== 'DONE') throw new Error(`A run ended as ${state}`);
      counts.finished++;
    }
  }

  async function query(): Promise<void> {
    while (isRunning()) {
      for (const [name, write] of Object.entries(QUERIES)) {
        const began = performance.now();
        await ask(origin, write(counts.turns++)).catch(noteError);
        latencies.get(name)?.push(performance.now() - began);
        await sleep(PAUSE_MS);
      }
    }
  }

  async function watchMemory(): Promise<void> {
    for (; isRunning(); await sleep(500)) samples.push(await sample(origin));
  }

  const url = `${origin.replace('http', 'ws')}/graphql`;
  const sockets = Array.from({ length: SUBSCRIBERS }, () =>
    createClient({ url, webSocketImpl: WebSocket, lazy: false, retryAttempts: 0, onNonLazyError: noteError }),
  );
  await Promise.all([
    ...sockets.map((socket, i) => listen(socket, i % RUNS_AT_ONCE).catch(noteError)),
    ...Array.from({ length: QUERY_CLIENTS }, query),
    watchMemory(),
  ]);
  const failures = [...errors];
  await Promise.allSettled(sockets.map((socket) => socket.dispose()));

  const held = quantile(
    samples.map(({ subscriptions }) => subscriptions),
    0.5,
  );
  console.log(
    `${SUBSCRIBERS} subscribers and ${QUERY_CLIENTS} query clients for ${SECONDS} s: ${failures.length} errors`,
  );
  console.log(
    `${held} subscriptions open (median), ${counts.updates} updates, ${counts.finished} followed to the end`,
  );
  console.log(`${(counts.turns / SECONDS).toFixed(1)} queries a second`);
  if (failures.length > 0) console.error('The first error:', failures[0]);
  console.table(
    [...latencies].map(([query, times]) => ({
      query,
      answers: times.length,
      'median ms': Math.round(quantile(times, 0.5)),
      '99% ms': Math.round(quantile(times, 0.99)),
    })),
  );
  const quarters = [0, 1, 2, 3].map((quarter) => {
    const some = samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4);
    return {
      quarter: quarter + 1,
      'resident MB': Math.round(
        quantile(
          some.map(({ resident }) => resident),
          0.5,
        ),
      ),
      // The minimum, which is what is left after a garbage collection.
      'least heap MB': Math.round(Math.min(...some.map(({ heap }) => heap))),
    };
  });
  console.table(quarters);
  const isFlat = (['resident MB', 'least heap MB'] as const).every(
    (name) => quarters[3][name] <= MAX_MEMORY_GROWTH * quarters[1][name],
  );
  console.log(isFlat ? 'Memory is flat.' : 'Memory grew.');
  return failures.length === 0 && isFlat;
}

/** Each on a new database, so that nothing is found in the memo. A small grid warms the workers first. */
async function gridSeconds(workerCount: number): Promise<{ cells: number; seconds: number }> {
  const server = await scratchServer(undefined, { GRAUNT_THREADS: '0' });
  const workers = Array.from({ length: workerCount }, () =>
    server.spawn(['worker'], { GRAUNT_THREADS: '1' }),
  );
  const exits = workers.map((worker) => once(worker, 'exit'));
  async function grid(populations: string[]): Promise<number> {
    const { validation } = await server.ask<{ validation: { cells: { failure: string | null }[] } }>(
      `query ($populations: [ID!]!) { validation(input: { populations: $populations, baseLength: 20, horizon: 10,
        paths: 20000, models: [{ method: LEE_MILLER }, { method: LEE_CARTER_UNADJUSTED }] }) {
        cells { failure } } }`,
      { populations },
    );
    const failed = validation.cells.find(({ failure }) => failure !== null);
    if (failed) throw new Error(`A cell failed: ${failed.failure}`);
    return validation.cells.length;
  }
  try {
    await Promise.all(workers.map((worker) => printed(worker, /ready/)));
    await grid(['DNK:TOTAL']);
    const began = performance.now();
    const cells = await grid(['DNK:FEMALE', 'DNK:MALE', 'FIN:FEMALE', 'FIN:MALE']);
    return { cells, seconds: (performance.now() - began) / 1000 };
  } finally {
    for (const worker of workers) worker.kill();
    await Promise.all(exits);
    await server.stop();
  }
}

console.log(`${availableParallelism()} cores, with a load of ${loadavg()[0].toFixed(1)} before the start`);
// All the clients share one address, and so one rate limit.
const server = await scratchServer(undefined, {
  GRAUNT_MAX_COST_PER_MINUTE: String(Number.MAX_SAFE_INTEGER),
});
const hasPassed = await holdLoad(server).finally(server.stop);
const [one, two] = [await gridSeconds(1), await gridSeconds(2)];
console.log(
  `A grid of ${one.cells} cells: ${one.seconds.toFixed(1)} s with one worker, ${two.seconds.toFixed(1)} s with two, ` +
    `${(one.seconds / two.seconds).toFixed(2)} times as fast`,
);
process.exitCode = hasPassed ? 0 : 1;
