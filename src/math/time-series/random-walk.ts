// A multivariate random walk with drift, as in Lee and Carter (1992):
//
//   y(t) = y(t − 1) + drift + e(t),   e ~ N(0, Σ),   drift = (last − first) / span
//
// Σ is `covariance`. The forecast's covariance h steps ahead is Σ·(h + h²/span): h from the future innovations, and
// h²/span from the error of the drift.
import { cholesky } from '../cholesky.js';
import { addScaled, dot, range, vector, zeros } from '../vectors.js';
import type { Randomness, ProcessProjection, ProcessSummary } from './process.js';

export interface JointWalk {
  /** The last known values. */
  last: Float64Array;
  /** The number of missing values after them. */
  lag: number;
  drift: Float64Array;
  covariance: Float64Array[];
  /** The steps between the first and the last known value. */
  span: number;
}

/** The series must have their missing values (NaN) in the same places. A difference over a gap of g steps has g times the variance. */
export function fitJointWalk(series: Float64Array[]): JointWalk {
  const known = range(0, series[0].length - 1).filter((t) => !Number.isNaN(series[0][t]));
  const [start, end] = [known[0], known[known.length - 1]];
  const span = Math.max(1, end - start);
  const drift = vector(series.length, (i) => (series[i][end] - series[i][start]) / span);
  const covariance = zeros(series.length, series.length);
  for (let n = 1; n < known.length; n++) {
    const gap = known[n] - known[n - 1];
    const innovation = drift.map((slope, i) => series[i][known[n]] - series[i][known[n - 1]] - gap * slope);
    covariance.forEach((row, i) =>
      addScaled(row, innovation[i] / gap / Math.max(1, known.length - 2), innovation),
    );
  }
  const last = vector(series.length, (i) => series[i][end]);
  return { last, lag: series[0].length - 1 - end, drift, covariance, span };
}

export function summariseWalk({ drift, covariance, span }: JointWalk, series: number): ProcessSummary {
  const innovationVariance = covariance[series][series];
  return {
    process: 'Random walk with drift',
    coefficients: [
      { name: 'drift', value: drift[series], standardError: Math.sqrt(innovationVariance / span) },
    ],
    innovationVariance,
    aic: null,
    bic: null,
  };
}

/** The variance `ahead` steps on, in units of one step's variance. */
export const varianceFactor = (walk: JointWalk, ahead: number, randomness: Randomness): number =>
  (randomness.innovation ? ahead : 0) + (randomness.drift ? (ahead * ahead) / walk.span : 0);

export function projectJointWalk(walk: JointWalk, steps: number, randomness: Randomness): ProcessProjection {
  const { last, lag, drift, covariance, span } = walk;
  const count = last.length;
  const factor = cholesky(covariance).map((row, i) => row.subarray(0, i + 1));
  const [slope, position] = zeros(2, count);
  const driftError = randomness.drift ? 1 / Math.sqrt(span) : 0;
  const innovationSize = randomness.innovation ? 1 : 0;

  return {
    mean: Array.from(last, (value, i) => vector(steps, (step) => value + (lag + step + 1) * drift[i])),
    get covariance() {
      const spreads = range(lag + 1, lag + steps).map((ahead) => varianceFactor(walk, ahead, randomness));
      return spreads.map((spread) => covariance.map((row) => row.map((value) => value * spread)));
    },
    // Draws independent walks of variance 1, and correlates them by the Cholesky factor of Σ.
    draw(random, into) {
      for (let i = 0; i < count; i++) slope[i] = driftError * random.normal();
      position.fill(0);
      for (let ahead = 1; ahead <= lag + steps; ahead++) {
        for (let i = 0; i < count; i++) position[i] += slope[i] + innovationSize * random.normal();
        if (ahead <= lag) continue;
        for (let i = 0; i < count; i++) {
          into[i][ahead - lag - 1] = last[i] + ahead * drift[i] + dot(factor[i], position);
        }
      }
    },
  };
}
