import { clamp, range } from '../../math/vectors.js';
import { runBatch } from '../batches/run-batch.js';
import { resultOf } from '../threads.js';
import { type ComparisonPlan, specOfPlan } from './comparison-plan.js';
import { type ComparisonRow, computeRow, type RowRecipes, rowRecipes } from './comparison-row.js';
import { failureOf } from './failure.js';
import { CHUNK_MS, type JobContext, type RunHandler } from './handler.js';

/** Rows that are computed together share their round trips to Postgres. Sizes are even, to keep the sexes together. */
const BATCH_ROWS = { fewest: 2, most: 32 };
/** The thread time that a batch of forecasts is sized for, and after which it is cut short. */
const BATCH_MS = { usual: 200, longest: 500 };

/** A forecast may take seconds, so a run's batches start small, and then follow the time that the last one took. */
const batchSizes = new WeakMap<ComparisonPlan, number>();

function nextSize(rows: number, milliseconds: number): number {
  const fitting = (rows * BATCH_MS.usual) / Math.max(1, milliseconds);
  return clamp(2 * Math.floor(fitting / 2), BATCH_ROWS.fewest, BATCH_ROWS.most);
}

async function rowsAt(
  plan: ComparisonPlan,
  positions: number[],
  context: JobContext,
  onFault: () => void,
): Promise<ComparisonRow[]> {
  const { calculator, catalog, limits } = context;
  const failed = (position: number, error: unknown): ComparisonRow => {
    const { message, isFault } = failureOf(error, context);
    if (isFault) onFault();
    return { position, failure: message, values: [], lastObserved: null, bounds: {}, warnings: [] };
  };
  const refused: ComparisonRow[] = [];
  const wanted = new Map<RowRecipes, number>();
  for (const position of positions) {
    try {
      wanted.set(rowRecipes(plan, position, catalog, limits), position);
    } catch (error) {
      refused.push(failed(position, error));
    }
  }

  const began = performance.now();
  const batch = await runBatch(calculator, plan.years, [...wanted.keys()], BATCH_MS.longest);
  const rows = await Promise.all(
    [...wanted].map(async ([recipes, position]): Promise<ComparisonRow> => {
      const outcome = batch.outcomes.get(recipes);
      try {
        const figures = outcome
          ? resultOf(outcome, 'A row')
          : await computeRow(calculator, plan.years, recipes);
        return { position, ...figures };
      } catch (error) {
        return failed(position, error);
      }
    }),
  );
  // A batch's own time leaves out its wait for the thread.
  if (batch.outcomes.size > 0) batchSizes.set(plan, nextSize(batch.outcomes.size, batch.milliseconds));
  else if (wanted.size > 0) batchSizes.set(plan, nextSize(wanted.size, performance.now() - began));
  return [...refused, ...rows];
}

/** Parts hold their rows in the order in which they finished. */
export const COMPARISON: RunHandler<ComparisonPlan, ComparisonRow[], 'COMPARISON'> = {
  kind: 'COMPARISON',
  async perform(plan, { from, segment }, context) {
    const deadline = performance.now() + CHUNK_MS;
    const part: ComparisonRow[] = [];
    let hasFaults = false;
    do {
      const size = plan.model ? (batchSizes.get(plan) ?? BATCH_ROWS.fewest) : BATCH_ROWS.most;
      const positions = range(from + part.length, Math.min(segment.end, from + part.length + size) - 1);
      part.push(...(await rowsAt(plan, positions, context, () => (hasFaults = true))));
    } while (from + part.length < segment.end && performance.now() < deadline);
    return { part, to: from + part.length, hasFaults };
  },
  merge: (merged, part) => [...merged, ...part],
  upgrade: specOfPlan,
};
