// The decomposition weighs every age alike, though most deaths are at old ages. So each year's k is estimated
// again, with a and b fixed, to make one figure of the fitted rates m̂ equal to that of the observed rates m:
//
//   TOTAL_DEATHS     Σ E·m̂ = Σ E·m          Lee and Carter (1992)
//   LIFE_EXPECTANCY  e(m̂) = e(m)            Lee and Miller (2001)
//   DEATHS_BY_AGE    Σ b·E·m̂ = Σ b·E·m      Booth, Maindonald and Smith (2002): the maximum of the Poisson likelihood
import { exponentiate } from '../../../math/exponential.js';
import { nearestRoot } from '../../../math/roots.js';
import { dot, zeros } from '../../../math/vectors.js';
import { expectancyReader } from '../../life-table/columns.js';
import type { LogRates } from '../log-rates.js';
import type { Adjustment } from '../options.js';

/**
 * Gives the k of the i-th year learned from, where ln m = `fixedPart` + b·k. Where none matches, the closest.
 */
export type IndexAdjuster = (
  i: number,
  fixedPart: Float64Array,
  start: number,
) => ReturnType<typeof nearestRoot>;

export function indexAdjuster(
  { series, positions, observed }: LogRates,
  response: Float64Array,
  adjustment: Adjustment,
): IndexAdjuster {
  const [rates, weights] = zeros(2, response.length);
  const expectancy = expectancyReader(series);
  const scale = 0.1 / Math.max(...response.map(Math.abs));

  /** The figure to match in the year at position `t`, as a function of the rates. */
  function figureIn(t: number): (rates: Float64Array) => number {
    if (adjustment === 'LIFE_EXPECTANCY') return expectancy;
    const exposures = series.exposures?.[t] ?? [];
    const isByAge = adjustment === 'DEATHS_BY_AGE';
    for (let x = 0; x < weights.length; x++) weights[x] = (exposures[x] || 0) * (isByAge ? response[x] : 1);
    return (schedule) => dot(weights, schedule);
  }

  return (i, fixedPart, start) => {
    const figure = figureIn(positions[i]);
    const goal = figure(adjustment === 'LIFE_EXPECTANCY' ? series.rates[positions[i]] : observed[i]);
    const gap = (k: number): number => {
      for (let x = 0; x < rates.length; x++) rates[x] = fixedPart[x] + response[x] * k;
      exponentiate(rates);
      return figure(rates) - goal;
    };
    return nearestRoot(gap, start, scale);
  };
}
