// ARFIMA(p, d, q), a stationary process with long memory (Hosking 1981), by exact maximum likelihood:
//
//   φ(B)·(1 − B)^d·(y(t) − mean) = θ(B)·e(t),   0 < d < ½
//
// B is the backshift operator, and φ and θ are as in arima.ts.
import { minimise } from '../optimise/minimise.js';
import {
  type Arima,
  arimaCoefficients,
  arimaRegression,
  armaAt,
  coefficientCount,
  pointOf,
  SEARCH,
  summariseArima,
} from './arima.js';
import type { Arma } from './arma-filter.js';
import { hasSafeRoots, searchArima } from './auto-arima.js';
import type { ProcessSummary } from './process.js';
import { criteriaOf, type History } from './regression.js';

const MAX_ORDER = 2;
/** How near d may come to 0 and to ½. */
const D_MARGIN = 1e-4;
const D_MIDPOINT = 0.25;
const D_HALF_RANGE = D_MIDPOINT - D_MARGIN;

/** Estimates d together with an ARMA part, from `start` and the middle of d's range. */
function fitFractional(history: History, start: Arma): Arima {
  const order = { p: start.ar.length, d: D_MIDPOINT, q: start.ma.length, constant: true };
  const regress = arimaRegression(history, order);
  const dAt = (point: Float64Array): number => D_MIDPOINT + D_HALF_RANGE * Math.sin(point[point.length - 1]);
  const { point, converged } = minimise(
    (trial) => regress(armaAt(trial, order), dAt(trial)).negativeLogLikelihood() / history.known,
    [...pointOf(start), 0],
    SEARCH,
  );
  const [arma, d] = [armaAt(point, order), dAt(point)];
  const criteria = criteriaOf(regress(arma, d), coefficientCount(order));
  return { kind: 'ARIMA', ...order, ...arma, ...criteria, d, history, converged };
}

/**
 * A first d comes from ARFIMA(2,d,0); the stepwise search picks p and q at that d; then all are estimated
 * together. Pure fractional noise competes too, as the AR terms of the first step can hide its memory.
 */
export function fitArfima(history: History): Arima {
  const { d } = fitFractional(history, { ar: [0, 0], ma: [] });
  const chosen = searchArima(history, d, MAX_ORDER);
  return [fitFractional(history, chosen), fitFractional(history, { ar: [], ma: [] })]
    .filter(hasSafeRoots)
    .reduce((best, fit) => (fit.aicc < best.aicc ? fit : best), chosen);
}

/** At an end of its range d has no standard error, and the others' are for d held there. */
export function summariseArfima(fit: Arima): ProcessSummary {
  if (Math.abs(fit.d - D_MIDPOINT) < D_HALF_RANGE - 10 * D_MARGIN)
    return summariseArima(fit, arimaCoefficients(fit, true));
  return summariseArima(fit, [{ name: 'd', value: fit.d, standardError: null }, ...arimaCoefficients(fit)]);
}
