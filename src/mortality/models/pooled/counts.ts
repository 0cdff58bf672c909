// Deaths and exposures for the pooled methods, which work on counts so that zeros need no filling.
import { clamp, packedZeros } from '../../../math/vectors.js';
import { personYears } from '../../laws/laws.js';
import { includedPositions, type Series } from '../../series/series.js';

const YEARS_OF_SCATTER = 20;
/** Counted deaths have a dispersion of 1 or more. */
const SMOOTHED_BELOW = 0.25;
/** Births a year. Rates that were smoothed before they were imported show no scatter at all. */
const COHORT_SIZES = { least: 10, most: 1e7 };

/** A cell with no rate has neither deaths nor exposure. */
export interface Counts {
  deaths: Float64Array;
  exposures: Float64Array;
}

/**
 * The variance of the recent rates, over the one that Poisson chance gives with the person-years `livedAt`. Given a
 * cell's deaths in two years, their split is binomial: z = (m₂ − m₁)/(m₂ + m₁) has the variance 1/(L·(m₁ + m₂)), where L
 * is its person-years. Real change is smooth over age, so each z is compared with that of the next age.
 */
function dispersionOf(series: Series, livedAt: (t: number) => Float64Array): number {
  const positions = includedPositions(series).slice(-YEARS_OF_SCATTER);
  let [scatter, cells] = [0, 0];
  for (let i = 1; i < positions.length; i++) {
    const [before, after] = [series.rates[positions[i - 1]], series.rates[positions[i]]];
    const lived = livedAt(positions[i]);
    const change = (x: number): number => (after[x] - before[x]) / (after[x] + before[x]);
    const variance = (x: number): number => 1 / (lived[x] * (after[x] + before[x]));
    for (let x = 1; x < lived.length; x++) {
      const square = (change(x) - change(x - 1)) ** 2 / (variance(x) + variance(x - 1));
      if (!Number.isFinite(square)) continue;
      scatter += square;
      cells++;
    }
  }
  return scatter / cells;
}

/** The births a year of the stationary population whose rates would scatter as these do. */
function impliedCohortSize(series: Series): number {
  const dispersion = dispersionOf(series, (t) => personYears(series.ages, series.rates[t]));
  return clamp(dispersion > 0 ? 1 / dispersion : Infinity, COHORT_SIZES.least, COHORT_SIZES.most);
}

/** Whether the deaths scatter far less than counted ones must, as modelled or smoothed deaths do. */
export function looksSmoothed(series: Series): boolean {
  const { exposures } = series;
  return exposures !== null && dispersionOf(series, (t) => exposures[t]) < SMOOTHED_BELOW;
}

/** The counts of the years at `positions`. With rates alone, they are those that the scatter suggests. */
export function countsOf(series: Series, positions: number[]): Counts[] {
  const size = series.exposures ? 1 : impliedCohortSize(series);
  const rows = packedZeros(2 * positions.length, series.ages.length);
  return positions.map((t, i) => {
    const rates = series.rates[t];
    const lived = series.exposures?.[t] ?? personYears(series.ages, rates);
    const [deaths, exposures] = [rows[2 * i], rows[2 * i + 1]];
    for (let x = 0; x < rates.length; x++) {
      if (!(rates[x] >= 0 && lived[x] > 0)) continue;
      exposures[x] = size * lived[x];
      deaths[x] = exposures[x] * rates[x];
    }
    return { deaths, exposures };
  });
}
