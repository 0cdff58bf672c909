// What the model of gains reads from one population's yearly life expectancies, in which NaN is an excluded year.
import { InputError } from '../../../common/input-error.js';
import { normalQuantile } from '../../../math/special.js';
import { mean, median, range } from '../../../math/vectors.js';
import { type Gains, PERIOD_YEARS } from './gain-model.js';

const FEWEST_YEARS_IN_PERIOD = 3;

/** Between five-year periods that end with the last known year. One that lacks years stands at their middle. */
export function fiveYearGains(expectancies: Float64Array, positions: number[]): Gains {
  const end = positions[positions.length - 1];
  const periods = range(0, Math.floor(end / PERIOD_YEARS)).map((back) =>
    positions.filter((t) => Math.floor((end - t) / PERIOD_YEARS) === back),
  );
  const levelOf = (period: number[]): number => mean(period.map((t) => expectancies[t]));
  const gains: Gains = { from: [], gain: [], last: expectancies[end] };
  for (let back = periods.length - 1; back > 0; back--) {
    const [earlier, later] = [periods[back], periods[back - 1]];
    if (Math.min(earlier.length, later.length) < FEWEST_YEARS_IN_PERIOD) continue;
    gains.from.push(levelOf(earlier));
    gains.gain.push(((levelOf(later) - levelOf(earlier)) * PERIOD_YEARS) / (mean(later) - mean(earlier)));
  }
  if (gains.gain.length > 0) return gains;
  throw new InputError(
    `BAYESIAN_LIFE_EXPECTANCY needs two neighbouring five-year periods with ${FEWEST_YEARS_IN_PERIOD} years of data each. Widen from and to, exclude fewer years, or name a group whose members share more years.`,
  );
}

/**
 * The standard deviation of a single year around the local trend, which five-year means all but remove. It is
 * read from second differences, which have 6 times its variance; by their median, so that a war does not count.
 */
export function yearlyScatter(expectancies: Float64Array): number {
  const bends = range(2, expectancies.length - 1)
    .map((t) => Math.abs(expectancies[t] - 2 * expectancies[t - 1] + expectancies[t - 2]))
    .filter(Number.isFinite);
  return bends.length > 0 ? median(bends) / normalQuantile(0.75) / Math.sqrt(6) : 0;
}
