// Forecasts of y = X·β + L·e, where X holds the trends, L is a filter's `colour`, and e are the innovations.
//
// The regression is extended over the future, with y set to 0 there. Its residuals in those years, r, are the
// innovations that would bring y to 0, so the forecast is −L·r. Its error has three independent parts: future
// innovations, the estimates of any missing values, and the estimate of β (the source `drift`).
import { addScaled, range, vector } from '../vectors.js';
import type { Filter } from './filter.js';
import type { Randomness, ProcessProjection } from './process.js';
import { designOf, type History, Regression, type Trend } from './regression.js';

/** A series as trends of estimated size plus filtered innovations. */
export interface FilteredSeries {
  history: History;
  trends: Trend[];
  filterFor(length: number): Filter;
  innovationVariance: number;
}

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
  const effectOf = (innovationAt: (t: number) => number): Float64Array => {
    for (let t = now; t < length; t++) path[t] = innovationAt(t);
    filter.colour(path, now);
    return path.slice(first);
  };
  const deviationIf = (included: boolean): number => (included ? Math.sqrt(innovationVariance) : 0);
  const innovationDeviation = deviationIf(randomness.innovation);
  const mean = effectOf((t) => -columns[columns.length - 1][t]);
  const errors = columns.slice(0, -1).map((column, i) => {
    const size = (i < gaps ? innovationDeviation : deviationIf(randomness.drift)) / Math.sqrt(squares[i]);
    return effectOf((t) => size * column[t]);
  });
  const centre = new Float64Array(steps);
  let covariance: Float64Array[][] | undefined;

  function variances(): Float64Array {
    const innovations = range(now, length - 1).map((year) =>
      effectOf((t) => (t === year ? innovationDeviation : 0)),
    );
    const effects = [...errors, ...innovations];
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
      for (let t = now; t < length; t++) path[t] = innovationDeviation * random.normal();
      filter.colour(path, now);
      for (let step = 0; step < steps; step++) into[0][step] = centre[step] + path[first + step];
    },
  };
}
