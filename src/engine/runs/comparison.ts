import { clamp, range } from '../../math/vectors.js';
import { runBatch } from '../batches/run-batch.js';
import { resultOf } from '../threads.js';
import { type ComparisonPlan, specOfPlan } from './comparison-plan.js';
import { rowRecipes } from './comparison-recipes.js';
import { type ComparisonRow, computeRow, type RowFigures, type RowRecipes } from './comparison-row.js';
import { failureOf } from './failure.js';
import { CHUNK_MS, type JobContext, type RunHandler } from './handler.js';

/** Rows that are computed together share their round trips to Postgres. */
const BATCH_ROWS = { fewest: 2, most: 32 };
/** The time that a batch of forecasts is sized for. */
const BATCH_MS = 250;

/** A forecast may take seconds, so a run's batches start small, and then follow the time that the last one took. */
const batchSizes = new WeakMap<ComparisonPlan, number>();

/** Rows that failed at once say little about the next, so a batch grows no more than fourfold. */
const nextSize = (rows: number, milliseconds: number, size: number): number =>
  clamp(Math.floor((rows * BATCH_MS) / milliseconds), BATCH_ROWS.fewest, Math.min(4 * size, BATCH_ROWS.most));

async function rowsAt(
  plan: ComparisonPlan,
  positions: number[],
  context: JobContext,
  onFault: () => void,
): Promise<{ rows: ComparisonRow[]; milliseconds: number }> {
  const { calculator, catalog, limits } = context;
  const resolved = await Promise.allSettled(
    positions.map(async (at) => rowRecipes(plan, at, catalog, limits)),
  );
  const wanted = resolved.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  const batch = await runBatch(calculator, plan.years, wanted);

  async function figuresOf(recipes: PromiseSettledResult<RowRecipes>): Promise<RowFigures> {
    try {
      if (recipes.status === 'rejected') throw recipes.reason;
      const outcome = batch.outcomes.get(recipes.value);
      return outcome ? resultOf(outcome, 'A row') : await computeRow(calculator, plan.years, recipes.value);
    } catch (error) {
      const { message, isFault } = failureOf(error, context);
      if (isFault) onFault();
      return { failure: message, values: [], lastObserved: null, bounds: {}, warnings: [] };
    }
  }
  const began = performance.now();
  const rows = await Promise.all(
    resolved.map(async (each, i) => ({ position: positions[i], ...(await figuresOf(each)) })),
  );
  return { rows, milliseconds: batch.milliseconds + performance.now() - began };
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
      const { rows, milliseconds } = await rowsAt(plan, positions, context, () => (hasFaults = true));
      part.push(...rows);
      batchSizes.set(plan, nextSize(rows.length, milliseconds, size));
    } while (from + part.length < segment.end && performance.now() < deadline);
    return { part, to: from + part.length, hasFaults };
  },
  merge: (merged, part) => [...merged, ...part],
  upgrade: specOfPlan,
};
