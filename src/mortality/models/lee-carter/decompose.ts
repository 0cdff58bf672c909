// a(x) is the mean of ln m over the years. Each b(x) and k(t) is a singular pair of ln m − a, scaled so that
// Σb = 1.
import { leadingComponents } from '../../../math/svd.js';
import { addScaled, centredOn, columnMeans, unitSumDivisor } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import type { LogRates } from '../log-rates.js';
import type { Adjustment } from '../options.js';
import { indexAdjuster } from './adjust.js';

/** ln m = a(x) + Σ b(x)·k(t), over the years that are learned from. */
export interface Decomposition {
  ageProfile: Float64Array;
  responses: Float64Array[];
  indexes: Float64Array[];
  varianceExplained: number[];
  /** For each year, a(x) plus every term but the first, which is the only one that is adjusted. */
  fixedParts: Surface;
  /** The years in which no k met the adjustment's target. */
  unmetYears: number[];
  /** Those in which the adjustment moved some rate by more than a factor of e. */
  farMovedYears: number[];
}

export function decompose(period: LogRates, count: number, adjust: Adjustment): Decomposition {
  const { series, positions, logRates } = period;
  const ageProfile = columnMeans(logRates);
  const components = leadingComponents(centredOn(ageProfile, logRates), count);
  const divisors = components.map(({ pattern }) => unitSumDivisor(pattern));
  const responses = components.map(({ pattern }, j) => pattern.map((value) => value / divisors[j]));
  const indexes: Float64Array[] = components.map(({ scores }, j) =>
    scores.map((value) => value * divisors[j]),
  );

  const fixedParts = positions.map((_, i) => {
    const fixedPart = count === 1 ? ageProfile : ageProfile.slice();
    for (let j = 1; j < count; j++) addScaled(fixedPart, indexes[j][i], responses[j]);
    return fixedPart;
  });
  const unmetYears: number[] = [];
  const farMovedYears: number[] = [];
  if (adjust !== 'NONE') {
    const adjusted = indexAdjuster(period, responses[0], adjust);
    const steepest = Math.max(...responses[0].map(Math.abs));
    const [index] = indexes;
    positions.forEach((t, i) => {
      // Where b changes sign, two values of k can meet the target. This start keeps the years on one branch.
      const start = (index[Math.max(0, i - 1)] + index[i]) / 2;
      const { x: k, isRoot } = adjusted(i, fixedParts[i], start);
      if (!isRoot) unmetYears.push(series.years[t]);
      if (steepest * Math.abs(k - index[i]) > 1) farMovedYears.push(series.years[t]);
      index[i] = k;
    });
  }
  const varianceExplained = components.map(({ share }) => share);
  return { ageProfile, responses, indexes, varianceExplained, fixedParts, unmetYears, farMovedYears };
}

/** The fitted log rates of the i-th year learned from, with `k` as its first index. */
export function logRatesAt(
  { fixedParts, responses }: Decomposition,
  i: number,
  k: number,
  into: Float64Array = new Float64Array(fixedParts[i].length),
): Float64Array {
  into.set(fixedParts[i]);
  addScaled(into, k, responses[0]);
  return into;
}
