import { InputError } from '../../common/input-error.js';
import type { Surface } from '../population.js';
import { includedPositions, type Series } from '../series/series.js';
import { plural, type Warning } from '../warnings.js';
import type { ModelOptions } from './options.js';

/** The series that a model learns from. */
export interface Sample extends Series {
  /** The population's id, for names and warnings. */
  population: string;
  /** Each year's rates under MONOTONE_SPLINE, for the methods that set `smoothsByYear`. */
  smoothed: Surface | null;
}

/** An age pattern b(x) times an index k(t) or g(t - x). */
export interface Term {
  name: string;
  kind: 'PERIOD' | 'COHORT';
  ageResponse: Float64Array;
  /** Consecutive calendar years, or years of birth (the year minus the group's first age). */
  years: number[];
  /** NaN where a year or a cohort had no weight. */
  index: Float64Array;
}

export interface PeriodCandidate {
  firstYear: number;
  baseDeviance: number;
  linearDeviance: number;
  ratio: number;
}

/** A figure that the method does not have is left out. */
export interface Diagnostics {
  converged: boolean;
  observations: number;
  iterations?: number;
  parameters?: number;
  deviance?: number;
  logLikelihood?: number;
  aic?: number;
  bic?: number;
  dispersion?: number;
  varianceExplained?: number[];
  outlierYears?: number[];
  periodSearch?: PeriodCandidate[];
}

/** A fitted model, as plain data. */
export interface Fit<State = unknown> {
  /** From the first year that it learned from to the sample's last, excluded years included. */
  years: number[];
  /** One row for each of `years`. NaN where the model has no value, as in an excluded year. */
  fitted: Surface;
  ageProfile: Float64Array | null;
  /** Period terms in order, then the cohort term. */
  terms: Term[];
  constants: { name: string; value: number }[];
  diagnostics: Diagnostics;
  /** Shaped like `fitted`. Left out, they are those of Poisson deaths. */
  residuals?: { DEVIANCE: Surface; PEARSON: Surface };
  /** The options that the fit chose or changed. */
  applied?: ModelOptions;
  warnings: Warning[];
  /** Whatever else the method's own forecast needs. */
  state: State;
}

/** The positions of the years to learn from. Too few are refused. */
export function learningPositions(series: Series, needed: number): number[] {
  const positions = includedPositions(series);
  if (positions.length >= needed) return positions;
  throw new InputError(
    `This model needs at least ${needed} years of data, and ${series.years[0]}-${series.years.at(-1)} leaves it ${plural(positions.length, 'year')}. Widen from and to, or exclude fewer years.`,
  );
}

/** Spreads the values of the years at `positions` over all `length` years, with NaN between. */
export function spreadIndex(values: ArrayLike<number>, positions: number[], length: number): Float64Array {
  const index = new Float64Array(length).fill(NaN);
  positions.forEach((t, i) => (index[t] = values[i]));
  return index;
}

/** As `spreadIndex`, for whole rows. */
export function spreadRows(rows: Surface, positions: number[], length: number): Surface {
  const surface: Surface = Array.from({ length }, () => new Float64Array(rows[0].length).fill(NaN));
  positions.forEach((t, i) => (surface[t] = rows[i]));
  return surface;
}
