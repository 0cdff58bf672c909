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
  /** For each year, the log rates without the first term. */
  bases: Surface;
  /** The years in which no k met the adjustment's target. */
  unmetYears: number[];
  /** Those in which the adjustment moved some rate by more than a factor of e. */
  strainedYears: number[];
}

export function decompose(period: LogRates, count: number, adjust: Adjustment): Decomposition {
  const { series, positions, logRates } = period;
  const ageProfile = columnMeans(logRates);
  const components = leadingComponents(centredOn(ageProfile, logRates), count);
  const sizes = components.map(({ pattern }) => unitSumDivisor(pattern));
  const responses = components.map(({ pattern }, j) => pattern.map((value) => value / sizes[j]));
  const indexes: Float64Array[] = components.map(({ scores }, j) => scores.map((value) => value * sizes[j]));

  const bases = positions.map((_, i) => {
    const base = count === 1 ? ageProfile : ageProfile.slice();
    for (let j = 1; j < count; j++) addScaled(base, indexes[j][i], responses[j]);
    return base;
  });
  const unmetYears: number[] = [];
  const strainedYears: number[] = [];
  if (adjust !== 'NONE') {
    const adjusted = indexAdjuster(period, responses[0], adjust);
    const steepest = Math.max(...responses[0].map(Math.abs));
    const [index] = indexes;
    positions.forEach((t, i) => {
      // Where b changes sign, two values of k can meet the target. This start keeps the years on one branch.
      const start = (index[Math.max(0, i - 1)] + index[i]) / 2;
      const { x: k, isRoot } = adjusted(i, bases[i], start);
      if (!isRoot) unmetYears.push(series.years[t]);
      if (steepest * Math.abs(k - index[i]) > 1) strainedYears.push(series.years[t]);
      index[i] = k;
    });
  }
  const varianceExplained = components.map(({ share }) => share);
  return { ageProfile, responses, indexes, varianceExplained, bases, unmetYears, strainedYears };
}

/** The fitted log rates of the i-th year learned from, with `k` as its first index. */
export function logRatesAt(
  { bases, responses }: Decomposition,
  i: number,
  k: number,
  into: Float64Array = new Float64Array(bases[i].length),
): Float64Array {
  into.set(bases[i]);
  addScaled(into, k, responses[0]);
  return into;
}
