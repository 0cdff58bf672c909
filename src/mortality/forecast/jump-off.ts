// The rates from which a forecast with an OBSERVED jump-off starts: those of the last year that is not
// excluded.
import { replaceZeros, withPositiveRates } from '../models/zeros.js';
import { includedPositions, type Series, sliceYears } from '../series/series.js';
import { type CellPosition, describeCells, type Warning } from '../warnings.js';

export interface JumpOffRates {
  rates: Float64Array;
  warnings: Warning[];
}

/**
 * A rate of zero would stay zero for ever, so zeros and missing rates are replaced as in a fit that starts in
 * `from`.
 */
export function observedJumpOff(series: Series, from: number): JumpOffRates {
  const period = sliceYears(series, from, Infinity);
  const t = includedPositions(period).at(-1) ?? 0;
  const observed = period.rates[t];
  const cells = [...observed.keys()].filter((x) => !(observed[x] > 0)).map((x): CellPosition => [t, x]);
  if (cells.length === 0) return { rates: observed, warnings: [] };

  // Only a missing rate needs the earlier years' zeros replaced too, since it is interpolated from those
  // years.
  const lastYear = replaceZeros(period, period.years[t]).rates[t];
  const rates = lastYear.some(Number.isNaN) ? withPositiveRates(period).rates[t] : lastYear;
  const message = `A forecast cannot start from a zero or missing rate (${describeCells(cells, period)}). Zeros took a share of the neighbouring ages' deaths, and missing rates were estimated.`;
  const warnings: Warning[] = [{ code: 'JUMP_OFF_FILLED', message }];
  if (!observed.some((rate) => rate > 0)) {
    warnings.push({
      code: 'YEARS_WITHOUT_DEATHS',
      message: `The forecast starts from ${period.years[t]}, which has no deaths at all, so its level is a guess. Use jumpOff: FITTED, or pool populations.`,
    });
  }
  return { rates, warnings };
}
