// Observed against fitted rates. With D the observed deaths and D̂ the fitted rate times the exposure:
//
//   LOG_RATE  ln(observed rate / fitted rate)
//   PEARSON   (D − D̂) / √D̂
//   DEVIANCE  sign(D − D̂)·√(the cell's Poisson deviance / dispersion)
import { InputError } from '../../common/input-error.js';
import { poissonDeviance } from '../../math/special.js';
import { addScaled, sum, vector, zeros } from '../../math/vectors.js';
import { type Link, toLink } from '../forecast/link.js';
import type { Surface } from '../population.js';
import { type Series, sliceYears } from '../series/series.js';
import type { Fit } from './fit.js';
import { isSparse, replaceZeros } from './zeros.js';

export const RESIDUAL_KINDS = ['LOG_RATE', 'DEVIANCE', 'PEARSON'] as const;
export type ResidualKind = (typeof RESIDUAL_KINDS)[number];

/** The part of a series that a fit's surfaces cover. */
export const fittedYears = <Data extends Series>(series: Data, { years }: Pick<Fit, 'years'>): Data =>
  sliceYears(series, years[0], years[years.length - 1]);

/** NaN where a residual is not defined, as for the log of a zero rate. */
export function residuals(fit: Fit, series: Series, kind: ResidualKind): Surface {
  const { rates, deaths, exposures } = fittedYears(series, fit);
  const byCell = (residual: (fitted: number, t: number, x: number) => number): Surface =>
    fit.fitted.map((row, t) =>
      row.map((fitted, x) => residual(fitted, t, x)).map((value) => (Number.isFinite(value) ? value : NaN)),
    );
  if (kind === 'LOG_RATE') return byCell((fitted, t, x) => Math.log(rates[t][x] / fitted));
  if (fit.residuals) return fit.residuals[kind];
  if (!deaths || !exposures) {
    throw new InputError(
      `${kind} residuals need deaths and exposures, and this population has rates only. Ask for LOG_RATE, or import its exposures.`,
    );
  }
  const excess = byCell((fitted, t, x) =>
    exposures[t][x] > 0 ? deaths[t][x] - fitted * exposures[t][x] : NaN,
  );
  if (kind === 'PEARSON') return byCell((fitted, t, x) => excess[t][x] / Math.sqrt(fitted * exposures[t][x]));

  const deviances = byCell((fitted, t, x) =>
    Math.max(0, poissonDeviance(deaths[t][x], fitted * exposures[t][x])),
  );
  const known = deviances.flatMap((row, t) => [...row.filter((_, x) => !Number.isNaN(excess[t][x]))]);
  const freedom = Math.max(1, known.length - (fit.diagnostics.parameters ?? 0));
  const dispersion = (fit.diagnostics.dispersion ?? sum(known) / freedom) || 1;
  return byCell((_, t, x) => Math.sign(excess[t][x]) * Math.sqrt(deviances[t][x] / dispersion));
}

/**
 * The covariance between ages of the residuals on the link's scale, for RESIDUAL uncertainty. Cells with no
 * residual are left out. A sparse series has its zeros replaced first, or only the cells far above the fit
 * would be left.
 */
export function residualCovariance(fit: Fit, series: Series, link: Link): Float64Array[] {
  const period = fittedYears(series, fit);
  const { rates } = isSparse(period) ? replaceZeros(period) : period;
  const rows = fit.fitted.map((row, t) =>
    row.map((fitted, x) => toLink(link, rates[t][x]) - toLink(link, fitted)),
  );
  const ages = series.ages.length;
  const counts = vector(ages, (x) => rows.filter((row) => Number.isFinite(row[x])).length);
  const covariance = zeros(ages, ages);
  for (const row of rows) {
    const scaled = row.map((value, x) => (Number.isFinite(value) ? value / Math.sqrt(counts[x]) : 0));
    covariance.forEach((target, x) => addScaled(target, scaled[x], scaled));
  }
  return covariance;
}
