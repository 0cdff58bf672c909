// Standard errors of maximum-likelihood estimates: √diag(H⁻¹), where H is the Hessian of the negative
// log-likelihood.
import { cholesky, choleskySolve, isPositiveDefinite } from '../cholesky.js';
import { type Vector, vector, zeros } from '../vectors.js';
import type { Objective } from './minimise.js';

/** The lower triangle of second derivatives, by central differences. */
function hessian(objective: Objective, point: Vector, step: number): Float64Array[] {
  const moved = Float64Array.from(point);
  const centre = objective(moved);
  const secondDifference = (i: number, j: number): number => {
    let total = -2 * centre;
    for (const offset of [step, -step]) {
      moved[i] = point[i] + offset;
      moved[j] = point[j] + offset;
      total += objective(moved);
    }
    moved.set(point);
    return total / (step * step);
  };
  const lower = zeros(point.length, point.length);
  for (let i = 0; i < point.length; i++) {
    lower[i][i] = secondDifference(i, i);
    for (let j = 0; j < i; j++) lower[i][j] = (secondDifference(i, j) - lower[i][i] - lower[j][j]) / 2;
  }
  return lower;
}

/** Null if H is not positive definite, so that the estimates are not at a strict maximum. */
export function standardErrors(
  negativeLogLikelihood: Objective,
  estimates: Vector,
  step = 1e-4,
): Float64Array | null {
  const factor = cholesky(hessian(negativeLogLikelihood, estimates, step));
  if (!isPositiveDefinite(factor) || !factor.every((row) => row.every(Number.isFinite))) return null;
  return vector(factor.length, (i) => {
    const unit = vector(factor.length, (j) => Number(i === j));
    return Math.sqrt(choleskySolve(factor, unit)[i]);
  });
}
