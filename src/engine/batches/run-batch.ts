// A forecast row of a comparison is some eight small computations. Sent to a thread one by one, each with its own
// lock and its own write, they cost the main thread and Postgres as much as they cost to compute. So a batch of rows
// goes to a thread in one call, and its results into the memo in one statement.
import { InputError } from '../../common/input-error.js';
import type { MemoCalculator } from '../memo-calculator.js';
import { revisionsOf } from '../recipes/series.js';
import { fitKey } from '../results/model.js';
import type { RowRecipes } from '../runs/comparison-row.js';
import { ComputationError } from '../threads.js';
import type { BatchResult, RowOutcome } from './compute-batch.js';
import { withMemoChannel } from './memo-channel.js';
import { type ForecastRow, toPortable } from './portable-recipes.js';

/** A country's sexes and their total. A larger group's fit serves many batches, and would be copied to each. */
const LARGEST_GROUP = 3;

export interface BatchOutcomes {
  /** One for each row. Null where it is left to be computed one result at a time. */
  outcomes: (RowOutcome | null)[];
  /** The thread's time. Null where no row went to it. */
  milliseconds: number | null;
}

const suitsBatch = (row: RowRecipes | null): row is ForecastRow =>
  (row?.forecast?.model.members.length ?? Infinity) <= LARGEST_GROUP;

async function callThread(
  { datasets, memo, threads }: MemoCalculator,
  years: number[],
  given: ForecastRow[],
  milliseconds: number,
): Promise<BatchResult> {
  const { rows, copyOf } = toPortable(given);
  const revisions = new Set(
    given.flatMap(({ series, forecast }) => [series, ...forecast.model.members].flatMap(revisionsOf)),
  );
  const data = new Map(
    await Promise.all([...revisions].map(async (each) => [copyOf(each), await datasets.data(each)] as const)),
  );
  return withMemoChannel(
    (keys) => memo.read(keys),
    (memoChannel) => threads.run('computeBatch', { years, rows, data, memoChannel, milliseconds }),
  );
}

/** Computes those of the rows whose fit nobody else is working on. No computation begins after `milliseconds`. */
export async function runBatch(
  calculator: MemoCalculator,
  years: number[],
  wanted: (RowRecipes | null)[],
  milliseconds: number,
): Promise<BatchOutcomes> {
  const { memo } = calculator;
  const none = { outcomes: wanted.map(() => null), milliseconds: null };
  const suited = wanted.filter(suitsBatch);
  const claim = await memo.claim(suited.map(({ forecast }) => fitKey(forecast.model)));
  try {
    const rows = suited.filter(({ forecast }) => claim.keys.has(fitKey(forecast.model)));
    if (rows.length === 0) return none;
    const result = await callThread(calculator, years, rows, milliseconds);
    await memo.write(result.computed);
    const byRow = new Map<RowRecipes | null, RowOutcome>(rows.map((row, i) => [row, result.outcomes[i]]));
    return { outcomes: wanted.map((row) => byRow.get(row) ?? null), milliseconds: result.milliseconds };
  } catch (error) {
    // Some row hung the thread or took it down, or its data are gone. One at a time, only that row fails.
    if (error instanceof InputError || error instanceof ComputationError) return none;
    throw error;
  } finally {
    await claim.release();
  }
}
