// The penalised composite link model (Rizzi, Gampe and Eilers 2015), which splits grouped counts into unit cells:
//
//   y(i) ~ Poisson(μ(i)),   μ(i) = Σ γ(j) over the cells j of group i,   γ(j) = offset(j)·exp(η(j))
//
// η = B·β is a cubic spline, with a penalty of λ on the squared second differences of β. λ is chosen by BIC. In the
// code y is `count`, μ `expected`, γ `cells`, β `coefficients` and λ `smoothing`.
import { cholesky, choleskySolve } from '../cholesky.js';
import { poissonDeviance } from '../special.js';
import { addScaled, dot, range, sum, vector, zeros } from '../vectors.js';
import { bSplines, knotsAround, splineValues } from './b-spline.js';

/** The count in the cells from `start` up to `end`. */
export interface GroupCount {
  start: number;
  end: number;
  count: number;
}

const CELLS_PER_KNOT = 3;
/** From the smoothest down, so that each fit starts from the one before. */
const SMOOTHINGS = [1e5, 1e4, 1e3, 100, 10, 1];
const MOST_STEPS = 60;
/** The most that one step may change a coefficient, which keeps the first steps from overshooting. */
const LONGEST_STEP = 2;

function secondDifferencePenalty(size: number): Float64Array[] {
  const penalty = zeros(size, size);
  const weights = [1, -2, 1];
  for (let first = 0; first + 2 < size; first++) {
    weights.forEach((left, i) =>
      weights.forEach((right, j) => (penalty[first + i][first + j] += left * right)),
    );
  }
  return penalty;
}

/**
 * Gives exp(η) for each cell. The groups need not cover every cell, and must hold some count and some offset.
 */
export function fitCompositeLink(groups: GroupCount[], offsets: Float64Array): Float64Array {
  const breaks = range(0, Math.ceil(offsets.length / CELLS_PER_KNOT)).map((i) => i * CELLS_PER_KNOT);
  const basis = bSplines([...offsets.keys()], knotsAround(breaks, 3), 3);
  const penalty = secondDifferencePenalty(basis.size);
  const totalOffset = sum(groups.map(({ start, end }) => sum(offsets.subarray(start, end))));
  const level = Math.log(sum(groups.map(({ count }) => count)) / totalOffset);
  const coefficients = new Float64Array(basis.size).fill(level);

  /** μ of each group, with its gradient in β. */
  function linearise(): { expected: number; gradient: Float64Array }[] {
    const logs = splineValues(basis, coefficients);
    return groups.map(({ start, end }) => {
      const gradient = new Float64Array(basis.size);
      let expected = Number.MIN_VALUE;
      for (let j = start; j < end; j++) {
        const cell = offsets[j] * Math.exp(logs[j]);
        expected += cell;
        for (let k = 0; k < 4; k++) gradient[basis.first[j] + k] += cell * basis.values[4 * j + k];
      }
      return { expected, gradient };
    });
  }

  /** Fisher scoring. Gives the BIC at the coefficients that it leaves. */
  function converge(smoothing: number): number {
    for (let steps = 1; ; steps++) {
      const rows = linearise();
      const information = penalty.map((row) => row.map((value) => smoothing * value));
      const score = vector(basis.size, (i) => -dot(information[i], coefficients));
      rows.forEach(({ expected, gradient }, g) => {
        addScaled(
          score,
          1,
          gradient.map((slope) => (slope / expected) * (groups[g].count - expected)),
        );
        gradient.forEach((slope, i) => slope !== 0 && addScaled(information[i], slope / expected, gradient));
      });
      const lower = cholesky(information);
      const step = choleskySolve(lower, score);
      const longest = Math.max(...step.map(Math.abs));
      addScaled(coefficients, Math.min(1, LONGEST_STEP / longest), step);
      if (longest > 1e-4 && steps < MOST_STEPS) continue;
      const deviance = sum(rows.map(({ expected }, g) => poissonDeviance(groups[g].count, expected)));
      const dimension = sum(
        rows.map(({ expected, gradient }) => dot(gradient, choleskySolve(lower, gradient)) / expected),
      );
      return deviance + Math.log(groups.length) * dimension;
    }
  }

  let best = { bic: Infinity, coefficients: coefficients.slice() };
  for (const smoothing of SMOOTHINGS) {
    const bic = converge(smoothing);
    if (bic < best.bic) best = { bic, coefficients: coefficients.slice() };
  }
  return splineValues(basis, best.coefficients).map(Math.exp);
}
