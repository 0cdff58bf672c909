import { range } from '../../math/vectors.js';
import { type ComparisonPlan, specOfPlan } from './comparison-plan.js';
import { type ComparisonRow, computeRow, rowRecipes } from './comparison-row.js';
import { failureOf } from './failure.js';
import { CHUNK_MS, type JobContext, type RunHandler } from './handler.js';

/** Rows that are computed together share their round trips to Postgres. */
const LARGEST_BATCH = 32;

async function rowAt(
  plan: ComparisonPlan,
  position: number,
  context: JobContext,
  onFault: () => void,
): Promise<ComparisonRow> {
  const { calculator, catalog, limits } = context;
  try {
    return {
      position,
      ...(await computeRow(calculator, plan.years, rowRecipes(plan, position, catalog, limits))),
    };
  } catch (error) {
    const { message, isFault } = failureOf(error, context);
    if (isFault) onFault();
    return { position, failure: message, values: [], lastObserved: null, bounds: {}, warnings: [] };
  }
}

/** Parts hold their rows in the order in which they finished. */
export const COMPARISON: RunHandler<ComparisonPlan, ComparisonRow[], 'COMPARISON'> = {
  kind: 'COMPARISON',
  async perform(plan, { from, segment }, context) {
    const deadline = performance.now() + CHUNK_MS;
    const part: ComparisonRow[] = [];
    let hasFaults = false;
    // A forecast may take seconds, so its batches start small and grow while there is time.
    let size = plan.model ? 2 : LARGEST_BATCH;
    do {
      const positions = range(from + part.length, Math.min(segment.end, from + part.length + size) - 1);
      part.push(
        ...(await Promise.all(positions.map((at) => rowAt(plan, at, context, () => (hasFaults = true))))),
      );
      size = Math.min(2 * size, LARGEST_BATCH);
    } while (from + part.length < segment.end && performance.now() < deadline);
    return { part, to: from + part.length, hasFaults };
  },
  merge: (merged, part) => [...merged, ...part],
  upgrade: specOfPlan,
};
