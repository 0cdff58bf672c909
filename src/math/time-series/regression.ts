// Regression with correlated errors, by generalised least squares: y = X·β + L·e, where a filter's `whiten` applies
// L⁻¹. With β and the variance of e at their best values,
//
//   −2·ln likelihood = n·(ln(2π·RSS/n) + 1) + ln det(L·Lᵀ)
//
// n is `observations`, RSS `residualSquares`, and the last term `logDeterminant`. Each missing value gets a dummy
// column in X, which gives the same likelihood as a Kalman filter that skips it (Gómez, Maravall and Peña 1999).
import { addScaled, range, vector } from '../vectors.js';
import type { Whitener } from './filter.js';

/** A series from its first known value to its last. */
export interface History {
  /** NaN where missing. */
  values: Float64Array;
  /** The number of values that are not missing. */
  known: number;
  /** The number of missing values after the last known one. */
  lag: number;
}

export function historyOf(series: Float64Array): History {
  const places = range(0, series.length - 1).filter((t) => !Number.isNaN(series[t]));
  const end = places[places.length - 1] + 1;
  return { values: series.slice(places[0], end), known: places.length, lag: series.length - end };
}

/** A deterministic regressor, such as a constant or a straight line. */
export type Trend = (t: number) => number;

/**
 * The columns of the regression: a dummy for each missing value, the trends, and last the series itself, with 0
 * for missing and future values.
 */
export function designOf({ values }: History, trends: Trend[], length = values.length): Float64Array[] {
  const gaps = range(0, values.length - 1).filter((t) => Number.isNaN(values[t]));
  const dummies = gaps.map((gap) => (t: number) => Number(t === gap));
  return [...dummies, ...trends, (t: number) => values[t] || 0].map((shape) => vector(length, shape));
}

/** Generalised least squares on one design, under one filter after another. */
export class Regression {
  /** Whitened, and each made orthogonal to those before it. The last holds the residuals. */
  readonly columns: Float64Array[];
  /** Each column's sum of squares over the history. */
  readonly squares: Float64Array;
  /** The series' coefficient on each of `columns`. For the last trend, that is its estimate. */
  readonly coefficients: Float64Array;
  readonly gaps: number;
  /** The known values, less those that differencing uses up. */
  observations = 0;
  private logDeterminant = 0;

  constructor(
    private readonly history: History,
    private readonly design: Float64Array[],
  ) {
    this.columns = design.map((column) => column.slice());
    this.squares = new Float64Array(design.length);
    this.coefficients = new Float64Array(design.length - 1);
    this.gaps = history.values.length - history.known;
  }

  /**
   * By modified Gram-Schmidt, which keeps small residuals exact beside a large trend. A design that has been
   * through another filter already brings that filter's `logDeterminant`.
   */
  solve(filter: Whitener, logDeterminant = 0): this {
    const { columns, squares, coefficients } = this;
    const end = this.history.values.length;
    this.observations = this.history.known - filter.start;
    this.logDeterminant = logDeterminant + filter.logDeterminant(end);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      column.set(this.design[i]);
      filter.whiten(column);
      for (let j = 0; j < i; j++) {
        coefficients[j] = dotBetween(columns[j], column, filter.start, end) / squares[j];
        addScaled(column, -coefficients[j], columns[j]);
      }
      squares[i] = dotBetween(column, column, filter.start, end);
      if (i < this.gaps) this.logDeterminant += Math.log(squares[i]);
    }
    return this;
  }

  get residualSquares(): number {
    return this.squares[this.squares.length - 1];
  }

  /** `addedSquares` is added to RSS, to give the likelihood with a trend's coefficient away from its estimate. */
  negativeLogLikelihood(addedSquares = 0): number {
    const variance = (this.residualSquares + addedSquares) / this.observations;
    return (this.observations * (Math.log(2 * Math.PI * variance) + 1) + this.logDeterminant) / 2;
  }

  /** Whether the residuals are mere rounding, so that the likelihood has no maximum. */
  fitsExactly(): boolean {
    const series = this.design[this.design.length - 1];
    return this.residualSquares <= 1e-22 * dotBetween(series, series, 0, series.length);
  }
}

function dotBetween(left: Float64Array, right: Float64Array, from: number, to: number): number {
  let total = 0;
  for (let t = from; t < to; t++) total += left[t] * right[t];
  return total;
}

export interface Criteria {
  aic: number;
  /** Infinite where the series is too short to judge the model. */
  aicc: number;
  bic: number;
  /** The residual sum of squares over its degrees of freedom. */
  innovationVariance: number;
}

/** The innovations' variance counts as one more parameter than `coefficients`. */
export function criteriaOf(regression: Regression, coefficients: number): Criteria {
  const { observations } = regression;
  const parameters = coefficients + 1;
  const deviance = 2 * regression.negativeLogLikelihood();
  const aic = deviance + 2 * parameters;
  return {
    aic,
    aicc: aic + (2 * parameters * (parameters + 1)) / Math.max(0, observations - parameters - 1),
    bic: deviance + parameters * Math.log(observations),
    innovationVariance: regression.residualSquares / Math.max(1, observations - coefficients),
  };
}
