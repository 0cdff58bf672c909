// What the methods that take logs start from: the years that they learn from, with every rate above zero.
import type { Surface } from '../population.js';
import { includedPositions, type Series, sliceYears } from '../series/series.js';
import type { Warning } from '../warnings.js';
import { learningPositions } from './fit.js';
import { withPositiveRates } from './zeros.js';

/** A fitting period, ready for a method that works on ln m. */
export interface LogRates {
  /** From the first year to learn from, with zero and missing rates replaced. */
  series: Series;
  /** The positions in `series` of the years to learn from. */
  positions: number[];
  /** One row for each of `positions`. */
  logRates: Surface;
  /**
   * The rates to count deaths by, one row for each of `positions`: as observed, and as in `series` where
   * missing.
   */
  observed: Surface;
  warnings: Warning[];
}

// The cells of a validation grid share their rows of rates, so each row's logs are taken once.
const logsOfRow = new WeakMap<Float64Array, Float64Array>();
function logs(rates: Float64Array): Float64Array {
  const known = logsOfRow.get(rates);
  if (known) return known;
  const row = new Float64Array(rates.length);
  for (let x = 0; x < row.length; x++) row[x] = Math.log(rates[x]);
  logsOfRow.set(rates, row);
  return row;
}

/** The years from `from` on. Fewer than three are refused. */
export function logRatesOf(whole: Series, from: number): LogRates {
  const asked = sliceYears(whole, from, Infinity);
  const period = sliceYears(asked, asked.years[learningPositions(asked)[0]], Infinity);
  const positions = includedPositions(period);
  const series = withPositiveRates(period);
  const observedIn = (t: number): Float64Array =>
    series.rates[t] === period.rates[t]
      ? period.rates[t]
      : period.rates[t].map((rate, x) => (rate >= 0 ? rate : series.rates[t][x]));
  return {
    series,
    positions,
    logRates: positions.map((t) => logs(series.rates[t])),
    observed: positions.map(observedIn),
    warnings: series.warnings,
  };
}

/** The same period without the first `count` years that it learns from. Nothing is computed again. */
export function withoutFirstYears(period: LogRates, count: number): LogRates {
  const { series, positions, logRates, observed } = period;
  const first = positions[count];
  return {
    ...period,
    series: sliceYears(series, series.years[first], Infinity),
    positions: positions.slice(count).map((t) => t - first),
    logRates: logRates.slice(count),
    observed: observed.slice(count),
  };
}
