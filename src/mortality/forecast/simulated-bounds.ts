// Bounds on rates and indexes that have no closed form.
import { findRoot } from '../../math/roots.js';
import { normalProbability, normalQuantile } from '../../math/special.js';
import { mean, sortedQuantile, vector, zeros } from '../../math/vectors.js';
import type { Surface } from '../population.js';
import { type Bounds, tails } from './central.js';
import { byPath, type Paths } from './paths.js';
import type { IndexProjection } from './projection.js';
import { projectModel } from './forecast-model.js';

export function simulatedRateBounds(paths: Paths, level: number): Bounds<Surface> {
  const { forecastModel, horizon, seed, from, to } = paths;
  const [ages, count] = [forecastModel.ages.length, to - from];
  const projectionOf = byPath(paths, (each) => projectModel(each, horizon));
  const rates = zeros(horizon, ages);
  // Single precision halves the largest array that the server makes, and is far finer than the sampling error.
  const drawn = rates.map(() => new Float32Array(ages * count));
  for (let n = 0; n < count; n++) {
    projectionOf(from + n).draw({ seed, path: from + n }, rates);
    for (let t = 0; t < horizon; t++) for (let x = 0; x < ages; x++) drawn[t][x * count + n] = rates[t][x];
  }
  const sorted = drawn.map((year) =>
    forecastModel.ages.map((_, x) => year.subarray(x * count, (x + 1) * count).sort()),
  );
  const quantiles = (p: number): Surface =>
    sorted.map((year) => vector(ages, (x) => sortedQuantile(year[x], p)));
  return { lower: quantiles(tails(level).lower), upper: quantiles(tails(level).upper) };
}

/** The quantile of an equal mixture of normals. */
function mixtureQuantile(means: number[], deviations: number[], p: number): number {
  const own = means.map((centre, i) => centre + normalQuantile(p) * deviations[i]);
  if (own.length === 1) return own[0];
  if (deviations.includes(0)) return sortedQuantile(Float64Array.from(own).sort(), p);
  const below = (value: number): number =>
    mean(means.map((centre, i) => normalProbability((value - centre) / deviations[i])));
  return findRoot((value) => below(value) - p, mean(own), mean(deviations)) ?? mean(own);
}

/** `versions` holds one index as the model projects it, or as each bootstrap refit does. */
export function indexBounds(versions: IndexProjection[], level: number): Bounds<Float64Array> {
  const quantiles = (p: number): Float64Array =>
    vector(versions[0].years.length, (step) => {
      const deviations = versions.map(({ variance }) => Math.sqrt(Math.max(0, variance[step])));
      return mixtureQuantile(
        versions.map((each) => each.mean[step]),
        deviations,
        p,
      );
    });
  return { lower: quantiles(tails(level).lower), upper: quantiles(tails(level).upper) };
}

/** One for each of the model's terms, over all the refits. */
export function bootstrapIndexBounds({ refits, horizon }: Paths, level: number): Bounds<Float64Array>[] {
  const projected = [...(refits?.values() ?? [])].map((refit) => projectModel(refit, horizon).indexes);
  return projected[0].map((_, j) =>
    indexBounds(
      projected.map((indexes) => indexes[j]),
      level,
    ),
  );
}
