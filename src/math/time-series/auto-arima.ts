// Chooses p, q and the constant of an ARIMA model by AICc, with the stepwise search of Hyndman and Khandakar
// (2008).
import { type Arima, arimaCoefficients, fitArima } from './arima.js';
import { rootsBeyond } from './autoregression.js';
import type { History } from './regression.js';

/** Roots nearer the unit circle than this make a model numerically unsafe. */
const SMALLEST_ROOT = 1.01;
const MAX_ORDER = 5;

/** The changes to p and q, in the order in which they are tried. */
const MOVES = [
  [-1, 0],
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, -1],
  [-1, 1],
  [1, -1],
  [1, 1],
];

export const hasSafeRoots = ({ ar, ma }: Arima): boolean =>
  [ar, ma.map((value) => -value)].every((polynomial) => rootsBeyond(polynomial, SMALLEST_ROOT));

const isAdmissible = (fit: Arima): boolean =>
  hasSafeRoots(fit) && arimaCoefficients(fit).every(({ standardError }) => standardError !== null);

/**
 * For a given d: takes the best of five starting models, then moves to the first neighbour with a lower AICc,
 * until there is none.
 */
export function searchArima(history: History, d: number, maxOrder = MAX_ORDER): Arima {
  const limit = Math.min(maxOrder, Math.floor(history.known / 3));
  const mayHaveConstant = d < 2;
  // A fractional d describes deviations from a mean, so ARFIMA always keeps it.
  const mayDropConstant = mayHaveConstant && Number.isInteger(d);
  let constant = mayHaveConstant;
  let best = fitArima(history, { p: 0, d, q: 0, constant });
  const tried = new Set([`0,0,${constant}`]);

  function improves(p: number, q: number, withConstant: boolean): boolean {
    const key = `${p},${q},${withConstant}`;
    if (Math.min(p, q) < 0 || Math.max(p, q) > limit || tried.has(key)) return false;
    tried.add(key);
    const fit = fitArima(history, { p, d, q, constant: withConstant });
    if (!(fit.aicc < best.aicc && isAdmissible(fit))) return false;
    best = fit;
    return true;
  }

  improves(1, 0, constant);
  improves(0, 1, constant);
  improves(2, 2, constant);
  if (mayDropConstant) improves(0, 0, false);
  for (;;) {
    if (MOVES.some(([moreP, moreQ]) => improves(best.p + moreP, best.q + moreQ, constant))) continue;
    if (!mayDropConstant || !improves(best.p, best.q, !constant)) return best;
    constant = !constant;
  }
}
