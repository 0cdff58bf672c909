// Booth, Maindonald and Smith (2002): fit to the years in which k is most nearly a straight line. For each
// first year, with T years and A ages, the model is fitted and two mean Poisson deviances are taken:
//
//   baseDeviance    the model's own, over (T − 2)(A − 1)
//   linearDeviance  with k replaced by a line through its mean, whose slope is its drift, over (T − 2)A
//
// The first year with the smallest ratio of the second to the first is chosen.
import { exponentiate } from '../../../math/exponential.js';
import { mean, type Vector, vector, zeros } from '../../../math/vectors.js';
import type { Series } from '../../series/series.js';
import { FEWEST_YEARS, type PeriodCandidate, periodLength } from '../fit.js';
import { type LogRates, logRatesOf, withoutFirstYears } from '../log-rates.js';
import { type Decomposition, logRatesAt } from './decompose.js';

/** The Poisson deviance of the observed deaths, with `index` in place of the model's first k. */
export function devianceWith(
  { series, positions, logRates, observed }: LogRates,
  model: Decomposition,
  index: Vector,
): number {
  let deviance = 0;
  const [fitted, rates] = zeros(2, series.ages.length);
  positions.forEach((t, i) => {
    const [own, exposures] = [observed[i], series.exposures?.[t] ?? []];
    // A zero's term is its expected deaths alone, so any finite log serves there.
    const logs = own === series.rates[t] ? logRates[i] : own.map((rate) => Math.log(rate || 1));
    rates.set(logRatesAt(model, i, index[i], fitted));
    exponentiate(rates);
    let half = 0;
    for (let x = 0; x < exposures.length; x++) {
      if (exposures[x] > 0) half += exposures[x] * (own[x] * (logs[x] - fitted[x] - 1) + rates[x]);
    }
    deviance += 2 * half;
  });
  return Math.max(0, deviance);
}

function candidate(period: LogRates, model: Decomposition): PeriodCandidate {
  const { positions, series } = period;
  const [index] = model.indexes;
  const [years, ages] = [positions.length, series.ages.length];
  const slope = (index[years - 1] - index[0]) / positions[years - 1];
  const [level, middle] = [mean(index), mean(positions)];
  const line = vector(years, (i) => level + slope * (positions[i] - middle));
  const baseDeviance = devianceWith(period, model, index) / ((years - 2) * Math.max(1, ages - 1));
  const linearDeviance = devianceWith(period, model, line) / ((years - 2) * ages);
  const ratio = linearDeviance / Math.max(baseDeviance, 1e-12);
  return { firstYear: series.years[0], baseDeviance, linearDeviance, ratio };
}

/** Tries each first year that leaves more than `minPeriod` years. A period of five years counts as five. */
export function searchPeriods(
  series: Series,
  minPeriod: number,
  fit: (period: LogRates) => Decomposition,
): PeriodCandidate[] {
  const whole = logRatesOf(series, series.years[0]);
  const shortest = Math.max(FEWEST_YEARS, Math.floor(minPeriod / periodLength(whole.positions)));
  return whole.positions.slice(0, -shortest).map((_, i) => {
    const period = withoutFirstYears(whole, i);
    return candidate(period, fit(period));
  });
}
