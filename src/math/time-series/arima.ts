// ARIMA(p, d, q), by exact Gaussian maximum likelihood (Box and Jenkins 1970):
//
//   φ(B)·(1 − B)^d·(y(t) − trend(t)) = θ(B)·e(t),   φ(B) = 1 − Σ ar(i)·Bⁱ,   θ(B) = 1 + Σ ma(j)·Bʲ
//
// B is the backshift operator, e the innovations, and the trend a mean or a drift. Given `ar` and `ma`, the trend
// and the variance of e follow by regression (regression.ts), so the optimiser searches p + q values only.
import { minimise } from '../optimise/minimise.js';
import { standardErrors } from '../optimise/standard-errors.js';
import { clamp, type Vector } from '../vectors.js';
import { type Arma, ArmaFilter, conditionalFilter } from './arma-filter.js';
import { fromPartials, toPartials } from './autoregression.js';
import { fractionalDifferences, wholeDifferences } from './differences.js';
import { chain, type Filter } from './filter.js';
import type { FilteredSeries } from './filtered-projection.js';
import type { Coefficient, ProcessSummary } from './process.js';
import { type Criteria, criteriaOf, designOf, type History, Regression, type Trend } from './regression.js';

export interface Order {
  p: number;
  /** A whole number, or below ½ for long memory. */
  d: number;
  q: number;
  /** The mean where d is below 1, and the drift where it is 1. */
  constant: boolean;
}

export interface Arima extends Order, Arma, Criteria {
  kind: 'ARIMA';
  history: History;
  converged: boolean;
}

export const coefficientCount = ({ p, d, q, constant }: Order): number =>
  p + q + Number(constant) + Number(!Number.isInteger(d));

export function arimaName({ p, d, q, constant }: Order): string {
  if (!Number.isInteger(d)) return `ARFIMA(${p},d,${q})`;
  const order = `ARIMA(${p},${d},${q})`;
  if (d === 0) return `${order} with ${constant ? 'non-zero' : 'zero'} mean`;
  return constant ? `${order} with drift` : order;
}

const trendsOf = ({ d, constant }: Order): Trend[] => (constant ? [d < 1 ? () => 1 : (t) => t] : []);

const differencesOf = (d: number, length: number): Filter =>
  Number.isInteger(d) ? wholeDifferences(d) : fractionalDifferences(d, length);

/** The regression under any coefficients of one order. Differencing is repeated only when d changes. */
export function arimaRegression(history: History, order: Order): (arma: Arma, d?: number) => Regression {
  const { length } = history.values;
  const original = designOf(history, trendsOf(order));
  const differenced = original.map((column) => column.slice());
  const regression = new Regression(history, differenced);
  const armaFilter = new ArmaFilter(order, Math.floor(order.d), length);
  let applied = NaN;
  let logDeterminant = 0;

  return (arma, d = order.d) => {
    if (d !== applied) {
      const differences = differencesOf((applied = d), length);
      differenced.forEach((column, i) => column.set(original[i]));
      differenced.forEach(differences.whiten);
      logDeterminant = differences.logDeterminant(length);
    }
    return regression.solve(armaFilter.set(arma), logDeterminant);
  };
}

/**
 * The optimiser moves partial autocorrelations on an unbounded scale, so every trial is stationary and
 * invertible. The likelihood can peak with an MA root on the unit circle, which a sine reaches and tanh not.
 */
export function armaAt(point: Vector, { p, q }: Order): Arma {
  const [arPartials, maPartials]: number[][] = [[], []];
  for (let i = 0; i < p; i++) arPartials.push(Math.tanh(clamp(point[i], -9, 9)));
  for (let i = p; i < p + q; i++) maPartials.push(-Math.sin(point[i]));
  return { ar: fromPartials(arPartials), ma: fromPartials(maPartials).map((value) => -value) };
}

/** The inverse of `armaAt`. */
export const pointOf = ({ ar, ma }: Arma): number[] => [
  ...toPartials(ar).map(Math.atanh),
  ...toPartials(ma.map((value) => -value)).map((partial) => -Math.asin(partial)),
];

