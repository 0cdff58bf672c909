// What every method's `fit` takes and returns. Throughout the models, `t` is a year's position and `x` an
// age's.
import { packedZeros } from '../../math/vectors.js';
import { InputError } from '../../common/input-error.js';
import type { Surface } from '../population.js';
import { includedPositions, type Series } from '../series/series.js';
import type { Warning } from '../warnings.js';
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

/** One first year that `period: LINEAR` tried: see lee-carter/linear-period.ts. */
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
  /** a(x), where the model has one. */
  ageProfile: Float64Array | null;
  /** Period terms in order, then the cohort term. */
  terms: Term[];
  constants: { name: string; value: number }[];
  diagnostics: Diagnostics;
  /** Shaped like `fitted`. A method that leaves them out gets those of Poisson deaths (residuals.ts). */
  residuals?: { DEVIANCE: Surface; PEARSON: Surface };
  /** The options that the fit chose or changed. */
  applied?: ModelOptions;
  warnings: Warning[];
  /** Whatever else the method's own forecast needs. */
  state: State;
}

/** Two steps between years are the fewest that give both a drift and a variance. */
export const FEWEST_YEARS = 3;

/** The positions of the years that are not excluded. Throws where there are too few to fit a model to. */
export function learningPositions(series: Series): number[] {
  const positions = includedPositions(series);
  if (positions.length >= FEWEST_YEARS) return positions;
  throw new InputError(
    `This model needs at least ${FEWEST_YEARS} years or periods of data, and ${series.years[0]}-${series.years.at(-1)} leaves it ${positions.length}. Widen from and to, or exclude fewer years.`,
  );
}

/**
 * The usual number of years from one of `positions` to the next: 1 for yearly data, 5 for five-year periods.
 */
export function periodLength(positions: number[]): number {
  const gaps = positions.slice(1).map((t, i) => t - positions[i]);
  return gaps.sort((left, right) => left - right)[Math.floor((gaps.length - 1) / 2)] ?? 1;
}

/** Spreads the values of the years at `positions` over all `length` years, with NaN between. */
export function spreadIndex(values: ArrayLike<number>, positions: number[], length: number): Float64Array {
  const index = new Float64Array(length).fill(NaN);
  positions.forEach((t, i) => (index[t] = values[i]));
  return index;
}

/** As `spreadIndex`, for whole rows. */
export function spreadRows(rows: Surface, positions: number[], length: number): Surface {
  const surface = packedZeros(length, rows[0].length);
  for (const row of surface) row.fill(NaN);
  positions.forEach((t, i) => surface[t].set(rows[i]));
  return surface;
}
