// Runs a model of terms forward (term-dynamics.ts has the formula). The central forecast puts each index at
// its mean. The indexes' errors are normal and independent between processes, so on the link's scale a rate
// has the variance
//
//   Σ_ij b_i(x)·b_j(x)·cov(k_i, k_j) + b0(x)²·var(g) + var(noise)
//
// which gives its bounds in closed form. A simulated path draws the indexes and the noise.
import { correlatedNoise } from '../../math/correlated-noise.js';
import { type PathKey, RandomStream } from '../../math/random.js';
import { projectProcess } from '../../math/time-series/index.js';
import type { Randomness, ProcessProjection } from '../../math/time-series/process.js';
import { addScaled, range, vector, zeros } from '../../math/vectors.js';
import type { Surface } from '../population.js';
import { fromLink, limitLink } from './link.js';
import type { IndexProjection, Projection, SingleIndex } from './projection.js';
import type { TermParameters } from './term-dynamics.js';
import type { CohortIndexModel, IndexModel } from './term-indexes.js';

/** The terms of one index model over the horizon. It holds one path of their indexes at a time. */
interface ProjectedTerms {
  indexes: IndexProjection[];
  /** Sets the indexes to one path's, or with no key to their means. */
  setPath(key: PathKey | null): void;
  /** Adds b(x)·k of the current path to the row of the year `step` + 1 ahead. */
  add(step: number, into: Float64Array): void;
  /** Adds the variance of b(x)·k likewise. */
  addVariance(step: number, into: Float64Array): void;
}

/** `setPath` writes into `path`, which has a row for each index. */
function projectIndexes(
  model: IndexModel,
  years: number[],
  randomness: Randomness,
  path: Float64Array[],
): Pick<ProjectedTerms, 'indexes' | 'setPath'> & Pick<ProcessProjection, 'covariance'> {
  const projected = projectProcess(model.process, years.length, randomness);
  const { mean, covariance } = projected;
  const random = new RandomStream(model.stream);
  const indexes = model.names.map((name, j): IndexProjection => {
    const variance = vector(years.length, (step) => covariance[step][j][j]);
    return { ...model.process.summaries[j], name, years, mean: mean[j], variance };
  });
  const setPath = (key: PathKey | null): void =>
    key ? projected.draw(random.restart(key), path) : path.forEach((index, j) => index.set(mean[j]));
  return { indexes, setPath, covariance };
}

function projectPeriodTerms(
  model: IndexModel,
  parameters: TermParameters,
  horizon: number,
): ProjectedTerms & { path: Float64Array[] } {
  const { responses } = model;
  const path = zeros(responses.length, horizon);
  const years = range(parameters.lastYear + 1, parameters.lastYear + horizon);
  const { covariance, ...projected } = projectIndexes(model, years, parameters.randomness, path);
  return {
    ...projected,
    path,
    add(step, into) {
      // Two terms in each loop over the ages, because the loop costs more than its arithmetic.
      let j = 0;
      for (; j + 1 < responses.length; j += 2) {
        const first = responses[j];
        const second = responses[j + 1];
        const firstIndex = path[j][step];
        const secondIndex = path[j + 1][step];
        for (let x = 0; x < into.length; x++) into[x] += firstIndex * first[x] + secondIndex * second[x];
      }
      if (j < responses.length) addScaled(into, path[j][step], responses[j]);
    },
    addVariance(step, into) {
      responses.forEach((left, i) =>
        responses.forEach((right, j) => {
          for (let x = 0; x < into.length; x++) into[x] += left[x] * right[x] * covariance[step][i][j];
        }),
      );
    },
  };
}

