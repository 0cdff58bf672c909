// npm run bench:comparison
// Times comparisons of 474 made-up populations, of the size of the UN's: 74 years of 101 ages.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { RandomStream } from '../src/math/random.js';
import { median, range, vector } from '../src/math/vectors.js';
import type { ReadPopulation } from '../src/import/types.js';
import { ratesFromCounts } from '../src/mortality/population.js';
import { openDatabase } from '../src/store/database.js';
import { saveImport } from '../src/store/save-import.js';
import { printed, scratchFolder, type ScratchServer, scratchServer } from './server.js';
import { emptyMemo, milliseconds } from './speed/timing.js';

const COUNTRIES = 237;
const YEARS = range(1950, 2023);
const AGES = range(0, 100).map((age) => ({ age, width: age < 100 ? 1 : null }));

/** Infant and old-age mortality that falls at the country's own rate, with Poisson deaths. */
function madeUp(number: number, sex: 'FEMALE' | 'MALE'): ReadPopulation {
  const random = new RandomStream(sex, { seed: 1, path: number });
  const [level, fall, births] = [
    1 + 3 * random.uniform(),
    0.008 + 0.012 * random.uniform(),
    1e4 * 100 ** random.uniform(),
  ];
  const hazard = (age: number): number =>
    0.05 * Math.exp(-2 * age) + 0.0008 + 1 / (1 + Math.exp(2.6 - 0.1 * (age - 80)));
  const exposures = YEARS.map(() => vector(AGES.length, (age) => births * Math.exp(-((age / 75) ** 5))));
  const deaths = exposures.map((row, t) => {
    const factor = level * Math.exp(-fall * t + 0.02 * random.normal());
    return row.map((exposure, age) => random.poisson(exposure * hazard(age) * factor ** (1 - age / 110)));
  });
  const data = {
    sex,
    years: YEARS,
    ages: AGES,
    deaths,
    exposures,
    rates: ratesFromCounts(deaths, exposures),
  };
  return { country: `C${number}`, name: null, stratum: null, source: 'Made up', data };
}

interface Workload {
  name: string;
  input: string;
  points: string;
}

const BOUNDED = 'value lower upper rank';
const WORKLOADS = [
  { name: 'Observed life expectancy', input: 'years: [2023]', points: 'value rank', coldLimit: 2000 },
  {
    name: 'Lee-Miller to 2050, with bounds',
    input: 'model: {method: LEE_MILLER}, years: [2050]',
    points: BOUNDED,
    coldLimit: 15_000,
  },
];
const ENSEMBLE = {
  name: 'ENSEMBLE to 2050, with bounds',
  input: 'model: {method: ENSEMBLE}, years: [2050]',
  points: BOUNDED,
};
const MEMOIZED_LIMIT = 150;

async function time(
  server: ScratchServer,
  { input, points }: Workload,
  countries = COUNTRIES,
): Promise<number> {
  const codes = JSON.stringify(range(1, countries).map((number) => `C${number}`));
  const query = `{ comparison(input: {where: {countries: ${codes}, sexes: [FEMALE, MALE]}, ${input}}) {
    rows { population { id } failure points { ${points} } warnings { code severity } } } }`;
  return milliseconds(async () => {
    const { rows } = (await server.ask<{ comparison: { rows: { failure: string | null }[] } }>(query))
      .comparison;
    if (rows.length !== 2 * countries || rows.some(({ failure }) => failure))
      throw new Error('Some rows failed');
  });
}

function report(name: string, times: number[], limit: number): void {
  console.log(`${name}: ${Math.round(median(times))} ms (at most ${limit})`);
  if (median(times) > limit) process.exitCode = 1;
}

const dataDir = scratchFolder();
const settings = { GRAUNT_SAMPLE: 'false', GRAUNT_DATA_DIR: dataDir };
const database = await openDatabase({ dataDir });

async function timeOnOneServer(server: ScratchServer): Promise<void> {
  for (const workload of WORKLOADS) {
    const [cold, memoized]: number[][] = [[], []];
    while (cold.length < 3) {
      await emptyMemo({ server, database });
      cold.push(await time(server, workload));
    }
    while (memoized.length < 9) memoized.push(await time(server, workload));
    console.log(`${workload.name}, each run with an empty memo: ${cold.map(Math.round).join(', ')} ms`);
    report(`${workload.name}, cold`, cold, workload.coldLimit);
    report(`${workload.name}, memoized`, memoized, MEMOIZED_LIMIT);
  }
}

/** Each worker process has one thread. A first comparison warms them. */
async function timeOnWorkers(server: ScratchServer, count: number): Promise<void> {
  const workers = range(1, count).map(() => server.spawn(['worker'], { GRAUNT_THREADS: '1' }));
  const exits = workers.map((worker) => once(worker, 'exit'));
  try {
    await Promise.all(workers.map((worker) => printed(worker, /ready/)));
    const half = Math.floor(COUNTRIES / 2);
    for (const [round, countries] of [half, half, COUNTRIES].entries()) {
      await emptyMemo({ server, database });
      const taken = Math.round(await time(server, ENSEMBLE, countries));
      if (round > 0)
        console.log(`${ENSEMBLE.name}, ${2 * countries} populations on ${count} workers: ${taken} ms`);
    }
  } finally {
    for (const worker of workers) worker.kill();
    await Promise.all(exits);
  }
}

try {
  const populations = range(1, COUNTRIES).flatMap((number) => [
    madeUp(number, 'FEMALE'),
    madeUp(number, 'MALE'),
  ]);
  await saveImport(database.source, { populations, warnings: [] }, { merge: false, dryRun: false });
  const whole = await scratchServer(undefined, settings);
  await timeOnOneServer(whole).finally(whole.stop);
  const front = await scratchServer(undefined, { ...settings, GRAUNT_THREADS: '0' });
  await timeOnWorkers(front, 1)
    .then(() => timeOnWorkers(front, 2))
    .finally(front.stop);
} finally {
  await database.close();
  rmSync(dataDir, { recursive: true, force: true, maxRetries: 10 });
}
