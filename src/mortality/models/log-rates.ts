import { InputError } from '../../common/input-error.js';
import type { Surface } from '../population.js';
import { fillRates } from '../series/fill.js';
import { type Series, sliceYears } from '../series/series.js';
import { describeCells, type Warning } from '../warnings.js';
import { learningPositions } from './fit.js';

/** A fitting period, ready for a method that works on the logs of raw rates. */
export interface LogRates {
  /** From the first year to learn from, with zero and missing rates interpolated. */
  series: Series;
  /** The positions in `series` of the years to learn from. */
  positions: number[];
  /** One row for each of `positions`. */
  logRates: Surface;
  warnings: Warning[];
}

// A search over fitting periods meets the same rows again and again.
const logsOfRow = new WeakMap<Float64Array, Float64Array>();
function logs(rates: Float64Array): Float64Array {
  const known = logsOfRow.get(rates) ?? rates.map(Math.log);
  logsOfRow.set(rates, known);
  return known;
}

function firstUnusable(rates: Float64Array): number {
  for (let x = 0; x < rates.length; x++) if (!(rates[x] > 0)) return x;
  return -1;
}

export function logRatesOf(whole: Series, from: number): LogRates {
  const asked = sliceYears(whole, from, Infinity);
  const period = {
    ...sliceYears(asked, asked.years[learningPositions(asked, 3)[0]], Infinity),
    warnings: [],
  };
  const positions = learningPositions(period, 3);
  const isUsable = positions.every((t) => firstUnusable(period.rates[t]) < 0);
  const series = isUsable ? period : fillRates(period, 'INTERPOLATE');
  const unfilled = isUsable ? undefined : positions.find((t) => firstUnusable(series.rates[t]) >= 0);
  if (unfilled !== undefined) {
    const cell = describeCells([[unfilled, firstUnusable(series.rates[unfilled])]], series);
    throw new InputError(
      `There are too few deaths to give ${cell} a rate above zero. Choose wider years or ages, or pool populations.`,
    );
  }
  return {
    series,
    positions,
    logRates: positions.map((t) => logs(series.rates[t])),
    warnings: series.warnings,
  };
}
