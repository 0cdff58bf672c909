// A penalised regression spline for one curve, which may be constrained to rise (Wood 1994):
//
//   minimise  Σ w·(y − f(x))² + λ·∫ f″(x)² dx,   f = B·c
//
// y is `heights`, w `weights`, and ∫f″² = cᵀ·`roughness`·c. λ minimises the generalised cross-validation score, Σ
// w·(y − f)² / (n − trace of the hat matrix)², of the unconstrained fit.
import { solveQP } from 'quadprog';
import { range, sum, type Vector, vector } from '../vectors.js';
import {
  type SplineBasis,
  basisTotals,
  bSplines,
  knotsAround,
  splineValues,
  weightedSquares,
} from './b-spline.js';
import {
  addBands,
  type Band,
  bandCholesky,
  bandEntry,
  bandOfInverse,
  bandSolve,
  emptyBand,
  traceOfProduct,
} from './banded.js';

/** Cubic splines at fixed points, ready to smooth any number of curves. */
export interface Smoother {
  basis: SplineBasis;
  /** cᵀ·roughness·c is the integral of the squared second derivative. */
  roughness: Band;
}

/**
 * The powers of ten tried for λ, relative to the data's total weight: from nearly a straight line to nearly no
 * penalty.
 */
const PENALTY_POWERS = range(-4, 7).reverse();

export function cubicSmoother(points: Vector, breaks: Vector): Smoother {
  const knots = knotsAround(breaks, 3);
  const basis = bSplines(points, knots, 3);
  let roughness = emptyBand(basis.size, 3);
  for (let span = 0; span + 1 < breaks.length; span++) {
    const width = breaks[span + 1] - breaks[span];
    // Both rules are exact: second differences for a cubic, and two-point Gauss quadrature for a quadratic.
    for (const node of [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)]) {
      const near = [-0.1, 0, 0.1].map((offset) => breaks[span] + (node + offset) * width);
      const { values } = bSplines(near, knots, 3);
      const curvature = vector(
        4,
        (k) => (values[k] - 2 * values[4 + k] + values[8 + k]) / (0.1 * width) ** 2,
      );
      const point = { ...basis, first: Int32Array.of(span), values: curvature };
      roughness = addBands(roughness, 1, weightedSquares(point, [width / 2]));
    }
  }
  return { basis, roughness };
}

/**
 * A spline rises wherever its coefficients do, so the constrained fit is a quadratic programme. Null if it
 * fails.
 */
function risingCoefficients(system: Band, totals: Float64Array, firstRising: number): Float64Array | null {
  const oneBased = <Item>(length: number, itemAt: (i: number) => Item): Item[] =>
    range(0, length).map((i) => itemAt(Math.max(0, i - 1)));
  const { size } = system;
  const steps = size - 1 - firstRising;
  const scale = bandEntry(system, size - 1, size - 1);
  const { solution, message } = solveQP(
    oneBased(size, (i) => oneBased(size, (j) => bandEntry(system, i, j) / scale)),
    oneBased(size, (i) => totals[i] / scale),
    oneBased(size, (i) =>
      oneBased(steps, (k) => Number(i === firstRising + k + 1) - Number(i === firstRising + k)),
    ),
    oneBased(steps, () => 0),
  );
  return solution && !message ? Float64Array.from(solution.slice(1)) : null;
}

/**
 * The fitted curve, which does not fall from the point `risingFrom` on. At least two weights must be positive,
 * and every height finite.
 */
export function smoothCurve(
  { basis, roughness }: Smoother,
  heights: Float64Array,
  weights: Float64Array,
  risingFrom: number = heights.length,
): Float64Array {
  const squares = weightedSquares(basis, weights);
  const totals = basisTotals(
    basis,
    vector(heights.length, (i) => heights[i] * weights[i]),
  );
  const count = weights.filter((weight) => weight > 0).length;
  const unit = sum(weights) / sum(vector(basis.size, (i) => bandEntry(roughness, i, i)));

  const fitAt = (power: number) => {
    const system = addBands(squares, unit * 10 ** power, roughness);
    const lower = bandCholesky(system);
    const curve = splineValues(basis, bandSolve(lower, totals));
    const residualDegrees = count - traceOfProduct(bandOfInverse(lower), squares);
    let residualSquares = 0;
    for (let i = 0; i < curve.length; i++) residualSquares += weights[i] * (heights[i] - curve[i]) ** 2;
    return {
      power,
      system,
      curve,
      score: residualDegrees > 0.5 ? residualSquares / residualDegrees ** 2 : Infinity,
    };
  };
  const bestOf = (fits: ReturnType<typeof fitAt>[]) =>
    fits.reduce((best, fit) => (fit.score < best.score ? fit : best));

  let best = bestOf(PENALTY_POWERS.map(fitAt));
  for (const step of [1 / 2, 1 / 4, 1 / 8])
    best = bestOf([best, fitAt(best.power + step), fitAt(best.power - step)]);

  const falls = best.curve.some((value, i) => i > risingFrom && value < best.curve[i - 1]);
  if (!falls) return best.curve;
  const coefficients = risingCoefficients(best.system, totals, basis.first[risingFrom]);
  const curve = coefficients ? splineValues(basis, coefficients) : best.curve;
  // Rounding can leave a flat stretch falling in its last digits.
  for (let i = risingFrom + 1; i < curve.length; i++) curve[i] = Math.max(curve[i], curve[i - 1]);
  return curve;
}
