// Timings that are held against a limit, and not against R.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { sortedQuantile, sum, vector } from '../../src/math/vectors.js';
import { DEFAULT_PATHS } from '../../src/mortality/forecast/paths.js';
import {
  BOUNDED,
  coldQuery,
  coldTime,
  emptyMemo,
  EXPECTANCY,
  milliseconds,
  repeatedQuery,
  type Bench,
  seriesQuery,
} from './timing.js';

export interface Measured {
  name: string;
  value: number;
  unit: string;
  limit: number;
}

const inMilliseconds = (name: string, value: number, limit: number): Measured => ({
  name,
  value,
  unit: 'ms',
  limit,
});
const females = ({ usa }: Bench, fields: string, years = 'from: 1951, to: 2020'): string =>
  seriesQuery(usa, 'FEMALE', years, fields);
const LEE_MILLER = 'method: LEE_MILLER';
const TWO_TERMS = 'method: LEE_CARTER, options: {components: 2}';

const simulationQuery = (bench: Bench, model: string, paths: number, horizon = 50): string =>
  females(
    bench,
    `model(${model}) { forecast(horizon: ${horizon}) { simulation(input: {paths: ${paths}}) { fans { points { lower upper } } } } }`,
  );

export async function* firstAnswers(bench: Bench): AsyncGenerator<Measured> {
  const SIXTY = 'from: 1951, to: 2010';
  const arima = 'forecast(options: {periodIndex: {kind: AUTO_ARIMA}}) { indexes { process } }';
  const members = JSON.stringify(bench.group);
  const countries = JSON.stringify(bench.group.map((id) => id.split(':')[0]));
  const together = (method: string, fields: string): string =>
    `{ populations(countries: ${countries}, sexes: [FEMALE]) { series(from: 1960, to: 2010) {
      model(method: ${method}, options: {group: ${members}}) { ${fields} } } } }`;
  const rows: [string, string, number][] = [
    ['Lee-Miller with bounds, 70 years', females(bench, `model(${LEE_MILLER}) { ${BOUNDED} }`), 150],
    ['10,000 paths of it', simulationQuery(bench, LEE_MILLER, 10_000), 2000],
    [
      'AUTO_ARIMA on 60 years, with the fit',
      females(bench, `model(method: LEE_CARTER_UNADJUSTED) { ${arima} }`, SIXTY),
      20,
    ],
    [
      'MONOTONE_SPLINE on 60 years',
      females(bench, 'rates(years: [2010]) { values }', `${SIXTY}, smoothing: MONOTONE_SPLINE`),
      100,
    ],
    ['ENSEMBLE with bounds', females(bench, `model(method: ENSEMBLE) { ${BOUNDED} }`), 200],
  ];
  if (bench.group.length > 1) {
    const one = seriesQuery(
      bench.group[0].split(':')[0],
      'FEMALE',
      'from: 1960, to: 2010',
      `model(method: LI_LEE, options: {group: ${members}}) { ${EXPECTANCY} }`,
    );
    rows.push(
      [`LI_LEE of ${bench.group.length} countries, one forecast`, one, 200],
      ['The same, forecasting all of them', together('LI_LEE', EXPECTANCY), 200],
      [
        `Bayesian fit of ${bench.group.length} countries`,
        together('BAYESIAN_LIFE_EXPECTANCY', 'diagnostics { converged }'),
        10_000,
      ],
    );
  }
  for (const [name, query, limit] of rows) yield inMilliseconds(name, await coldQuery(bench, query), limit);
}

export async function* repeats(bench: Bench): AsyncGenerator<Measured> {
  const least = await repeatedQuery(bench, '{ __typename }', 1500);
  const forecast = await repeatedQuery(bench, females(bench, `model(${LEE_MILLER}) { ${BOUNDED} }`), 1500);
  yield inMilliseconds('Memoized forecast with bounds', forecast, 10);
  yield { name: 'The same, over `{ __typename }`', value: forecast / least, unit: '×', limit: 2 };
  const everyone = '{ populations { id series { lifeExpectancy { year value } } } }';
  const { populations } = await bench.server.ask<{ populations: unknown[] }>(everyone);
  const name = `Memoized life expectancy of ${populations.length} populations`;
  yield inMilliseconds(name, await repeatedQuery(bench, everyone, 15), 100);
}

function nanosecondsOfExp(): number {
  const [logs, rates] = [vector(10_000, (i) => -i / 1000), new Float64Array(10_000)];
  const times = vector(500, () => {
    const began = performance.now();
    for (let i = 0; i < logs.length; i++) rates[i] = Math.exp(logs[i]);
    return (1e6 * (performance.now() - began)) / logs.length;
  });
  return sortedQuantile(times.sort(), 0.5);
}

