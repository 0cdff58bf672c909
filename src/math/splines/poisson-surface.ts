// Two-dimensional P-splines for counts on a grid (Currie, Durbán and Eilers 2004):
//
//   y ~ Poisson(μ),   ln μ = ln E + B·θ,   minimise  deviance + θᵀ·P·θ
//
// y is `events`, E `exposures`, μ `expected`, θ `coefficients` and P `penalty`; B is the tensor-product basis. Each
// step of iteratively reweighted least squares solves (BᵀWB + P)·θ = BᵀW·z, with W = diag(μ) and W·z in `working`.
// P's two weights minimise BIC = deviance + ln(cells)·trace((BᵀWB + P)⁻¹·BᵀWB), by a pattern search.
import { addScaled, sum, transposed, zeros } from '../vectors.js';
import {
  addBands,
  type Band,
  bandCholesky,
  bandOfInverse,
  bandSolve,
  quadraticForm,
  traceOfProduct,
} from './banded.js';
import {
  type Penalties,
  type Tensor,
  tensorPenalty,
  tensorRow,
  tensorSquares,
  tensorTotals,
} from './tensor.js';

/** By row and column. A cell with no weight holds 0 in both. */
export interface Counts {
  events: Float64Array[];
  exposures: Float64Array[];
}

interface Surface {
  coefficients: Float64Array;
  deviance: number;
  expected: Float64Array[];
  /** Each cell's working response times its weight. */
  working: Float64Array[];
}

export interface SurfaceFit extends Pick<Surface, 'coefficients' | 'deviance' | 'expected'> {
  iterations: number;
  converged: boolean;
}

export interface SmoothSurface extends SurfaceFit {
  penalties: Penalties;
  /** The trace of the hat matrix. */
  dimension: number;
  cells: number;
  bic: number;
}

const MAX_ITERATIONS = 50;
/** The penalties' powers of ten. */
const [MIN_POWER, START_POWER, MAX_POWER] = [-4, 2, 8];
const POWER_STEPS = [2, 1, 0.5];

function evaluator(tensor: Tensor, { events, exposures }: Counts): (coefficients: Float64Array) => Surface {
  const saturated = sum(
    events.map((row, i) =>
      sum(row.map((count, j) => count && count * (Math.log(count / exposures[i][j]) - 1))),
    ),
  );
  return (coefficients) => {
    const working = events.map((_, i) => tensorRow(tensor, coefficients, i));
    const expected = zeros(events.length, events[0].length);
    let likelihood = 0;
    for (let i = 0; i < events.length; i++) {
      const [counts, exposed, means, line] = [events[i], exposures[i], expected[i], working[i]];
      for (let j = 0; j < line.length; j++) {
        const mean = (means[j] = exposed[j] > 0 ? exposed[j] * Math.exp(line[j]) : 0);
        likelihood += counts[j] * line[j] - mean;
        line[j] = counts[j] + mean * (line[j] - 1);
      }
    }
    return { coefficients, deviance: Math.max(0, 2 * (saturated - likelihood)), expected, working };
  };
}

/** Least squares on the observed log rates, which is near enough for Newton's method to take over. */
function startingCoefficients(tensor: Tensor, { events, exposures }: Counts, penalty: Band): Float64Array {
  const weights = events.map((row, i) => row.map((count, j) => (exposures[i][j] > 0 ? count + 0.1 : 0)));
  const working = weights.map((row, i) =>
    row.map((weight, j) => weight && weight * Math.log(weight / exposures[i][j])),
  );
  const system = addBands(tensorSquares(tensor, weights), 1, penalty);
  return bandSolve(bandCholesky(system), tensorTotals(tensor, working));
}

/** Maximises the penalised Poisson likelihood by Newton steps, halved where they overshoot. */
export function fitSurface(tensor: Tensor, counts: Counts, penalty: Band, start?: Float64Array): SurfaceFit {
  const evaluate = evaluator(tensor, counts);
  const loss = ({ deviance, coefficients }: Surface): number =>
    deviance + quadraticForm(penalty, coefficients);
  let surface = evaluate(start ?? startingCoefficients(tensor, counts, penalty));
  for (let iterations = 1; ; iterations++) {
    const system = addBands(tensorSquares(tensor, surface.expected), 1, penalty);
    const step = bandSolve(bandCholesky(system), tensorTotals(tensor, surface.working));
    addScaled(step, -1, surface.coefficients);
    const converged = quadraticForm(system, step) < 1e-3;
    const before = loss(surface);
    for (let share = 1; share > 1e-6; share /= 2) {
      const next = evaluate(surface.coefficients.map((value, i) => value + share * step[i]));
      if (!converged && !(loss(next) <= before)) continue;
      surface = next;
      break;
    }
    const { coefficients, deviance, expected } = surface;
    if (converged || iterations === MAX_ITERATIONS)
      return { coefficients, deviance, expected, iterations, converged };
  }
}

