import { correlatedNoise } from '../../math/correlated-noise.js';
import { type PathKey, RandomStream } from '../../math/random.js';
import { projectProcess } from '../../math/time-series/index.js';
import type { Randomness, ProcessProjection } from '../../math/time-series/process.js';
import { addScaled, range, vector, zeros } from '../../math/vectors.js';
import type { Surface } from '../population.js';
import { fromLink, limitLink } from './link.js';
import type { IndexProjection, Projection, SingleIndex } from './projection.js';
import type { CohortBlock, TermParameters, TermBlock } from './term-dynamics.js';

/** A block of terms over a horizon. */
interface Mover {
  indexes: IndexProjection[];
  /** Sets the indexes to one path's, or with no key to their means. */
  move(key: PathKey | null): void;
  /** Adds the terms, as last moved, to one year's row. */
  add(step: number, into: Float64Array): void;
  addVariance(step: number, into: Float64Array): void;
}

function movingIndexes(block: TermBlock, years: number[], randomness: Randomness, path: Float64Array[]) {
  const projected: ProcessProjection = projectProcess(block.process, years.length, randomness);
  const { mean, covariance } = projected;
  const random = new RandomStream(block.stream);
  const indexes = block.names.map((name, j): IndexProjection => {
    const variance = vector(years.length, (step) => covariance[step][j][j]);
    return { ...block.process.summaries[j], name, years, mean: mean[j], variance };
  });
  const move = (key: PathKey | null): void =>
    key ? projected.draw(random.restart(key), path) : path.forEach((index, j) => index.set(mean[j]));
  return { indexes, move, covariance };
}

function periodMover(
  block: TermBlock,
  parameters: TermParameters,
  horizon: number,
): Mover & { path: Float64Array[] } {
  const { responses } = block;
  const path = zeros(responses.length, horizon);
  const years = range(parameters.lastYear + 1, parameters.lastYear + horizon);
  const { covariance, ...moving } = movingIndexes(block, years, parameters.randomness, path);
  return {
    ...moving,
    path,
    add(step, into) {
      // Two terms to a pass, since a pass costs more than its arithmetic.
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
function cohortMover(
  block: CohortBlock,
  { lastYear, ages, randomness }: TermParameters,
  horizon: number,
): Mover {
  const known = block.effects.length;
  const born = range(block.firstCohort + known, lastYear + horizon - ages[0]);
  const [effects, variances] = zeros(2, known + born.length);
  effects.set(block.effects);
  const { indexes, move } = movingIndexes(block, born, randomness, [effects.subarray(known)]);
  variances.set(indexes[0].variance, known);
  const [response] = block.responses;
  const positionOf = (step: number, x: number): number =>
    Math.max(0, lastYear + 1 + step - ages[x] - block.firstCohort);
  return {
    indexes,
    move,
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
  // On the log scale a jump-off is a shift, which saves a pass over every simulated row.
  const scale = link === 'LOG' ? null : parameters.scale;
  const offset = parameters.offset.map(
    (level, x) => level + (parameters.scale && !scale ? Math.log(parameters.scale[x]) : 0),
  );
  const periods = parameters.periods.map((block) => periodMover(block, parameters, horizon));
  const movers: Mover[] = parameters.cohort
    ? [...periods, cohortMover(parameters.cohort, parameters, horizon)]
    : periods;
  const addNoise = noise && correlatedNoise(noise);
  const noiseStream = new RandomStream(parameters.noiseStream);

  function addTerms(step: number, into: Float64Array): void {
    into.set(offset);
    for (let i = 0; i < movers.length; i++) movers[i].add(step, into);
  }

  function toRates(row: Float64Array): void {
    // Opposite trends in period and cohort terms can overflow.
    if (parameters.cohort) limitLink(row);
    fromLink(link, row);
    if (scale) for (let x = 0; x < row.length; x++) row[x] *= scale[x];
  }

  function bound(z: number): Surface {
    for (const mover of movers) mover.move(null);
    return zeros(horizon, offset.length).map((row, step) => {
      addTerms(step, row);
      if (z !== 0) {
        const variance = vector(row.length, (x) => noise?.[x][x] ?? 0);
        for (const mover of movers) mover.addVariance(step, variance);
        variance.forEach((value, x) => (row[x] += z * Math.sqrt(Math.max(0, value))));
      }
      toRates(row);
      return row;
    });
  }

  function singleIndex(): SingleIndex | undefined {
    if (noise || parameters.cohort || periods.length !== 1 || periods[0].path.length !== 1) return undefined;
    const [response] = parameters.periods[0].responses;
    return {
      step: 0.01 / (Math.max(...response.map(Math.abs)) || 1),
      draw(key, into) {
        periods[0].move(key);
        into.set(periods[0].path[0]);
      },
      ratesAt(index, into) {
        into.set(offset);
        addScaled(into, index, response);
        toRates(into);
      },
    };
  }

  return {
    rates: bound(0),
    indexes: movers.flatMap(({ indexes }) => indexes),
    bound,
    draw(key, into) {
      for (let i = 0; i < movers.length; i++) movers[i].move(key);
      noiseStream.restart(key);
      for (let step = 0; step < horizon; step++) {
        addTerms(step, into[step]);
        addNoise?.(noiseStream, 1, into[step]);
        toRates(into[step]);
      }
    },
    singleIndex: singleIndex(),
  };
}
