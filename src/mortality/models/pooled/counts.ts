// Deaths and exposures for the pooled methods, which work on counts so that zeros need no filling.
import { clamp, zeros } from '../../../math/vectors.js';
import { personYears } from '../../laws/laws.js';
import { includedPositions, type Series } from '../../series/series.js';

const YEARS_OF_SCATTER = 20;
/** Births a year. Rates that were smoothed before they were imported show no scatter at all. */
const COHORT_SIZES = { least: 10, most: 1e7 };

/** A cell with no rate has neither deaths nor exposure. */
export interface Counts {
  deaths: Float64Array;
  exposures: Float64Array;
}

/**
 * The births a year of the stationary population whose rates would scatter as these do. Given a cell's deaths in
 * two years, their split is binomial: z = (m₂ − m₁)/(m₂ + m₁) has the variance 1/(size·L·(m₁ + m₂)), where L is the
 * life table's person-years. Real change is smooth over age, so each z is compared with that of the next age.
 */
function impliedCohortSize(series: Series): number {
  const rows = includedPositions(series)
    .slice(-YEARS_OF_SCATTER)
    .map((t) => series.rates[t]);
  let [scatter, cells] = [0, 0];
  for (let i = 1; i < rows.length; i++) {
    const [before, after] = [rows[i - 1], rows[i]];
    const lived = personYears(series.ages, after);
    const change = (x: number): number => (after[x] - before[x]) / (after[x] + before[x]);
    const variance = (x: number): number => 1 / (lived[x] * (after[x] + before[x]));
    for (let x = 1; x < lived.length; x++) {
      const square = (change(x) - change(x - 1)) ** 2 / (variance(x) + variance(x - 1));
      if (!Number.isFinite(square)) continue;
      scatter += square;
      cells++;
    }
  }
  return clamp(scatter > 0 ? cells / scatter : Infinity, COHORT_SIZES.least, COHORT_SIZES.most);
}

/** Gives the counts of the year at a position. With rates alone, they are those that the scatter suggests. */
export function countReader(series: Series): (t: number) => Counts {
  const size = series.exposures ? 1 : impliedCohortSize(series);
  return (t) => {
    const rates = series.rates[t];
    const lived = series.exposures?.[t] ?? personYears(series.ages, rates);
    const [deaths, exposures] = zeros(2, rates.length);
    for (let x = 0; x < rates.length; x++) {
      if (!(rates[x] >= 0 && lived[x] > 0)) continue;
      exposures[x] = size * lived[x];
      deaths[x] = exposures[x] * rates[x];
    }
    return { deaths, exposures };
  };
}
