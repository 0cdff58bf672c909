// The filter (1 − B)^d, where B is the backshift operator, for whole d and for fractional d (Hosking 1981).
import { logGamma } from '../special.js';
import { sum } from '../vectors.js';
import type { Filter } from './filter.js';

/** (1 − B)^d for a whole number d. */
export const wholeDifferences = (d: number): Filter => ({
  start: d,
  whiten(values) {
    for (let round = 1; round <= d; round++) {
      for (let t = values.length - 1; t >= round; t--) values[t] -= values[t - 1];
    }
  },
  colour(innovations, from) {
    for (let round = d; round >= 1; round--) {
      for (let t = Math.max(from, round); t < innovations.length; t++) innovations[t] += innovations[t - 1];
    }
  },
  logDeterminant: () => 0,
});

/**
 * The exact one-step errors of fractional noise, for |d| < ½. Its partial autocorrelations are d/(t − d), so
 * the best predictor weighs the value j steps back by −π(j)·w(t − j)/w(t), where π are the coefficients of
 * (1 − B)^d and w(t) = Γ(t + 1 − d)/t!. In the code π is `binomial` and w `weight`.
 */
export function fractionalDifferences(d: number, length: number): Filter {
  const [binomial, weight, deviation, weighted] = [1, 1, 1, 0].map((x) => new Float64Array(length).fill(x));
  deviation[0] = Math.exp(logGamma(1 - 2 * d) / 2 - logGamma(1 - d));
  for (let t = 1; t < length; t++) {
    binomial[t] = (binomial[t - 1] * (t - 1 - d)) / t;
    weight[t] = (weight[t - 1] * (t - d)) / t;
    deviation[t] = deviation[t - 1] * Math.sqrt(1 - (d / (t - d)) ** 2);
  }
  const predict = (t: number, from: number): number => {
    let total = 0;
    for (let s = from; s < t; s++) total -= binomial[t - s] * weighted[s];
    return total / weight[t];
  };
  return {
    start: 0,
    whiten(values) {
      for (let t = 0; t < values.length; t++) {
        weighted[t] = weight[t] * values[t];
        values[t] = (values[t] - predict(t, 0)) / deviation[t];
      }
    },
    colour(innovations, from) {
      for (let t = from; t < innovations.length; t++) {
        innovations[t] = innovations[t] * deviation[t] + predict(t, from);
        weighted[t] = weight[t] * innovations[t];
      }
    },
    logDeterminant: (count) => 2 * sum(deviation.subarray(0, count).map(Math.log)),
  };
}