const ENSEMBLE_HORIZON = 30;

/** The floor is one `Math.exp`, on one core, for each path, year and age of the default simulation. */
export async function* ensembles(bench: Bench): AsyncGenerator<Measured> {
  const { populations } = await bench.server.ask<{
    populations: { id: string; series: { ages: unknown[] } }[];
  }>('{ populations(sexes: [FEMALE, MALE]) { id series { ages { age } } } }');
  const countries = [...new Set(populations.map(({ id }) => id.split(':')[0]))];
  const timeOf = (codes: string[]): Promise<number> =>
    coldQuery(
      bench,
      `{ populations(countries: ${JSON.stringify(codes)}, sexes: [FEMALE, MALE]) { series { model(method: ENSEMBLE) {
        forecast(horizon: ${ENSEMBLE_HORIZON}) { lifeExpectancy { year value lower upper } } } } } }`,
    );
  const cells = DEFAULT_PATHS * ENSEMBLE_HORIZON * sum(populations.map(({ series }) => series.ages.length));
  const floor = (cells * nanosecondsOfExp()) / 1e6;
  const all = await timeOf(countries);
  yield inMilliseconds(
    `ENSEMBLE with bounds, ${populations.length} populations (limit: the floor)`,
    all,
    floor,
  );
  yield { name: 'The same, over the floor', value: all / floor, unit: '×', limit: 1 };
  const half = await timeOf(countries.filter((_, i) => i % 2 === 0));
  yield { name: 'The same, over half of the countries', value: all / half, unit: '×', limit: 2.4 };
}

async function firstFan(bench: Bench): Promise<number> {
  const { population } = await bench.server.ask<{
    population: { series: { model: { forecast: { id: string } } } };
  }>(females(bench, `model(${TWO_TERMS}) { forecast { id } }`));
  const query = `subscription { simulation(forecast: "${population.series.model.forecast.id}", input: {paths: 20000}) {
    simulation { fans { points { median lower upper } } } } }`;
  const client = createClient({
    url: `${bench.server.origin.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
  });
  const began = performance.now();
  let first = Infinity;
  for await (const { data } of client.iterate<{ simulation: { simulation: unknown } }>({ query })) {
    if (data?.simulation.simulation) first = Math.min(first, performance.now() - began);
  }
  await client.dispose();
  return first;
}

export async function* simulations(bench: Bench): AsyncGenerator<Measured> {
  yield inMilliseconds(
    "A subscription's first fan, two terms",
    await coldTime(bench, () => firstFan(bench)),
    150,
  );

  const { population } = await bench.server.ask<{ population: { series: { ages: unknown[] } } }>(
    females(bench, 'ages { age }'),
  );
  const tenth = await coldQuery(bench, simulationQuery(bench, TWO_TERMS, 100_000));
  const perCell = (1e6 * tenth) / (100_000 * 50 * population.series.ages.length);
  yield {
    name: 'Two terms, for each path, year and age (limit: one `Math.exp`)',
    value: perCell,
    unit: 'ns',
    limit: nanosecondsOfExp(),
  };
  const longer = await coldQuery(bench, simulationQuery(bench, TWO_TERMS, 100_000, 100));
  yield { name: 'Twice the years, over once', value: longer / tenth, unit: '×', limit: 2.4 };

  await emptyMemo(bench);
  const million = await milliseconds(() => bench.server.ask(simulationQuery(bench, TWO_TERMS, 1_000_000)));
  yield { name: 'A million paths, over 100,000', value: million / tenth, unit: '×', limit: 12 };
}

/** Call it on a fresh server, so that the memory is the simulation's. */
export async function* underLoad(bench: Bench): AsyncGenerator<Measured> {
  const { server } = bench;
  await emptyMemo(bench);
  let isRunning = true;
  const run = server.ask(simulationQuery(bench, TWO_TERMS, 1_000_000)).finally(() => (isRunning = false));
  const waits: number[] = [];
  let kilobytes = 0;
  while (isRunning) {
    waits.push(await milliseconds(() => server.ask('{ countries { code name } }')));
    if (waits.length % 20 === 0) {
      kilobytes = Math.max(
        kilobytes,
        Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.child.pid)])),
      );
    }
    await sleep(10);
  }
  await run;
  yield {
    name: "A million paths, the server's peak memory",
    value: kilobytes / 1024,
    unit: 'MB',
    limit: 500,
  };
  yield inMilliseconds(
    "Meanwhile, a small query's 99th percentile",
    sortedQuantile(Float64Array.from(waits).sort(), 0.99),
    50,
  );
}
