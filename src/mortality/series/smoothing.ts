// The `smoothing` step of a series, and its warnings. MONOTONE_SPLINE is in smoothing-by-year.ts, and P_SPLINE in
// smoothing-surface.ts.
import { hasData } from '../population.js';
import { describeCells, describeYears, plural, type Warning } from '../warnings.js';
import { unusableCells } from './fill.js';
import { includedPositions, type Series, type Smoothing, withRates } from './series.js';
import { hasManyZeros, monotoneSpline } from './smoothing-by-year.js';
import { fitGrids, gridRates } from './smoothing-surface.js';

/** Says how the monotone spline dealt with the zero and missing rates of the years at `positions`. */
export function gapWarnings(series: Series, positions: number[]): Warning[] {
  const { ages, years, rates } = series;
  const cells = unusableCells(series).filter(([t]) => positions.includes(t));
  const sparse = [...new Set(cells.map(([t]) => t))].filter((t) => hasManyZeros(ages, rates[t]));
  const gaps = cells.filter(([t, x]) => rates[t][x] !== 0 || !sparse.includes(t));
  const warnings: Warning[] = [];
  if (gaps.length > 0) {
    const message = `The smoothing gave no weight to ${plural(gaps.length, 'zero or missing rate')} (${describeCells(gaps, series)}).`;
    warnings.push({ code: 'SMOOTHED_OVER_GAPS', message });
  }
  if (sparse.length > 0) {
    const message = `Many ages have no deaths in ${describeYears(sparse.map((t) => years[t]))}, so those years were smoothed by Poisson likelihood, which counts the zeros.`;
    warnings.push({ code: 'SMOOTHED_WITH_ZEROS', message });
  }
  return warnings;
}

/** Puts in the curves of the years that have one, and says why any other year with data has none. */
function withCurves(
  series: Series,
  curves: (Float64Array | null)[],
  reason: string,
  warnings: Warning[],
): Series {
  const unsmoothedYears = series.years.filter((_, t) => !curves[t] && hasData(series.rates[t]));
  const message = `The rates of ${describeYears(unsmoothedYears)} were not smoothed, because ${reason}.`;
  return withRates(
    series,
    curves.map((curve, t) => curve ?? series.rates[t]),
    ...warnings,
    ...(unsmoothedYears.length > 0 ? [{ code: 'NOT_SMOOTHED' as const, message }] : []),
  );
}

function smoothEachYear(series: Series): Series {
  const smoothYear = monotoneSpline(series.ages);
  const curves = series.rates.map((row, t) => smoothYear(row, series.exposures && series.exposures[t]));
  const smoothed = curves.flatMap((curve, t) => (curve ? [t] : []));
  const message =
    "Each year's rates were replaced by a smooth curve over age, which does not fall from age 65.";
  return withCurves(series, curves, 'they have no deaths', [
    { code: 'RATES_SMOOTHED', message },
    ...gapWarnings(series, smoothed),
  ]);
}

function smoothAsSurface(series: Series): Series {
  const included = includedPositions(series);
  const grids = included.length > 0 ? fitGrids(series, false) : [];
  const smooth = included.length > 0 ? gridRates(grids, series) : [];
  const curves = series.rates.map((_, t) => (included.includes(t) ? smooth[t - included[0]] : null));
  const message = [
    'The rates were replaced by a smooth surface over age and year.',
    ...(grids.length > 1 ? ['The youngest age was smoothed apart, over years only.'] : []),
    ...(series.exposures ? [] : ['With rates alone, the exposures were judged from the noise in the rates.']),
  ].join(' ');
  const warnings: Warning[] = grids.length > 0 ? [{ code: 'RATES_SMOOTHED', message }] : [];
  if (grids.some(({ surface }) => !surface.converged)) {
    const advice = 'The smoothing did not converge, as happens with very few deaths. Do not rely on it.';
    warnings.push({ code: 'NOT_CONVERGED', message: advice });
  }
  return withCurves(series, curves, 'excluded years stay as they were observed', warnings);
}

/** Replaces the rates by smooth ones, zero and missing rates included. A year with no data stays without. */
export const smoothRates = (series: Series, smoothing: Exclude<Smoothing, 'NONE'>): Series =>
  smoothing === 'P_SPLINE' ? smoothAsSurface(series) : smoothEachYear(series);