function searchPenalties(tensor: Tensor, counts: Counts, given?: Penalties): SmoothSurface {
  const evaluate = evaluator(tensor, counts);
  const cells = sum(counts.exposures.map((row) => row.filter((exposure) => exposure > 0).length));
  const bicOf = (deviance: number, dimension: number): number => deviance + Math.log(cells) * dimension;

  function fitWith(penalties: Penalties, start?: Float64Array): SmoothSurface {
    const penalty = tensorPenalty(tensor, penalties);
    const fit = fitSurface(tensor, counts, penalty, start);
    const squares = tensorSquares(tensor, fit.expected);
    const dimension = traceOfProduct(bandOfInverse(bandCholesky(addBands(squares, 1, penalty))), squares);
    return { ...fit, penalties, dimension, cells, bic: bicOf(fit.deviance, dimension) };
  }

  /** Scores penalties by one Newton step from a nearby fit, whose weights they would hardly change. */
  function scorerNear(coefficients: Float64Array): (penalties: Penalties) => number {
    const { expected, working } = evaluate(coefficients);
    const [squares, totals] = [tensorSquares(tensor, expected), tensorTotals(tensor, working)];
    return (penalties) => {
      const lower = bandCholesky(addBands(squares, 1, tensorPenalty(tensor, penalties)));
      return bicOf(
        evaluate(bandSolve(lower, totals)).deviance,
        traceOfProduct(bandOfInverse(lower), squares),
      );
    };
  }

  if (given) return fitWith(given);
  const penaltiesAt = ([rows, columns]: number[]): Penalties => ({
    rows: 10 ** rows,
    columns: 10 ** columns,
  });
  const directions = [tensor.rows, tensor.columns].flatMap(({ size }, axis) =>
    size > 2 ? [1, -1].map((sign) => (axis === 0 ? [sign, 0] : [0, sign])) : [],
  );
  let powers = [START_POWER, START_POWER];
  let best = fitWith(penaltiesAt(powers));
  const tried = new Set([powers.join()]);
  for (const step of POWER_STEPS) {
    const score = scorerNear(best.coefficients);
    const from = powers;
    let least = best.bic;
    for (let turn = 0, failures = 0; failures < directions.length;) {
      const next = powers.map((power, axis) => power + step * directions[turn % directions.length][axis]);
      const isNew =
        !tried.has(next.join()) && next.every((power) => power >= MIN_POWER && power <= MAX_POWER);
      tried.add(next.join());
      const bic = isNew ? score(penaltiesAt(next)) : Infinity;
      if (bic < least) [powers, least, failures] = [next, bic, 0];
      else [turn, failures] = [turn + 1, failures + 1];
    }
    if (powers !== from) best = fitWith(penaltiesAt(powers), best.coefficients);
  }
  return best;
}

const swapped = <Value>({ rows, columns }: Record<keyof Tensor, Value>) => ({ rows: columns, columns: rows });

/** Fits with the penalties that give the least BIC, to half a power of ten, unless they are `given`. */
export function smoothSurface(tensor: Tensor, counts: Counts, given?: Penalties): SmoothSurface {
  const { rows, columns } = tensor;
  if (columns.size <= rows.size) return searchPenalties(tensor, counts, given);
  // The work grows with the square of the columns' size, so the smaller basis takes their place.
  const transposedCounts = { events: transposed(counts.events), exposures: transposed(counts.exposures) };
  const fit = searchPenalties(swapped(tensor), transposedCounts, given && swapped(given));
  return {
    ...fit,
    penalties: swapped(fit.penalties),
    expected: transposed(fit.expected),
    coefficients: fit.coefficients.map(
      (_, i) => fit.coefficients[(i % columns.size) * rows.size + Math.floor(i / columns.size)],
    ),
  };
}
