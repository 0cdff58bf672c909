// A forecast row of a comparison is some eight small computations. Sent to a thread one by one, each with its own
// lock and its own write, they cost the main thread and Postgres as much as they cost to compute. So a batch of rows
// takes its locks and stores its results together, and the rows of each fit go to a thread in one call.
//
// A call for the whole batch is no faster. Its data would outlive the young generation, and each full garbage
// collection in a thread also discards much of its optimised code.
import { InputError } from '../../common/input-error.js';
import { sum } from '../../math/vectors.js';
import type { MemoCalculator } from '../memo-calculator.js';
import type { Outcome } from '../outcome.js';
import { isBootstrapped } from '../recipes/forecast.js';
import { revisionsOf } from '../recipes/series.js';
import { fitKey } from '../results/model.js';
import type { RowFigures, RowRecipes } from '../runs/comparison-row.js';
import { ComputationError } from '../threads.js';
import type { ComputedRows } from './compute-rows.js';
import { withMemoChannel } from './memo-channel.js';
import { type ForecastRow, toPortable } from './portable-recipes.js';

/** A country's sexes and their total. A larger group's fit serves many calls, and would be copied to each. */
const LARGEST_GROUP = 3;

export interface BatchOutcomes {
  /** A row that is not here is left to be computed one result at a time. */
  outcomes: Map<RowRecipes, Outcome<RowFigures>>;
  /** The threads' own time. */
  milliseconds: number;
}

/** The functional models and bootstraps compute for so long that round trips count for little. */
const suitsBatch = (row: RowRecipes): row is ForecastRow =>
  row.forecast !== null &&
  row.forecast.model.members.length <= LARGEST_GROUP &&
  !row.forecast.model.method.smoothsByYear &&
  !isBootstrapped(row.forecast);

/** Null where some row hung the thread or took it down, or its data are gone. One at a time, only that row fails. */
async function callThread(
  { datasets, threads }: MemoCalculator,
  given: ForecastRow[],
  request: { years: number[]; isFitted: boolean; memoChannel: string },
): Promise<ComputedRows | null> {
  const { rows, copyOf } = toPortable(given);
  const revisions = given.flatMap(({ series, forecast }) =>
    [series, ...forecast.model.members].flatMap(revisionsOf),
  );
  try {
    const data = await Promise.all(
      revisions.map(async (each) => [copyOf(each), await datasets.data(each)] as const),
    );
    return await threads.run('computeRows', { ...request, rows, data: new Map(data) });
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return null;
    throw error;
  }
}

/** Computes those of the rows whose fit nobody else is working on. */
export async function runBatch(
  calculator: MemoCalculator,
  years: number[],
  wanted: RowRecipes[],
): Promise<BatchOutcomes> {
  const { memo } = calculator;
  const byFit = new Map<string, ForecastRow[]>();
  for (const row of wanted.filter(suitsBatch)) {
    const key = fitKey(row.forecast.model);
    byFit.set(key, [...(byFit.get(key) ?? []), row]);
  }
  const claim = await memo.claim([...byFit.keys()]);
  try {
    const calls = [...byFit].filter(([key]) => claim.keys.has(key));
    const stored = await memo.storedAmong([...claim.keys]);
    const results = await withMemoChannel(
      (keys) => memo.read(keys),
      async (memoChannel) => {
        const running = calls.map(([key, rows]) =>
          callThread(calculator, rows, { years, isFitted: stored.has(key), memoChannel }),
        );
        // After one call has failed, the others still need the channel.
        await Promise.allSettled(running);
        return Promise.all(running);
      },
    );
    await memo.write(results.flatMap((result) => result?.computed ?? []));
    const outcomes = calls.flatMap(
      ([, rows], call) => results[call]?.outcomes.map((outcome, i) => [rows[i], outcome] as const) ?? [],
    );
    return {
      outcomes: new Map(outcomes),
      milliseconds: sum(results.map((result) => result?.milliseconds ?? 0)),
    };
  } finally {
    await claim.release();
  }
}
