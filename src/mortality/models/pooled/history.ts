// What the pooled methods read from a sample.
import { InputError } from '../../../common/input-error.js';
import { clamp, dot, vector } from '../../../math/vectors.js';
import { personYears } from '../../laws/laws.js';
import type { Surface } from '../../population.js';
import { includedPositions, sliceYears } from '../../series/series.js';
import type { Sample } from '../fit.js';

const FEWEST_YEARS = 3;
/** Earlier years would have next to no weight in a trend. */
export const YEARS_READ = 30;
const YEARS_OF_SCATTER = 20;
/** Births a year. Rates that were smoothed before they were imported show no scatter at all. */
const COHORT_SIZES = { least: 10, most: 1e7 };

/** A cell with no rate has neither deaths nor exposure. */
export interface Counts {
  deaths: Float64Array;
  exposures: Float64Array;
}

export interface Year extends Counts {
  year: number;
  /** Smoothed over age. */
  logRates: Float64Array;
}

/**
 * The births a year of the stationary population whose rates would scatter from year to year as these do. Given
 * a cell's deaths in two years, their split is binomial, so each term below has the mean 1/size.
 */
function cohortSize(sample: Sample): number {
  const rows = includedPositions(sample)
    .slice(-YEARS_OF_SCATTER)
    .map((t) => sample.rates[t]);
  let [scatter, cells] = [0, 0];
  for (let i = 1; i < rows.length; i++) {
    const lived = personYears(sample.ages, rows[i]).map((years, x) =>
      rows[i][x] + rows[i - 1][x] > 0 ? years : 0,
    );
    const [before, after] = [rows[i - 1], rows[i]].map((row) => row.map((rate) => rate || 0));
    const change = dot(lived, after) / dot(lived, before);
    if (!(change > 0 && change < Infinity)) continue;
    lived.forEach((years, x) => {
      if (!(years > 0 && years < Infinity)) return;
      scatter += (years * (after[x] - change * before[x]) ** 2) / (change * (after[x] + before[x]));
      cells++;
    });
  }
  return clamp(scatter > 0 ? cells / scatter : Infinity, COHORT_SIZES.least, COHORT_SIZES.most);
}

/** Gives the counts of the year at a position. With rates alone, they are those that the scatter suggests. */
export function countReader(sample: Sample): (t: number) => Counts {
  const size = sample.exposures ? 1 : cohortSize(sample);
  return (t) => {
    const rates = sample.rates[t];
    const lived = sample.exposures?.[t] ?? personYears(sample.ages, rates);
    const exposures = vector(rates.length, (x) => (rates[x] >= 0 && lived[x] > 0 ? size * lived[x] : 0));
    return { exposures, deaths: vector(rates.length, (x) => exposures[x] * rates[x] || 0) };
  };
}

export function smoothedRates({ smoothed }: Sample): Surface {
  if (!smoothed) throw new Error('The pooled methods need smoothed rates');
  return smoothed;
}

/** Keeps the years at the positions from `first` to `last`. */
export const sliceSample = (sample: Sample, first: number, last: number): Sample => ({
  ...sliceYears(sample, sample.years[first], sample.years[last]),
  smoothed: smoothedRates(sample).slice(first, last + 1),
});

/** The latest years that are not excluded and have deaths to smooth. */
export function historyOf(sample: Sample): Year[] {
  const { population, years, ages } = sample;
  const smoothed = smoothedRates(sample);
  const positions = includedPositions(sample).filter((t) => smoothed[t].every((rate) => rate > 0));
  if (positions.length < FEWEST_YEARS) {
    throw new InputError(
      `A trend needs at least ${FEWEST_YEARS} years with deaths, and ${population} has ${positions.length} in ${years[0]}-${years.at(-1)}. Widen from and to, exclude fewer years, or pool populations.`,
    );
  }
  const countsAt = countReader(sample);
  return positions.slice(-YEARS_READ).map((t) => ({
    year: years[t],
    logRates: vector(ages.length, (x) => Math.log(smoothed[t][x])),
    ...countsAt(t),
  }));
}
