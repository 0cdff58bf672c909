// The decomposition weighs every age alike. These choose each year's k again, to fit what matters more.
import { exponentiate } from '../../../math/exponential.js';
import { nearestRoot } from '../../../math/roots.js';
import { dot, zeros } from '../../../math/vectors.js';
import { expectancyReader } from '../../life-table/columns.js';
import type { LogRates } from '../log-rates.js';
import type { Adjustment } from '../options.js';

/** Gives the k of the i-th year learned from, where ln m = `base` + b·k. Where none meets the target, the closest. */
export type IndexAdjuster = (i: number, base: Float64Array, start: number) => ReturnType<typeof nearestRoot>;

export function indexAdjuster(
  { series, positions, observed }: LogRates,
  response: Float64Array,
  adjustment: Adjustment,
): IndexAdjuster {
  const [rates, weights] = zeros(2, response.length);
  const expectancy = expectancyReader(series);
  const scale = 0.1 / Math.max(...response.map(Math.abs));

  /** A figure of a schedule of rates, which the fitted rates must share with the observed ones. */
  function target(t: number): (rates: Float64Array) => number {
    if (adjustment === 'LIFE_EXPECTANCY') return expectancy;
    // The Poisson likelihood of deaths by age is highest where the deaths, weighted by b, add up.
    const exposures = series.exposures?.[t] ?? [];
    const isByAge = adjustment === 'DEATHS_BY_AGE';
    for (let x = 0; x < weights.length; x++) weights[x] = (exposures[x] || 0) * (isByAge ? response[x] : 1);
    return (schedule) => dot(weights, schedule);
  }

  return (i, base, start) => {
    const figure = target(positions[i]);
    const goal = figure(adjustment === 'LIFE_EXPECTANCY' ? series.rates[positions[i]] : observed[i]);
    const gap = (k: number): number => {
      for (let x = 0; x < rates.length; x++) rates[x] = base[x] + response[x] * k;
      exponentiate(rates);
      return figure(rates) - goal;
    };
    return nearestRoot(gap, start, scale);
  };
}