/** The optimiser's settings, for a log-likelihood that is divided by the number of values. */
export const SEARCH = { tolerance: 1e-9, longestStep: 0.25 };

/** Least squares on the innovations, taking those before the first p differences as zero. Zeros if there are gaps. */
function conditionalEstimates(history: History, order: Order): Vector {
  const { length } = history.values;
  const zero = new Float64Array(order.p + order.q);
  if (history.known < length) return zero;
  const design = designOf(history, trendsOf(order));
  design.forEach(differencesOf(order.d, length).whiten);
  const regression = new Regression(history, design);
  const start = Math.floor(order.d) + order.p;
  const { point } = minimise(
    (trial) => Math.log(regression.solve(conditionalFilter(armaAt(trial, order), start)).residualSquares) / 2,
    zero,
    { ...SEARCH, tolerance: 1e-6, maxIterations: 40 },
  );
  // The likelihood is flat at the edge of either scale, and a start there would never leave it.
  return Array.from(point, (value, i) =>
    i < order.p ? clamp(value, -2, 2) : clamp(Math.asin(Math.sin(value)), -1.4, 1.4),
  );
}

/**
 * Starts from the conditional least-squares estimates, as R's `arima` does, and finds the nearest maximum.
 */
export function fitArima(history: History, order: Order): Arima {
  const regress = arimaRegression(history, order);
  const { point, converged } = minimise(
    (trial) => regress(armaAt(trial, order)).negativeLogLikelihood() / history.known,
    conditionalEstimates(history, order),
    SEARCH,
  );
  const arma = armaAt(point, order);
  const criteria = criteriaOf(regress(arma), coefficientCount(order));
  return { kind: 'ARIMA', ...order, ...arma, ...criteria, history, converged };
}

/** The estimates with their standard errors: d if `withD`, then ar, ma and the constant. */
export function arimaCoefficients(fit: Arima, withD = false): Coefficient[] {
  const { p, q, constant } = fit;
  const regress = arimaRegression(fit.history, fit);
  const { gaps, coefficients, squares } = regress(fit);
  const size = coefficients[gaps];
  // The constant moves in steps of its own rough error, whatever the scale of the series.
  const unit = Math.sqrt((fit.innovationVariance * fit.history.known) / squares[gaps]);

  const errors = standardErrors(
    (point) => {
      const values = Array.from(point);
      const regression = regress(
        { ar: values.slice(0, p), ma: values.slice(p, p + q) },
        withD ? values.pop() : fit.d,
      );
      const offset = constant ? size + unit * values[p + q] - coefficients[gaps] : 0;
      return regression.negativeLogLikelihood(offset * offset * squares[gaps]);
    },
    [...fit.ar, ...fit.ma, ...(constant ? [0] : []), ...(withD ? [fit.d] : [])],
  );
  const listed = (name: string, value: number, position: number, scale = 1): Coefficient => ({
    name,
    value,
    standardError: errors && errors[position] * scale,
  });
  return [
    ...(withD ? [listed('d', fit.d, p + q + Number(constant))] : []),
    ...fit.ar.map((value, i) => listed(`ar${i + 1}`, value, i)),
    ...fit.ma.map((value, i) => listed(`ma${i + 1}`, value, p + i)),
    ...(constant ? [listed(fit.d < 1 ? 'mean' : 'drift', size, p + q, unit)] : []),
  ];
}

export function summariseArima(fit: Arima, coefficients = arimaCoefficients(fit)): ProcessSummary {
  const { innovationVariance, aic, bic } = fit;
  return { process: arimaName(fit), coefficients, innovationVariance, aic, bic };
}

export const filteredArima = (fit: Arima): FilteredSeries => ({
  history: fit.history,
  trends: trendsOf(fit),
  filterFor: (length) =>
    chain(differencesOf(fit.d, length), new ArmaFilter(fit, Math.floor(fit.d), length).set(fit)),
  innovationVariance: fit.innovationVariance,
});
