// Each age's log rate is its own random walk with drift (Bell 1997):
//
//   ln m(x, t) = ln m(x, t − 1) + drift(x) + e(x, t)
//
// The drift is the mean yearly change, and the e of different ages have the `covariance` of the past changes.
// The forecast starts from the last observed rates.
import { correlatedNoise } from '../../math/correlated-noise.js';
import { exponentiate } from '../../math/exponential.js';
import { type PathKey, RandomStream } from '../../math/random.js';
import type { Randomness } from '../../math/time-series/process.js';
import { fitJointWalk, type JointWalk, varianceFactor } from '../../math/time-series/random-walk.js';
import { addScaled, range, vector, zeros } from '../../math/vectors.js';
import { randomnessOf, type Projection } from '../forecast/projection.js';
import type { Surface } from '../population.js';
import { type Fit, type Sample, spreadRows } from './fit.js';
import { logRatesOf } from './log-rates.js';
import type { SingleMethod } from './method.js';
import type { ModelOptions } from './options.js';

function fit(sample: Sample): Fit<JointWalk> {
  const { series, positions, logRates, warnings } = logRatesOf(sample, sample.years[0]);
  const { years, ages } = series;
  const byYear = spreadRows(logRates, positions, years.length);
  const walk = fitJointWalk(ages.map((_, x) => vector(years.length, (t) => byYear[t][x])));
  // A walk's fitted value is its forecast from the year before.
  const oneStepForecasts = logRates
    .slice(0, -1)
    .map((row, i) =>
      row.map((value, x) => Math.exp(value + (positions[i + 1] - positions[i]) * walk.drift[x])),
    );
  return {
    years,
    fitted: spreadRows(oneStepForecasts, positions.slice(1), years.length),
    ageProfile: null,
    terms: [],
    constants: [],
    diagnostics: { converged: true, observations: positions.length * ages.length, parameters: ages.length },
    warnings,
    state: walk,
  };
}

interface WalkParameters {
  walk: JointWalk;
  randomness: Randomness;
}

function project({ walk, randomness }: WalkParameters, horizon: number): Projection {
  const { last, lag, drift, covariance, span } = walk;
  const bound = (z: number): Surface =>
    range(lag + 1, lag + horizon).map((ahead) => {
      const spread = varianceFactor(walk, ahead, randomness);
      return last.map((start, x) =>
        Math.exp(start + ahead * drift[x] + z * Math.sqrt(spread * covariance[x][x])),
      );
    });
  const addNoise = correlatedNoise(covariance);
  const random = new RandomStream('ages');
  const [slope, position] = zeros(2, last.length);
  function drawLogRates(key: PathKey, into: Surface): void {
    slope.set(drift);
    position.set(last);
    addNoise(random.restart(key), randomness.drift ? 1 / Math.sqrt(span) : 0, slope);
    for (let step = -lag; step < horizon; step++) {
      addScaled(position, 1, slope);
      if (randomness.innovation) addNoise(random, 1, position);
      if (step >= 0) into[step].set(position);
    }
  }
  return {
    rates: bound(0),
    indexes: [],
    bound,
    drawLogRates,
    draw(key, into) {
      drawLogRates(key, into);
      for (let step = 0; step < horizon; step++) exponentiate(into[step]);
    },
  };
}

export const RANDOM_WALK: SingleMethod<ModelOptions, JointWalk, WalkParameters> = {
  id: 'RANDOM_WALK',
  name: 'Random walk',
  summary:
    'Each age goes on from its last observed rate, falling at its own average rate of the past. The simplest benchmark.',
  citation: 'Bell (1997)',
  needsExposures: false,
  options: {},
  forecastOptions: { uncertainty: ['INNOVATION', 'DRIFT'] },
  uncertainties: ['INNOVATION', 'DRIFT'],
  fit,
  estimateDynamics: ({ state }, _, options) => ({
    parameters: { walk: state, randomness: randomnessOf(options) },
    warnings: [],
  }),
  project,
};
