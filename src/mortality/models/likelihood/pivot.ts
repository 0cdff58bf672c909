// CBD_M8's pivot by profile likelihood: with the pivot given, the model is linear and its fit is quick.
import { minimiseBetween } from '../../../math/optimise/minimise-between.js';
import { clamp, mean, range } from '../../../math/vectors.js';
import { bestOf, type Maximum, maximise, type Problem } from './maximise.js';
import type { Structure } from './structure.js';

const GRID_STEPS = 12;
const ANGLE_TOLERANCE = 1e-4;
/** The same limit as on a `pivotAge` that the user gives. So far out, the cohort pattern is all but flat. */
const FARTHEST_PIVOT = 1000;

export interface PivotMaximum extends Maximum {
  pivotAge: number;
}

/**
 * The fit changes quickly while the pivot is near the ages, and slowly far from them. So it is sought as an
 * angle: pivot = mean age + half the span of ages · tan(angle). With `near`, only around that pivot.
 */
export function maximiseOverPivot(
  structureAt: (pivotAge: number) => Structure,
  problem: Problem,
  near?: number,
): PivotMaximum {
  const { x } = problem.cells;
  const [centre, halfSpan] = [mean(x), (x[x.length - 1] - x[0]) / 2];
  const angleOf = (pivotAge: number): number => Math.atan((pivotAge - centre) / halfSpan);
  const [lowest, highest] = [angleOf(-FARTHEST_PIVOT), angleOf(FARTHEST_PIVOT)];
  const spacing = (highest - lowest) / GRID_STEPS;
  const trials: PivotMaximum[] = [];

  function devianceAt(angle: number): number {
    const pivotAge = clamp(centre + halfSpan * Math.tan(angle), -FARTHEST_PIVOT, FARTHEST_PIVOT);
    const maximum = maximise(structureAt(pivotAge), problem);
    trials.push({ ...maximum, pivotAge });
    return maximum.deviance;
  }

  const grid =
    near === undefined ? range(0, GRID_STEPS).map((step) => lowest + step * spacing) : [angleOf(near)];
  const deviances = grid.map(devianceAt);
  // Each local minimum on the grid is refined: there is often one on either side of the ages, and they can be
  // narrow.
  grid.forEach((angle, i) => {
    if (deviances[i - 1] < deviances[i] || deviances[i + 1] <= deviances[i]) return;
    minimiseBetween(
      devianceAt,
      Math.max(lowest, angle - spacing),
      Math.min(highest, angle + spacing),
      ANGLE_TOLERANCE,
    );
  });
  return bestOf(trials);
}
