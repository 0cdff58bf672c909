// The BFGS quasi-Newton method, with finite-difference gradients and a backtracking line search (Nocedal and Wright
// 2006, chapters 3 and 6). Each iteration searches along −H·gradient, and then updates H:
//
//   H ← (I − s·yᵀ/sᵀy)·H·(I − y·sᵀ/sᵀy) + s·sᵀ/sᵀy
//
// H is `inverseHessian`, s the `step`, and y the `gradientChange` over it.
import { addScaled, dot, type Vector, vector, zeros } from '../vectors.js';

/** May give Infinity or NaN outside its domain. It must not keep `point`, which is reused. */
export type Objective = (point: Float64Array) => number;

export interface Minimum {
  point: Float64Array;
  value: number;
  iterations: number;
  converged: boolean;
}

export interface MinimiseOptions {
  /** Stops once the objective is expected to fall by less than this. */
  tolerance?: number;
  maxIterations?: number;
  /** Short steps keep the search from leaping over the nearest minimum. */
  longestStep?: number;
}

const DIFFERENCE_STEP = 1e-7;
const ARMIJO_CONSTANT = 1e-4;

/** Forward differences, or backward ones at the edge of the domain. */
function gradientAt(objective: Objective, point: Float64Array, value: number): Float64Array {
  return vector(point.length, (i) => {
    const here = point[i];
    const step = DIFFERENCE_STEP * Math.max(1, Math.abs(here));
    point[i] = here + step;
    let slope = (objective(point) - value) / step;
    point[i] = here - step;
    if (!Number.isFinite(slope)) slope = (value - objective(point)) / step;
    point[i] = here;
    return Number.isFinite(slope) ? slope : 0;
  });
}

/** Backtracks by quadratic interpolation until Armijo's condition holds. Null if it never does. */
function lineSearch(
  objective: Objective,
  from: Pick<Minimum, 'point' | 'value'>,
  direction: Float64Array,
  slope: number,
  longestStep: number,
): Pick<Minimum, 'point' | 'value'> | null {
  const point = new Float64Array(direction.length);
  const length = Math.sqrt(dot(direction, direction));
  for (let stepSize = Math.min(1, longestStep / length); stepSize * length > DIFFERENCE_STEP / 100;) {
    point.set(from.point);
    addScaled(point, stepSize, direction);
    const value = objective(point);
    const change = value - from.value;
    if (Number.isFinite(value) && change <= ARMIJO_CONSTANT * stepSize * slope) return { point, value };
    const parabolaMinimum = (-slope * stepSize) / (2 * (change - slope * stepSize));
    stepSize *= parabolaMinimum > 0.1 ? Math.min(parabolaMinimum, 0.5) : 0.1;
  }
  return null;
}

/** Where sᵀy is not positive the update is undefined, so H is doubled to lengthen the next step. */
function updateInverseHessian(
  inverseHessian: Float64Array[],
  step: Float64Array,
  gradientChange: Float64Array,
): void {
  const curvature = dot(step, gradientChange);
  if (!(curvature > 0)) {
    inverseHessian.forEach((row) => addScaled(row, 1, row));
    return;
  }
  const mapped = vector(step.length, (i) => dot(inverseHessian[i], gradientChange));
  const stretch = 1 + dot(gradientChange, mapped) / curvature;
  inverseHessian.forEach((row, i) => {
    addScaled(row, (stretch * step[i] - mapped[i]) / curvature, step);
    addScaled(row, -step[i] / curvature, mapped);
  });
}

/**
 * A local minimum of a smooth function of a few variables, by BFGS with numerical gradients. Scale the
 * variables and the objective so that a change of 1 is a large one.
 */
export function minimise(
  objective: Objective,
  start: Vector,
  { tolerance = 1e-10, maxIterations = 200, longestStep = 1 }: MinimiseOptions = {},
): Minimum {
  const first = Float64Array.from(start);
  let best: Pick<Minimum, 'point' | 'value'> = { point: first, value: objective(first) };
  if (!Number.isFinite(best.value)) return { ...best, iterations: 0, converged: false };

  const inverseHessian = zeros(first.length, first.length);
  inverseHessian.forEach((row, i) => (row[i] = 1));
  let gradient = gradientAt(objective, best.point, best.value);

  for (let iterations = 0; iterations < maxIterations; iterations++) {
    const direction = vector(first.length, (i) => -dot(inverseHessian[i], gradient));
    const slope = dot(direction, gradient);
    if (-slope < tolerance) return { ...best, iterations, converged: true };
    const next = lineSearch(objective, best, direction, slope, longestStep);
    // Close to a minimum, the gradient's own error is what stops the descent.
    if (!next) return { ...best, iterations, converged: -slope < Math.sqrt(tolerance) };

    const nextGradient = gradientAt(objective, next.point, next.value);
    const step = vector(first.length, (i) => next.point[i] - best.point[i]);
    const gradientChange = vector(first.length, (i) => nextGradient[i] - gradient[i]);
    updateInverseHessian(inverseHessian, step, gradientChange);
    best = next;
    gradient = nextGradient;
  }
  return { ...best, iterations: maxIterations, converged: false };
}
