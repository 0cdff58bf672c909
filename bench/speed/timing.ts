// What every timing needs: a server with data, a way to empty its memo, and a stopwatch.
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../src/math/vectors.js';
import type { Database } from '../../src/store/database.js';
import type { ScratchServer } from '../server.js';

export interface Bench {
  server: ScratchServer;
  database: Database;
  /** The countries that stand for the USA and for England and Wales: themselves, where they were imported. */
  usa: string;
  england: string;
  /** The ids of up to 30 countries' females, with counts from 1960. */
  group: string[];
}

export async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Removes every result and run, and tells the server to drop its own copies. It keeps the imported data in memory, as R does. */
export async function emptyMemo({ server, database }: Pick<Bench, 'server' | 'database'>): Promise<void> {
  // Results are written after their answer has gone.
  await sleep(100);
  await database.pool.query(`DELETE FROM graunt.memo; DELETE FROM graunt.run;
    UPDATE graunt.catalog_state SET version = version + 1, deletions = deletions + 1`);
  await server.ask('{ countries { code } }');
}

const MAX_REPEATS = 15;
const ROUND_MS = 3000;

/** The median time with an empty memo. A first round of repeats, which warms the threads, is not counted. */
export async function coldTime(bench: Bench, time: () => Promise<number>): Promise<number> {
  async function round(): Promise<number> {
    const times: number[] = [];
    const deadline = performance.now() + ROUND_MS;
    while (times.length < 3 || (times.length < MAX_REPEATS && performance.now() < deadline)) {
      await emptyMemo(bench);
      times.push(await time());
    }
    return median(times);
  }
  await round();
  return round();
}

export const coldQuery = (bench: Bench, query: string): Promise<number> =>
  coldTime(bench, () => milliseconds(() => bench.server.ask(query)));

export async function repeatedQuery({ server }: Bench, query: string, repeats: number): Promise<number> {
  const times: number[] = [];
  while (times.length < 2 * repeats) times.push(await milliseconds(() => server.ask(query)));
  return median(times.slice(repeats));
}

export const seriesQuery = (country: string, sex: string, settings: string, fields: string): string =>
  `{ population(country: "${country}", sex: ${sex}) { series(${settings}) { ${fields} } } }`;

export const EXPECTANCY = 'forecast(horizon: 50) { lifeExpectancy { year value } }';
export const BOUNDED = 'forecast(horizon: 50) { lifeExpectancy { year value lower upper } }';
