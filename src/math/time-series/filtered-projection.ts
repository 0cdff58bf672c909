import { addScaled, range, vector } from '../vectors.js';
import type { Filter } from './filter.js';
import type { Randomness, ProcessProjection } from './process.js';
import { designOf, type History, Regression, type Trend } from './regression.js';

/** A series as trends of estimated size plus filtered shocks. */
export interface FilteredSeries {
  history: History;
  trends: Trend[];
  filterFor(length: number): Filter;
  innovationVariance: number;
}

/**
 * The regression runs on over the years to come, where the series is zero. Its residuals there are the
 * shocks that would make it so, and the forecast is what undoes them. The regression's errors are
 * independent of each other: those of the gaps belong to the final state, and those of the trends to drift.
 */
export function projectFiltered(
  series: FilteredSeries,
  steps: number,
  randomness: Randomness,
): ProcessProjection {
  const { history, trends, innovationVariance } = series;
  const now = history.values.length;
  const first = now + history.lag;
  const length = first + steps;
  const filter = series.filterFor(length);
  const { columns, squares, gaps } = new Regression(history, designOf(history, trends, length)).solve(filter);

  const path = new Float64Array(length);
  const effectOf = (shockAt: (t: number) => number): Float64Array => {
    for (let t = now; t < length; t++) path[t] = shockAt(t);
    filter.colour(path, now);
    return path.slice(first);
  };
  const sizeIf = (included: boolean): number => (included ? Math.sqrt(innovationVariance) : 0);
  const shockSize = sizeIf(randomness.innovation);
  const mean = effectOf((t) => -columns[columns.length - 1][t]);
  const errors = columns.slice(0, -1).map((column, i) => {
    const size = (i < gaps ? shockSize : sizeIf(randomness.drift)) / Math.sqrt(squares[i]);
    return effectOf((t) => size * column[t]);
  });
  const centre = new Float64Array(steps);
  let covariance: Float64Array[][] | undefined;

  function variances(): Float64Array {
    const shocks = range(now, length - 1).map((year) => effectOf((t) => (t === year ? shockSize : 0)));
    const effects = [...errors, ...shocks];
    return vector(steps, (step) => effects.reduce((total, effect) => total + effect[step] ** 2, 0));
  }

  return {
    mean: [mean],
    get covariance() {
      return (covariance ??= Array.from(variances(), (variance) => [Float64Array.of(variance)]));
    },
    draw(random, into) {
      centre.set(mean);
      for (let i = 0; i < errors.length; i++) addScaled(centre, random.normal(), errors[i]);
      for (let t = now; t < length; t++) path[t] = shockSize * random.normal();
      filter.colour(path, now);
      for (let step = 0; step < steps; step++) into[0][step] = centre[step] + path[first + step];
    },
  };
}
