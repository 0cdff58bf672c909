// The data of the model of gains (gain-model.ts), from one population's life expectancies. These are by year,
// with NaN where a year is excluded.
import { normalQuantile } from '../../../math/special.js';
import { mean, median, range } from '../../../math/vectors.js';
import { periodLength } from '../fit.js';
import { type Gains, PERIOD_YEARS } from './gain-model.js';

/** Of a period's five years. */
const FEWEST_YEARS_IN_PERIOD = 3;
/**
 * A gain over more years than this is much steadier than a five-year one, and would make the intervals too
 * narrow.
 */
export const LONGEST_PERIOD = 7;

/**
 * The gains between the means of five-year periods that end with the last known year. A period that lacks
 * some years stands at the middle of those that it has. Data that come in periods are taken in as many of
 * those as is nearest to five years, and their gains are scaled to five. With no two neighbouring periods,
 * there are no gains.
 */
export function fiveYearGains(expectancies: Float64Array, positions: number[]): Gains {
  const end = positions[positions.length - 1];
  const gains: Gains = { from: [], gain: [], last: expectancies[end] };
  const step = periodLength(positions);
  if (step > LONGEST_PERIOD) return gains;
  const length = step * Math.max(1, Math.round(PERIOD_YEARS / step));
  const periods = range(0, Math.floor(end / length)).map((back) =>
    positions.filter((t) => Math.floor((end - t) / length) === back),
  );
  const meanOver = (period: number[]): number => mean(period.map((t) => expectancies[t]));
  for (let back = periods.length - 1; back > 0; back--) {
    const [earlier, later] = [periods[back], periods[back - 1]];
    if (step * Math.min(earlier.length, later.length) < FEWEST_YEARS_IN_PERIOD) continue;
    gains.from.push(meanOver(earlier));
    gains.gain.push(((meanOver(later) - meanOver(earlier)) * PERIOD_YEARS) / (mean(later) - mean(earlier)));
  }
  return gains;
}

/**
 * The standard deviation of a single year around the local trend, which five-year means all but remove. It is
 * read from second differences, which have 6 times its variance, and by their median, so that a war does not
 * count.
 */
export function yearlyScatter(expectancies: Float64Array): number {
  const differences = range(2, expectancies.length - 1)
    .map((t) => Math.abs(expectancies[t] - 2 * expectancies[t - 1] + expectancies[t - 2]))
    .filter(Number.isFinite);
  return differences.length > 0 ? median(differences) / normalQuantile(0.75) / Math.sqrt(6) : 0;
}