/** Cohorts that were estimated keep their effect; only the younger ones are projected. */
function projectCohortTerm(
  model: CohortIndexModel,
  { lastYear, ages, randomness }: TermParameters,
  horizon: number,
): ProjectedTerms {
  const known = model.effects.length;
  const born = range(model.firstCohort + known, lastYear + horizon - ages[0]);
  const [effects, variances] = zeros(2, known + born.length);
  effects.set(model.effects);
  const { indexes, setPath } = projectIndexes(model, born, randomness, [effects.subarray(known)]);
  variances.set(indexes[0].variance, known);
  const [response] = model.responses;
  const positionOf = (step: number, x: number): number =>
    Math.max(0, lastYear + 1 + step - ages[x] - model.firstCohort);
  return {
    indexes,
    setPath,
    add(step, into) {
      for (let x = 0; x < into.length; x++) into[x] += response[x] * effects[positionOf(step, x)];
    },
    addVariance(step, into) {
      for (let x = 0; x < into.length; x++) into[x] += response[x] ** 2 * variances[positionOf(step, x)];
    },
  };
}

export function projectTerms(parameters: TermParameters, horizon: number): Projection {
  const { link, noise } = parameters;
  // On the log scale the jump-off ratios join the offset, which saves a loop over every simulated row.
  const ratios = link === 'LOG' ? null : parameters.jumpOffRatios;
  const offset = parameters.offset.map(
    (level, x) => level + (parameters.jumpOffRatios && !ratios ? Math.log(parameters.jumpOffRatios[x]) : 0),
  );
  const periods = parameters.periods.map((model) => projectPeriodTerms(model, parameters, horizon));
  const terms: ProjectedTerms[] = parameters.cohort
    ? [...periods, projectCohortTerm(parameters.cohort, parameters, horizon)]
    : periods;
  const addNoise = noise && correlatedNoise(noise);
  const noiseStream = new RandomStream(parameters.noiseStream);

  function addTerms(step: number, into: Float64Array): void {
    into.set(offset);
    for (let i = 0; i < terms.length; i++) terms[i].add(step, into);
  }

  function toRates(row: Float64Array): void {
    // Opposite trends in period and cohort terms can overflow.
    if (parameters.cohort) limitLink(row);
    fromLink(link, row);
    if (ratios) for (let x = 0; x < row.length; x++) row[x] *= ratios[x];
  }

  function bound(z: number): Surface {
    for (const each of terms) each.setPath(null);
    return zeros(horizon, offset.length).map((row, step) => {
      addTerms(step, row);
      if (z !== 0) {
        const variance = vector(row.length, (x) => noise?.[x][x] ?? 0);
        for (const each of terms) each.addVariance(step, variance);
        variance.forEach((value, x) => (row[x] += z * Math.sqrt(Math.max(0, value))));
      }
      toRates(row);
      return row;
    });
  }

  /** Undefined unless the rates depend on one period index alone. */
  function singleIndex(): SingleIndex | undefined {
    if (noise || parameters.cohort || periods.length !== 1 || periods[0].path.length !== 1) return undefined;
    const [response] = parameters.periods[0].responses;
    return {
      step: 0.01 / (Math.max(...response.map(Math.abs)) || 1),
      draw(key, into) {
        periods[0].setPath(key);
        into.set(periods[0].path[0]);
      },
      ratesAt(index, into) {
        into.set(offset);
        addScaled(into, index, response);
        toRates(into);
      },
    };
  }

  /** Fills `into` with one path on the link's scale, and passes each row to `finish`. */
  function drawRows(key: PathKey, into: Surface, finish: ((row: Float64Array) => void) | null): void {
    for (let i = 0; i < terms.length; i++) terms[i].setPath(key);
    noiseStream.restart(key);
    for (let step = 0; step < horizon; step++) {
      addTerms(step, into[step]);
      addNoise?.(noiseStream, 1, into[step]);
      finish?.(into[step]);
    }
  }

  return {
    rates: bound(0),
    indexes: terms.flatMap(({ indexes }) => indexes),
    bound,
    draw: (key, into) => drawRows(key, into, toRates),
    drawLogRates:
      link === 'LOG' ? (key, into) => drawRows(key, into, parameters.cohort ? limitLink : null) : undefined,
    singleIndex: singleIndex(),
  };
}
