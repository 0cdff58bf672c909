// Times what one heavy client does to another: a small query beside a query for 64 slow fits, the same after that
// query is abandoned, and a small run after a run with a slow chunk is cancelled.
//   npm run bench:fairness
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from '../src/math/vectors.js';
import { scratchFolder, type ScratchServer, scratchServer } from './server.js';

const COUNTRIES = 32;
const REPEATS = 5;
const SLOW_FIT = 'model(method: RENSHAW_HABERMAN) { diagnostics { converged } }';

/** Denmark under many codes. Each has other exposures, so that no two share a result. */
function writeCountries(folder: string): void {
  const [header, ...rows] = readFileSync(new URL('../../data/denmark.csv', import.meta.url), 'utf8')
    .trim()
    .split('\n');
  const lines = range(1, COUNTRIES).flatMap((country) =>
    rows.map(
      (row) =>
        `X${country},${row.replace(/[^,]+$/, (exposure) => String(Number(exposure) * (1 + country / 100)))}`,
    ),
  );
  writeFileSync(join(folder, 'countries.csv'), [`country,${header}`, ...lines].join('\n'));
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return Math.round(performance.now() - start);
}

async function measure({ origin, ask }: ScratchServer): Promise<boolean> {
  let country = 0;
  const ofNewPopulation = (fields: string): string =>
    `{ population(country: "X${++country}", sex: TOTAL) { series { ${fields} } } }`;
  const forecast = (fields: string): Promise<unknown> =>
    ask(ofNewPopulation(`model(method: LEE_CARTER) { forecast { ${fields} } }`));
  async function smallQueries(): Promise<number[]> {
    const times = [];
    for (let i = 0; i < REPEATS; i++) {
      times.push(await milliseconds(() => forecast('lifeExpectancy { value lower upper }')));
      await sleep(200);
    }
    return times.sort((a, b) => a - b);
  }
  const smallRun = (): Promise<number> =>
    milliseconds(() => forecast('simulation(input: { paths: 100 }) { paths }'));

  await smallQueries();
  const alone = await smallQueries();
  const oneFit = await milliseconds(() => ask(ofNewPopulation(SLOW_FIT)));

  const leaving = new AbortController();
  const heavy = fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-forwarded-for': '192.0.2.1' },
    body: JSON.stringify({ query: `{ populations(sexes: [FEMALE, MALE]) { series { ${SLOW_FIT} } } }` }),
    signal: leaving.signal,
  }).then(
    () => false,
    () => true,
  );
  await sleep(2000);
  const beside = await smallQueries();
  leaving.abort();
  if (!(await heavy)) throw new Error('The heavy query ended before it was abandoned.');
  await sleep(3000);
  const after = await smallQueries();

  await smallRun();
  const runAlone = await smallRun();
  // A bootstrap's first chunk refits the model many times.
  const slowRun = ask(
    ofNewPopulation(`model(method: RENSHAW_HABERMAN) { forecast(options: { uncertainty: [PARAMETER] }) {
      simulation(input: { paths: 100000 }) { paths } } }`),
  ).catch(() => {});
  await sleep(500);
  const { runs } = await ask<{ runs: { id: string }[] }>('{ runs(states: [RUNNING]) { id } }');
  await ask(`mutation { cancelRun(id: "${runs[0].id}") { state } }`);
  await slowRun;
  await sleep(1000);
  const runAfter = await smallRun();

  const row = (times: number[]) => ({ 'median ms': times[times.length >> 1], 'slowest ms': times.at(-1) });
  console.table({
    'one slow fit': row([oneFit]),
    'small query alone': row(alone),
    'beside 64 slow fits': row(beside),
    '3 s after they are abandoned': row(after),
    'small run alone': row([runAlone]),
    '1 s after a slow run is cancelled': row([runAfter]),
  });
  // Fits differ in length, and a replaced thread's code is cold.
  const [usual, middle] = [alone[REPEATS - 1], REPEATS >> 1];
  return beside[middle] <= 2 * (oneFit + usual) && after[middle] <= 3 * usual && runAfter <= runAlone + 1000;
}

console.log(`${availableParallelism()} cores, with a load of ${loadavg()[0].toFixed(1)} before the start`);
const folder = scratchFolder();
try {
  writeCountries(folder);
  const server = await scratchServer(folder, { GRAUNT_THREADS: '1', GRAUNT_TRUSTED_PROXIES: '1' });
  const isFair = await measure(server).finally(server.stop);
  console.log(isFair ? 'The small ones were not held up.' : 'The small ones were held up.');
  process.exitCode = isFair ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
