// First-order processes: AR(1) by least squares, and its special case, the random walk without drift.
//
//   y(t) = intercept + slope·y(t − 1) + e(t)
//
// The forecast's variance h steps ahead is σ²·Σ slope²ⁱ + (`interceptError`·Σ slopeⁱ)², over i < h.
import { dot, mean, range, vector } from '../vectors.js';
import type { Randomness, ProcessProjection, ProcessSummary } from './process.js';
import { historyOf } from './regression.js';

export interface FirstOrder {
  kind: 'FIRST_ORDER';
  intercept: number;
  slope: number;
  innovationVariance: number;
  /** The intercept's standard error, taking the slope as known. */
  interceptError: number;
  /** The last known value. `lag` counts the missing values after it. */
  last: number;
  lag: number;
}

export interface FirstOrderFit {
  state: FirstOrder;
  summary: ProcessSummary;
}

function endOf(series: Float64Array): Pick<FirstOrder, 'kind' | 'last' | 'lag'> {
  const { values, lag } = historyOf(series);
  return { kind: 'FIRST_ORDER', last: values[values.length - 1], lag };
}

/** AR(1) by least squares on the pairs of neighbouring values. Null where those do not determine it. */
export function leastSquaresAutoregression(series: Float64Array): FirstOrderFit | null {
  const times = range(1, series.length - 1).filter((t) => !Number.isNaN(series[t - 1] + series[t]));
  const pairs = times.length;
  const [before, after] = [1, 0].map((back) => vector(pairs, (i) => series[times[i] - back]));
  const centre = mean(before);
  const centred = before.map((value) => value - centre);
  const squares = dot(centred, centred);
  if (pairs < 3 || !(squares > 0)) return null;

  const slope = dot(centred, after) / squares;
  const intercept = mean(after) - slope * centre;
  const innovations = after.map((value, i) => value - intercept - slope * before[i]);
  const innovationVariance = dot(innovations, innovations) / (pairs - 2);
  const level = intercept / (1 - slope);
  const levelVariance =
    (innovationVariance * (1 / pairs + (level - centre) ** 2 / squares)) / (1 - slope) ** 2;
  const coefficients = [
    { name: 'ar1', value: slope, standardError: Math.sqrt(innovationVariance / squares) },
    { name: 'mean', value: level, standardError: Math.sqrt(levelVariance) },
  ];
  const interceptError = Math.sqrt(innovationVariance / pairs);
  return {
    state: { ...endOf(series), intercept, slope, innovationVariance, interceptError },
    summary: { process: 'AR(1) by least squares', coefficients, innovationVariance, aic: null, bic: null },
  };
}

/** A difference over a gap of g steps has g times the variance. */
export function walkWithoutDrift(series: Float64Array): FirstOrderFit {
  const known = range(0, series.length - 1).filter((t) => !Number.isNaN(series[t]));
  const squares = known.slice(1).map((t, i) => (series[t] - series[known[i]]) ** 2 / (t - known[i]));
  const innovationVariance = mean(squares) || 0;
  return {
    state: { ...endOf(series), intercept: 0, slope: 1, innovationVariance, interceptError: 0 },
    summary: { process: 'Random walk', coefficients: [], innovationVariance, aic: null, bic: null },
  };
}

export function projectFirstOrder(
  state: FirstOrder,
  steps: number,
  randomness: Randomness,
): ProcessProjection {
  const { intercept, slope, last, lag } = state;
  const innovationDeviation = randomness.innovation ? Math.sqrt(state.innovationVariance) : 0;
  const interceptError = randomness.drift ? state.interceptError : 0;
  const recursion = (start: number, factor: number, added: number): Float64Array =>
    vector(lag + steps, () => (start = factor * start + added)).slice(lag);
  const fromInnovations = recursion(0, slope * slope, innovationDeviation * innovationDeviation);
  const fromIntercept = recursion(0, slope, interceptError);
  return {
    mean: [recursion(last, slope, intercept)],
    covariance: Array.from(fromInnovations, (variance, step) => [
      Float64Array.of(variance + fromIntercept[step] ** 2),
    ]),
    draw(random, into) {
      const drawnIntercept = intercept + interceptError * random.normal();
      for (let step = -lag, value = last; step < steps; step++) {
        value = drawnIntercept + slope * value + innovationDeviation * random.normal();
        if (step >= 0) into[0][step] = value;
      }
    },
  };
}
