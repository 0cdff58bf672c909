// Bounds and whole paths around a central forecast, from its error model.
import { correlatedNoise } from '../../../math/correlated-noise.js';
import { exponentiate } from '../../../math/exponential.js';
import { type PathKey, RandomStream } from '../../../math/random.js';
import { addScaled, vector, zeros } from '../../../math/vectors.js';
import type { Projection } from '../../forecast/projection.js';
import type { Surface } from '../../population.js';
import type { Uncertainty } from '../options.js';
import { bySource, type ErrorModel, growthOfVariance, varianceAt } from './error-model.js';
import { type FadingShock, shareLeft } from './shocks.js';
import { ERRORS } from './tuning.js';

/** The errors of a forecast, and which of them the user asked for. */
export interface Spread {
  errors: ErrorModel;
  uncertainty: Uncertainty[];
}

function withSources(errors: ErrorModel, uncertainty: Uncertainty[]): ErrorModel {
  const kept = (source: Uncertainty, variances: Float64Array): Float64Array =>
    uncertainty.includes(source) ? variances : new Float64Array(variances.length);
  return {
    ...errors,
    variances: bySource((source) => kept(source, errors.variances[source])),
    countVariances: kept('RESIDUAL', errors.countVariances),
  };
}

/** Gives a function that fills a surface with one path of normal errors in ln m. */
function errorDrawer(errors: ErrorModel): (key: PathKey, into: Surface) => void {
  const { population, lag, points, variances, countVariances } = errors;
  const { ageReach, commonShare, driftFade } = ERRORS;
  const addCorrelated = correlatedNoise(
    Array.from(points, (age) =>
      vector(points.length, (y) => Math.exp(-Math.abs(age - points[y]) / ageReach)),
    ),
  );
  const addCountNoise = correlatedNoise(
    Array.from(countVariances, (variance, x) => vector(points.length, (y) => (x === y ? variance : 0))),
  );
  // Every population that draws from a stream of one name gets the same numbers.
  const [common, own] = [new RandomStream('pooled errors'), new RandomStream(`errors of ${population}`)];
  const addShock = (weight: number, into: Float64Array): void => {
    addCorrelated(common, weight * Math.sqrt(commonShare), into);
    addCorrelated(own, weight * Math.sqrt(1 - commonShare), into);
  };

  const { RESIDUAL, INNOVATION, DRIFT } = bySource((source) => variances[source].map(Math.sqrt));
  const [level, pace, drifted] = zeros(3, points.length);
  return (key, into) => {
    common.restart(key);
    own.restart(key);
    for (const state of [level, pace, drifted]) state.fill(0);
    addShock(driftFade, pace);
    // The years of the lag take their draws too, and leave them in a row that is then overwritten.
    for (let step = -lag; step < into.length; step++) {
      const row = into[Math.max(0, step)].fill(0);
      addShock(1, row);
      addShock(1, level);
      addShock(Math.sqrt(1 - driftFade ** 2), pace);
      for (let x = 0; x < row.length; x++) {
        drifted[x] += pace[x];
        pace[x] *= driftFade;
        row[x] = RESIDUAL[x] * row[x] + INNOVATION[x] * level[x] + DRIFT[x] * drifted[x];
      }
      addCountNoise(own, 1, row);
    }
  };
}

/**
 * Turns normal errors into rates, in place. Lognormal errors that cancel out over ages would raise the mean rate
 * and so pull life expectancy below its central value. Taking about `bend`·error²/2 off
 * undoes that. The function still rises and passes through zero, so medians and bounds keep their closed form.
 */
function toRates(errors: Float64Array, centre: Float64Array, bend: Float64Array): void {
  for (let x = 0; x < errors.length; x++) {
    const square = errors[x] * errors[x];
    errors[x] += centre[x] - (bend[x] * square) / (2 + square / 2);
  }
  exponentiate(errors);
}

function withErrors(central: Surface, errors: ErrorModel, shock: FadingShock | null): Projection {
  const shockDeviations = central.map((row, step) => {
    const left = shock ? shareLeft(shock, step) : 0;
    return vector(row.length, (x) => Math.sqrt(left * (1 - left)) * (shock?.excess[x] ?? 0));
  });
  const shockStream = new RandomStream('pooled shock');
  const { lag, countVariances } = errors;
  const growth = growthOfVariance(lag + central.length);
  const variances = central.map((_, step) =>
    varianceAt(errors.variances, growth, lag + step).map(
      (variance, x) => variance + countVariances[x] + shockDeviations[step][x] ** 2,
    ),
  );
  // Chance in the counts cancels out altogether.
  const bends = variances.map((row) =>
    row.map(
      (variance, x) => ERRORS.cancelling + (1 - ERRORS.cancelling) * (countVariances[x] / variance || 0),
    ),
  );
  const bound = (z: number): Surface =>
    variances.map((variance, step) => {
      const row = vector(variance.length, (x) => z * Math.sqrt(variance[x]));
      toRates(row, central[step], bends[step]);
      return row;
    });
  let drawErrors: ReturnType<typeof errorDrawer> | undefined;
  return {
    rates: bound(0),
    indexes: [],
    bound,
    draw(key, into) {
      (drawErrors ??= errorDrawer(errors))(key, into);
      const lasting = shockStream.restart(key).normal();
      for (let step = 0; step < central.length; step++) {
        if (shock) addScaled(into[step], lasting, shockDeviations[step]);
        toRates(into[step], central[step], bends[step]);
      }
    },
  };
}

/** `trend` is ln m, one row a year. With what is left of the shock, it is the median of every rate. */
export function projectAround(trend: Surface, spread: Spread | null, shock: FadingShock | null): Projection {
  const central = trend.map((row, step) =>
    shock ? row.map((logRate, x) => logRate + shareLeft(shock, step) * shock.excess[x]) : row,
  );
  if (spread) {
    const { errors, uncertainty } = spread;
    return withErrors(
      central,
      withSources(errors, uncertainty),
      uncertainty.includes('INNOVATION') ? shock : null,
    );
  }
  const rates = central.map((row) => row.slice());
  rates.forEach(exponentiate);
  return {
    rates,
    indexes: [],
    bound: () => rates,
    draw: (_, into) => rates.forEach((row, t) => into[t].set(row)),
  };
}
