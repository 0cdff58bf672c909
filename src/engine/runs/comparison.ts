import { clamp, range } from '../../math/vectors.js';
import { runBatch } from '../batches/run-batch.js';
import { resultOf } from '../threads.js';
import { type ComparisonPlan, specOfPlan } from './comparison-plan.js';
import { type ComparisonRow, computeRow, type RowRecipes, rowRecipes } from './comparison-row.js';
import { failureOf } from './failure.js';
import { CHUNK_MS, type JobContext, type RunHandler } from './handler.js';

/** Rows that are computed together share their round trips to Postgres. */
const BATCH_ROWS = { fewest: 2, most: 32 };
/** The time that a batch of forecasts is sized for, and the thread's time after which it is cut short. */
const BATCH_MS = { usual: 250, longest: 350 };

/** A forecast may take seconds, so a run's batches start small, and then follow the time that the last one took. */
const batchSizes = new WeakMap<ComparisonPlan, number>();

const nextSize = (rows: number, milliseconds: number): number =>
  clamp(Math.floor((rows * BATCH_MS.usual) / milliseconds), BATCH_ROWS.fewest, BATCH_ROWS.most);

/** Null where they cannot be resolved. Computing the row then meets the error again, and records it. */
function tryRecipes(resolve: () => RowRecipes): RowRecipes | null {
  try {
    return resolve();
  } catch {
    return null;
  }
}

/** The rows at the first of `positions`: all, unless time runs out. */
async function rowsAt(
  plan: ComparisonPlan,
  positions: number[],
  context: JobContext,
  onFault: () => void,
): Promise<ComparisonRow[]> {
  const { calculator, catalog, limits } = context;
  const began = performance.now();
  const recipesAt = (position: number): RowRecipes => rowRecipes(plan, position, catalog, limits);
  const recipes = positions.map((position) => tryRecipes(() => recipesAt(position)));
  const { outcomes, milliseconds } = await runBatch(calculator, plan.years, recipes, BATCH_MS.longest);
  const late = outcomes.indexOf('LATE');
  const taken = late < 0 ? positions : positions.slice(0, Math.max(late, BATCH_ROWS.fewest));

  const rows = await Promise.all(
    taken.map(async (position, i): Promise<ComparisonRow> => {
      const outcome = outcomes[i];
      try {
        if (outcome && outcome !== 'LATE') return { position, ...resultOf(outcome, 'A row') };
        return { position, ...(await computeRow(calculator, plan.years, recipes[i] ?? recipesAt(position))) };
      } catch (error) {
        const { message, isFault } = failureOf(error, context);
        if (isFault) onFault();
        return { position, failure: message, values: [], lastObserved: null, bounds: {}, warnings: [] };
      }
    }),
  );
  // The thread's own time leaves out the wait for it.
  if (recipes.some(Boolean))
    batchSizes.set(plan, nextSize(rows.length, milliseconds ?? performance.now() - began));
  return rows;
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
